shared="$CC -O1 -shared -fPIC -L."
mkdir plugins
$shared counter.c -g -DNAME='"one"' -DSTART=10 -o plugins/one.so
$shared counter.c -O0 -DNAME='"two"' -DSTART=20 -o plugins/two.so
$shared part.c -DNAME='"base"' -DCOUNTS=base_next -o libbase.so
$shared part.c -DNAME='"linked"' -DCOUNTS=linked_next -o liblinked.so
$shared part.c -DNAME='"left"' -DUSES=base_next -lbase -o left.so
$shared part.c -DNAME='"right"' -DUSES=base_next -lbase -o right.so
$shared part.c -DNAME='"loose"' -DUSES=base_next -o loose.so
$shared part.c -DNAME='"unfinished"' -DUSES=nowhere -o unfinished.so
echo 'Only text' >notes.so
$CC -O1 -rdynamic host.c -L. -llinked -o host
