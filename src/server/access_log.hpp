#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>

namespace ksp::server {

struct Access {
  std::string_view client, method, target;
  int status = 0;
  std::size_t bytes = 0;
  std::chrono::microseconds took{};
};

/// `2026-01-31T12:00:00Z 127.0.0.1 GET "/health" 200 16 0.021ms` and a line break. All but printable ASCII is
/// written as \xNN, and a long target is cut short.
void append_access_line(std::string& out, std::chrono::system_clock::time_point when, const Access& access);

/// Writes from a thread of its own, so that a slow disk or an unread pipe holds up no request: when too much
/// is waiting, lines are dropped and counted. When its file is renamed or deleted, it begins a new one.
class AccessLog {
 public:
  /// Appends to the file, or writes to standard error for "-". Throws InputError.
  explicit AccessLog(const std::string& file);
  ~AccessLog();
  AccessLog(const AccessLog&) = delete;
  AccessLog& operator=(const AccessLog&) = delete;

  void record(const Access& access);

 private:
  void drain();
  void follow_rotation();
  /// Returns what is left once the file takes no more.
  std::string_view write_lines(std::string_view lines) const;

  /// Empty for standard error.
  std::string file_;
  int descriptor_;
  std::mutex mutex_;
  std::condition_variable closed_;
  bool closing_ = false;
  std::string waiting_;
  std::size_t dropped_ = 0;
  std::thread writer_;
};

}  // namespace ksp::server
