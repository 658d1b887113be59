#define _GNU_SOURCE
#include <setjmp.h>
#include <signal.h>
#include <unistd.h>

#include "show.h"

static sigjmp_buf recovery;

static void note(int signal) { printf("caught %d\n", signal); }
static void note_more(int signal, siginfo_t *info, void *context) { printf("caught %d\n", info->si_signo); }
static void recover(int signal) { siglongjmp(recovery, signal); }

int main(void) {
  SHOW(signal(SIGUSR1, note) == SIG_DFL);
  SHOW(raise(SIGUSR1));
  SHOW(kill(getpid(), SIGUSR1));
  SHOW(signal(SIGKILL, note));
  SHOW(raise(SIGCHLD));
  SHOW(raise(100));
  signal(SIGTERM, SIG_IGN);
  SHOW(raise(SIGTERM));

  struct sigaction action = {.sa_sigaction = note_more, .sa_flags = SA_SIGINFO | SA_RESETHAND};
  sigaction(SIGUSR2, &action, 0);
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, SIGUSR2);
  sigprocmask(SIG_BLOCK, &set, 0);
  SHOW(raise(SIGUSR2));
  sigpending(&set);
  SHOW(sigismember(&set, SIGUSR2));
  SHOW(sigprocmask(SIG_UNBLOCK, &set, 0));
  SHOW(signal(SIGUSR2, SIG_IGN) == SIG_DFL);

  signal(SIGINT, recover);
  for (volatile int round = 0; round < 3; round++) {
    if (sigsetjmp(recovery, 1)) puts("recovered");
    else raise(SIGINT);
  }
  SHOW(SIGRTMIN);
}
