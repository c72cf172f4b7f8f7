#pragma once

#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstddef>

/// What the child of a ChildProcess needs. It is all inline, as that program links nothing but the C library.
namespace ksp {

inline constexpr int kSocketToParent = 0;

/// Whether all `count` values went.
template <class Value>
bool send_all(int socket, const Value* values, std::size_t count) {
  const auto* bytes = reinterpret_cast<const char*>(values);
  for (std::size_t done = 0, size = count * sizeof(Value); done < size;) {
    const auto sent = ::send(socket, bytes + done, size - done, MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) return false;
    if (sent > 0) done += static_cast<std::size_t>(sent);
  }
  return true;
}

/// Whether all `count` values came.
template <class Value>
bool receive_all(int socket, Value* values, std::size_t count) {
  auto* bytes = reinterpret_cast<char*>(values);
  for (std::size_t done = 0, size = count * sizeof(Value); done < size;) {
    const auto received = ::recv(socket, bytes + done, size - done, 0);
    if (received == 0 || (received < 0 && errno != EINTR)) return false;
    if (received > 0) done += static_cast<std::size_t>(received);
  }
  return true;
}

/// Lets go of the parent's files, and tells the parent that the work can begin. Exits if that has gone.
inline void begin_as_child() {
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
#ifdef SYS_close_range
  ::syscall(SYS_close_range, kSocketToParent + 1, ~0U, 0U);
#endif
  // Every signal is blocked. C libraries raise this one at themselves when memory runs out.
  std::signal(SIGABRT, SIG_DFL);
  sigset_t abort_only;
  ::sigemptyset(&abort_only);
  ::sigaddset(&abort_only, SIGABRT);
  ::sigprocmask(SIG_UNBLOCK, &abort_only, nullptr);
  const char ready = 1;
  if (!send_all(kSocketToParent, &ready, 1)) ::_exit(1);
}

}  // namespace ksp
