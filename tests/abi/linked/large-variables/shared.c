int shared[10000][10000];
