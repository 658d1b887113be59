/* Built as a library that counts, or as a plug-in that uses one. */
void host_say(const char *text);
__attribute__((constructor)) static void start(void) { host_say(NAME " starts"); }
__attribute__((destructor)) static void stop(void) { host_say(NAME " stops"); }

#ifdef COUNTS
int COUNTS(void) {
  static int count;
  return ++count;
}
#else
int USES(void);
int use(void) { return USES(); }
int finished(void) { return 1; }
#endif
