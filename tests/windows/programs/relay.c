/* An ordinary Windows program, which runs RELAYED with pipes of Windows' own kind for its input and output. Wine gives a
 * program the Unix streams themselves, which cannot be looked into or told not to wait. */
typedef void *Handle;
typedef struct {
  unsigned long long size, before[6];
  unsigned fill, flags;
  unsigned long long after[2];
  Handle input, output, error;
} Start;

Handle GetStdHandle(int), CreateThread(void *, long long, void *, void *, int, void *);
int CreatePipe(Handle *, Handle *, void *, int), SetHandleInformation(Handle, int, int), CloseHandle(Handle);
int ReadFile(Handle, void *, int, unsigned *, void *), WriteFile(Handle, void *, unsigned, unsigned *, void *);
int CreateProcessA(char *, char *, void *, void *, int, int, void *, void *, Start *, Handle *);
int WaitForSingleObject(Handle, int), GetExitCodeProcess(Handle, unsigned *), ExitProcess(unsigned);
int GetEnvironmentVariableA(const char *, char *, int);

static int pump(Handle ends[2]) {
  char bytes[2048];
  for (unsigned size; ReadFile(ends[0], bytes, sizeof bytes, &size, 0) && size && WriteFile(ends[1], bytes, size, &size, 0);) {}
  return CloseHandle(ends[0]) + CloseHandle(ends[1]);
}

static Start start = {sizeof start, .flags = 0x100};
static char command[4096];

void mainCRTStartup(void) {
  Handle in[2] = {GetStdHandle(-10)}, out[2] = {0, GetStdHandle(-11)}, child[4];
  CreatePipe(&start.input, &in[1], 0, 0), CreatePipe(&out[0], &start.output, 0, 0);
  SetHandleInformation(start.input, 1, 1), SetHandleInformation(start.output, 1, 1);
  start.error = GetStdHandle(-12);
  GetEnvironmentVariableA("RELAYED", command, sizeof command);
  unsigned code = 99;
  if (!CreateProcessA(0, command, 0, 0, 1, 0, 0, 0, &start, child)) ExitProcess(code);
  CloseHandle(start.input), CloseHandle(start.output);
  CreateThread(0, 0, pump, in, 0, 0);
  pump(out);
  WaitForSingleObject(*child, -1), GetExitCodeProcess(*child, &code);
  ExitProcess(code);
}
