#pragma once

#include <nanobind/nanobind.h>
#include <unistd.h>

#include <utility>

/// Letting go of the GIL and taking it back, in a way that is safe for a daemon thread when Python exits.
namespace ksp::python {

/// Makes a call of Python's C interface that may have to wait for the GIL. Once the interpreter is exiting,
/// Python before 3.14 ends a thread that does so by unwinding its stack, which no C++ frame here survives.
/// So the thread sleeps until the process ends, as it does in later versions.
template <class Call>
auto sleeping_at_exit(Call call) noexcept {
  try {
    return call();
  } catch (...) {
    for (;;) ::pause();
  }
}

/// Set while this thread has let go of the GIL, and so never on a thread that is not Python's.
inline thread_local PyThreadState* state_without_gil = nullptr;

inline void release_gil() { state_without_gil = PyEval_SaveThread(); }
inline void take_gil_back() {
  sleeping_at_exit([] { PyEval_RestoreThread(std::exchange(state_without_gil, nullptr)); });
}

/// For a scope.
struct GilReleased {
  GilReleased() { release_gil(); }
  ~GilReleased() { take_gil_back(); }
  GilReleased(const GilReleased&) = delete;
  GilReleased& operator=(const GilReleased&) = delete;
};

/// For a scope within that of a GilReleased, on the same thread.
struct GilTakenBack {
  GilTakenBack() { take_gil_back(); }
  ~GilTakenBack() { release_gil(); }
  GilTakenBack(const GilTakenBack&) = delete;
  GilTakenBack& operator=(const GilTakenBack&) = delete;
};

}  // namespace ksp::python
