__attribute__((weak)) void hook(void);

int call_hook(void) {
  if (hook) hook();
  return hook ? 1 : 8;
}
