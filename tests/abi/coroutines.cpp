#include <coroutine>

#include "print.h"

struct Task {
  struct promise_type;
  using Handle = std::coroutine_handle<promise_type>;

  struct BackToCaller : std::suspend_always {
    std::coroutine_handle<> await_suspend(Handle done) noexcept { return done.promise().caller; }
  };

  struct promise_type {
    std::coroutine_handle<> caller = std::noop_coroutine();
    int32_t value;
    Task get_return_object() { return {Handle::from_promise(*this)}; }
    std::suspend_always initial_suspend() { return {}; }
    BackToCaller final_suspend() noexcept { return {}; }
    void return_value(int32_t result) { value = result; }
    void unhandled_exception() {}
  };

  Handle handle;
  ~Task() { handle.destroy(); }
  bool await_ready() { return false; }
  int32_t await_resume() { return handle.promise().value; }
  Handle await_suspend(std::coroutine_handle<> caller) {
    handle.promise().caller = caller;
    return handle;
  }
};

static Task two() { co_return 2; }

static Task sum() {
  int32_t total = 0;
  for (int32_t count = 0; count < 200000; count++) total += co_await two();
  co_return total;
}

extern "C" int32_t ne_core_main(int32_t argc, char *argv[]) {
  Task task = sum();
  task.handle.resume();
  show("sum", task.await_resume());
  return 0;
}
