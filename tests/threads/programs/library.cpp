// The C++ library's threads, and exceptions among them.
#include <cxxabi.h>
#include <pthread.h>
#include <unistd.h>

#include <atomic>
#include <barrier>
#include <condition_variable>
#include <cstdio>
#include <future>
#include <latch>
#include <mutex>
#include <semaphore>
#include <shared_mutex>
#include <sstream>
#include <thread>
#include <vector>

using namespace std;

extern "C" void through_c(void (*inside)());

template <class Work> static void together(Work work) {
  vector<jthread> threads;
  for (int number = 0; number < 4; number++) threads.emplace_back(work, number);
}

struct Noisy {
  const char *name;
  ~Noisy() { printf("destroyed %s\n", name); }
};

static atomic<int> made, destroyed;

struct Counted {
  Counted() { this_thread::sleep_for(1ms), made++; }
  ~Counted() { destroyed++; }
};

static void objects() {
  auto shared = make_shared<Counted>();
  together([&](int number) {
    static Counted one;
    thread_local Counted each;
    for (int round = 0; round < 20000; round++) shared_ptr<Counted> copy = shared;
    for (int round = 0; round < 200; round++) {
      ostringstream text;
      text << number << ' ' << round + 0.5;
      if (text.str() != to_string(number) + ' ' + to_string(round) + ".5") abort();
    }
  });
  printf("made %d, destroyed %d, owners %ld\n", +made, +destroyed, shared.use_count());
}

static void exceptions() {
  atomic<long> caught;
  together([&](int number) {
    struct Yielding {
      ~Yielding() { this_thread::yield(); }
    };
    for (int round = 0; round < 500; round++) {
      try {
        try {
          Yielding yielding;
          throw number;
        } catch (...) {
          this_thread::yield();
          throw;
        }
      } catch (int thrown) {
        caught += thrown == number && !uncaught_exceptions();
      }
    }
  });
  once_flag flag;
  int attempts = 0;
  together([&](int) {
    try {
      call_once(flag, [&] {
        this_thread::sleep_for(1ms);
        if (++attempts < 3) throw attempts;
      });
    } catch (int) {}
  });
  printf("caught %ld, attempts %d\n", +caught, attempts);
  try {
    async(launch::async, [] { throw runtime_error("from afar"); }).get();
  } catch (const exception &error) {
    puts(error.what());
  }
}

static void waits() {
  promise<int> promised;
  auto sum = async(launch::async, [future = promised.get_future()]() mutable { return future.get() + 1; });
  printf("timed out %d\n", sum.wait_for(2ms) == future_status::timeout);
  promised.set_value(41);
  printf("sum %d\n", sum.get());

  shared_mutex shared;
  counting_semaphore<> permits(2);
  atomic<int> turn, inside;
  long pairs = 0, phases = 0;
  latch begun(4);
  barrier meeting(4, [&]() noexcept { phases++; });
  together([&](int number) {
    begun.arrive_and_wait();
    for (int round = 0; round < 100; round++) {
      for (int seen; (seen = turn) % 4 != number;) turn.wait(seen);
      turn++, turn.notify_all();
      if (lock_guard lock(shared); true) pairs++, this_thread::yield(), pairs++;
      if (shared_lock lock(shared); pairs % 2) abort();
      while (!permits.try_acquire_for(1ms)) {}
      if (++inside > 2) abort();
      inside--, permits.release();
      meeting.arrive_and_wait();
    }
  });
  printf("turns %d, pairs %ld, phases %ld\n", +turn, pairs, phases);

  jthread patient([](stop_token token) {
    mutex own;
    unique_lock lock(own);
    printf("satisfied %d\n", condition_variable_any().wait(lock, token, [] { return false; }));
  });
}

static void endings() {
  thread([] {
    thread_local Noisy own{"thread-local"};
    Noisy outer{"outer"};
    try {
      through_c([] {
        Noisy inner{"inner"};
        pthread_exit(0);
      });
    } catch (abi::__forced_unwind &) {
      puts("unwinding");
      throw;
    }
    puts("not reached");
  }).join();

  mutex held;
  condition_variable never;
  for (int way = 0; way < 2; way++) {
    thread sleeper([&] {
      Noisy local{"by cancellation"};
      unique_lock lock(held);
      for (;;) way ? never.wait(lock) : (void)sleep(100);
    });
    pthread_cancel(sleeper.native_handle());
    sleeper.join();
    printf("free again %d\n", unique_lock(held, try_to_lock).owns_lock());
  }
}

int main() {
  objects(), exceptions(), waits(), endings();
  Noisy last{"main's local"};
  pthread_exit(0);
}
