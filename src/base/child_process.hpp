#pragma once

#include <sys/types.h>

#include <span>
#include <string>

#include "base/child_side.hpp"

namespace ksp {

/// Work in a process of its own, for a library that would change signal handlers or other state that belongs
/// to the program which uses us. The child takes no signals, holds no files, and dies with us. For the thread
/// that made it.
class ChildProcess {
 public:
  /// Starts a program from the bytes of its executable file, so there is no file to install or to find.
  ///
  /// Where the system does not start it, as without /proc, a copy of this process runs `same_work` instead.
  /// That is second best, since forking runs the fork handlers of every library, and OpenBLAS's may hang.
  /// Both begin with begin_as_child(). Throws std::system_error when there can be no process.
  ChildProcess(std::span<const unsigned char> program, const std::string& argument, void (*same_work)());
  /// Ends the work if it is still running.
  ~ChildProcess();
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;

  /// For send_all() and receive_all(), which fail once the child has ended.
  int socket() const { return socket_; }

 private:
  /// `launch` takes the child's end of a new socket, and returns the child's id, or -1.
  template <class Launch>
  bool start(Launch launch);
  void end();

  int socket_ = -1;
  pid_t child_ = -1;
};

}  // namespace ksp
