shared="$CXX -std=c++17 -shared -fPIC shape.cpp"
$shared -O0 -DNAME='"square"' -DBASE=Shape -DFACTOR=1 -o square.so
$shared -O2 -fvisibility-inlines-hidden -DNAME='"circle"' -DBASE=Round -DFACTOR=3 -o circle.so
$CXX -std=c++17 -O1 -rdynamic host.cpp -o host
