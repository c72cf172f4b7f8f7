#include "base/child_process.hpp"

#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include <array>
#include <system_error>

namespace ksp {
namespace {

/// Unlike fork(), posix_spawn() runs no code of the program's.
pid_t spawn_child(std::span<const unsigned char> program, std::string argument, int socket) {
  std::string name = "ksp-helper";
  const int file = ::memfd_create(name.c_str(), MFD_CLOEXEC);
  if (file < 0) return -1;
  pid_t child = -1;
  if (::write(file, program.data(), program.size()) == std::ssize(program)) {
    const std::string path = "/proc/self/fd/" + std::to_string(file);
    const std::array<char*, 3> arguments{name.data(), argument.data(), nullptr};
    posix_spawn_file_actions_t actions;
    ::posix_spawn_file_actions_init(&actions);
    ::posix_spawn_file_actions_adddup2(&actions, socket, kSocketToParent);
    if (::posix_spawn(&child, path.c_str(), &actions, nullptr, arguments.data(), environ) != 0) child = -1;
    ::posix_spawn_file_actions_destroy(&actions);
  }
  ::close(file);
  return child;
}

pid_t fork_child(void (*work)(), int socket) {
  const pid_t child = ::fork();
  if (child != 0) return child;
  if (::dup2(socket, kSocketToParent) >= 0) work();
  ::_exit(0);
}

}  // namespace

ChildProcess::ChildProcess(std::span<const unsigned char> program, const std::string& argument,
                           void (*same_work)()) {
  if (start([&](int socket) { return spawn_child(program, argument, socket); })) return;
  if (start([&](int socket) { return fork_child(same_work, socket); })) return;
  throw std::system_error(errno, std::generic_category(), "cannot start a process");
}

ChildProcess::~ChildProcess() { end(); }

template <class Launch>
bool ChildProcess::start(Launch launch) {
  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) return false;
  socket_ = ends[0];

  // The child inherits the mask, so no signal that is meant for the program ever reaches it.
  sigset_t all;
  sigset_t as_they_were;
  ::sigfillset(&all);
  ::pthread_sigmask(SIG_SETMASK, &all, &as_they_were);
  child_ = launch(ends[1]);
  ::pthread_sigmask(SIG_SETMASK, &as_they_were, nullptr);
  ::close(ends[1]);

  char ready = 0;
  if (child_ > 0 && receive_all(socket_, &ready, 1)) return true;
  end();
  return false;
}

void ChildProcess::end() {
  // A child that the program has reaped is no longer ours to kill.
  if (child_ > 0 && ::waitpid(child_, nullptr, WNOHANG) == 0) {
    ::kill(child_, SIGKILL);
    while (::waitpid(child_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }
  ::close(socket_);
}

}  // namespace ksp
