for name in busy kept; do $CC -O1 -shared -fPIC part.c -o $name.so; done
$CC -O1 -shared -fPIC -pthread pool.c -o pool.so
$CC -O1 -rdynamic -pthread host.c -o host
