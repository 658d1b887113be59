#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SHOW(value) printf("%s = %ld\n", #value, (long)(value))
#define CALL(library, name) ((int (*)(void))dlsym(library, name))()

int host_count = 100;
void host_say(const char *text) { printf("  %s\n", text); }
int command_twice(void) { return 2 * host_count; }
__attribute__((visibility("hidden"))) int host_secret(void) { return 1; }
int linked_next(void);

static void goodbye(void) { puts("host's handler"); }
__attribute__((destructor)) static void last(void) { puts("host's destructor"); }

static void names(void) {
  SHOW(!dlopen("./absent.so", RTLD_NOW));
  puts(dlerror());
  SHOW(!dlerror());
  SHOW(!dlopen("absent.so", RTLD_NOW) && dlerror());
  SHOW(!dlopen("elsewhere/plugins/one.so", RTLD_NOW) && dlerror());
  SHOW(!dlopen("./one.so", RTLD_NOW) && dlerror());
  SHOW(!dlopen("./notes.so", RTLD_NOW) && dlerror());
  SHOW(!dlopen("one.so", 0) && dlerror());
  SHOW(!dlopen("one.so", RTLD_NOW | RTLD_NOLOAD));

  void *one = dlopen("plugins/one.so", RTLD_NOW);
  char path[4200];
  strcat(getcwd(path, 4096), "/plugins/one.so");
  const char *others[] = {"one.so", "./plugins//../plugins/one.so", path};
  for (int i = 0; i < 3; i++) SHOW(dlopen(others[i], RTLD_LAZY | RTLD_NOLOAD) == one && !dlclose(one));
  SHOW(dlclose(one));
}

static void symbols(void) {
  void *one = dlopen("plugins/one.so", RTLD_NOW), *two = dlopen("plugins/two.so", RTLD_NOW);
  SHOW(CALL(one, "next"));
  SHOW(CALL(two, "next"));
  *(int *)dlsym(one, "counter") += 50;
  SHOW(CALL(one, "next"));
  SHOW(host_count);
  SHOW(++*(int *)dlsym(one, "per_thread"));
  SHOW(((double (*)(int, ...))dlsym(two, "sum"))(2, 1.5, 4.5));
  SHOW(CALL(one, "count_entries"));
  SHOW(!dlsym(one, "secret"));
  puts(dlerror());
  SHOW(!dlsym(RTLD_DEFAULT, "next"));
  SHOW(CALL(one, "finds_itself"));
  Dl_info info;
  SHOW(dladdr(dlsym(two, "next"), &info));
  printf("%s in %s\n", info.dli_sname, info.dli_fname);

  void *self = dlopen(NULL, RTLD_NOW);
  char name[32];
  snprintf(name, sizeof name, "command_%s", getenv("COMMAND") ?: "twice");
  SHOW(CALL(self, name));
  SHOW(dlsym(RTLD_DEFAULT, "host_count") == &host_count);
  SHOW(!dlsym(self, "host_secret"));
  SHOW(((int (*)(const char *))dlsym(RTLD_NEXT, "atoi"))("42"));
  SHOW(dlopen("plugins/two.so", RTLD_NOW | RTLD_GLOBAL) == two);
  SHOW(dlsym(self, "next") == dlsym(two, "next"));
  for (int i = 0; i < 2; i++) dlclose(two);
  dlclose(one);

  one = dlopen("plugins/one.so", RTLD_NOW);
  SHOW(CALL(one, "next"));
  SHOW(*(int *)dlsym(one, "per_thread"));
  dlclose(one);
}

static void needs(void) {
  void *left = dlopen("./left.so", RTLD_NOW), *right = dlopen("./right.so", RTLD_NOW);
  SHOW(CALL(left, "use"));
  SHOW(CALL(right, "use"));
  SHOW(CALL(left, "base_next"));
  SHOW(linked_next());
  SHOW(CALL(dlopen("liblinked.so", RTLD_NOW), "linked_next"));
  dlclose(left);
  void *base = dlopen("libbase.so", RTLD_NOW | RTLD_NOLOAD);
  SHOW(CALL(base, "base_next"));
  dlclose(base);
  dlclose(right);

  SHOW(!dlopen("./loose.so", RTLD_NOW));
  puts(dlerror());
  base = dlopen("libbase.so", RTLD_NOW | RTLD_GLOBAL);
  void *loose = dlopen("./loose.so", RTLD_NOW);
  dlclose(base);
  SHOW(CALL(loose, "use"));
  dlclose(loose);

  SHOW(!dlopen("./unfinished.so", RTLD_NOW));
  puts(dlerror());
  SHOW(CALL(dlopen("./unfinished.so", RTLD_LAZY), "finished"));
}

int main(void) {
  puts("main");
  names();
  symbols();
  needs();
  struct dirent **files;
  for (int i = 2, count = scandir("plugins", &files, 0, alphasort); i < count; i++) {
    char path[300];
    snprintf(path, sizeof path, "plugins/%s", files[i]->d_name);
    SHOW(dlclose(dlopen(path, RTLD_NOW | RTLD_NODELETE)));
    atexit(goodbye);
  }
  dlopen("./left.so", RTLD_NOW);
}
