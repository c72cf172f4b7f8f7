#include "server/access_log.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <climits>
#include <system_error>
#include <utility>

#include "base/error.hpp"
#include "text/local_time.hpp"
#include "text/numbers.hpp"

namespace ksp::server {
namespace {

constexpr std::size_t kLongestLoggedText = 2'000;
constexpr std::size_t kWaitingLogBytes = 4'000'000;
constexpr std::chrono::milliseconds kLogInterval{50};
constexpr int kAppending = O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC;

void append_logged_text(std::string& out, std::string_view text) {
  for (const char letter : text.substr(0, kLongestLoggedText)) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte < ' ' || byte > '~' || byte == '"' || byte == '\\') {
      out += fmt::format("\\x{:02x}", byte);
    } else {
      out += letter;
    }
  }
  if (text.size() > kLongestLoggedText) out += "...";
  if (text.empty()) out += '-';
}

}  // namespace

void append_access_line(std::string& out, std::chrono::system_clock::time_point when, const Access& access) {
  out += utc_text(std::chrono::system_clock::to_time_t(when));
  append_logged_text(out += ' ', access.client);
  append_logged_text(out += ' ', access.method);
  append_logged_text(out += " \"", access.target);
  append_integer(out += "\" ", access.status);
  append_integer(out += ' ', access.bytes);
  append_decimal(out += ' ', static_cast<std::uint64_t>(access.took.count()), 3);
  out += "ms\n";
}

AccessLog::AccessLog(const std::string& file)
    : file_(file == "-" ? "" : file),
      descriptor_(file == "-" ? ::dup(STDERR_FILENO) : ::open(file.c_str(), kAppending, 0666)) {
  if (descriptor_ < 0 && file != "-") {
    throw InputError(fmt::format("{}: cannot write: {}", file, std::generic_category().message(errno)));
  }
  writer_ = std::thread([this] { drain(); });
}

AccessLog::~AccessLog() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  closed_.notify_one();
  writer_.join();
  if (descriptor_ >= 0) ::close(descriptor_);
}

void AccessLog::record(const Access& access) {
  const std::lock_guard lock(mutex_);
  if (waiting_.size() > kWaitingLogBytes) {
    ++dropped_;
  } else {
    append_access_line(waiting_, std::chrono::system_clock::now(), access);
  }
}

void AccessLog::drain() {
  std::string lines;
  for (bool last = false; !last;) {
    {
      std::unique_lock lock(mutex_);
      last = closed_.wait_for(lock, kLogInterval, [&] { return closing_; });
      if (lines.empty() || last) {
        lines += waiting_;
        waiting_.clear();
        if (dropped_ > 0) lines += fmt::format("{} lines dropped: the log took no more\n", dropped_);
        dropped_ = 0;
      }
    }
    if (!lines.empty() && !file_.empty()) follow_rotation();
    lines.erase(0, lines.size() - write_lines(lines).size());
  }
}

/// While no new file can be made, lines go on to the old one.
void AccessLog::follow_rotation() {
  struct stat written{}, named{};
  if (::fstat(descriptor_, &written) != 0 || !S_ISREG(written.st_mode)) return;
  if (::stat(file_.c_str(), &named) == 0 && named.st_dev == written.st_dev && named.st_ino == written.st_ino)
    return;
  const int renewed = ::open(file_.c_str(), kAppending | O_NONBLOCK, 0666);
  if (renewed >= 0) ::close(std::exchange(descriptor_, renewed));
}

std::string_view AccessLog::write_lines(std::string_view lines) const {
  while (!lines.empty()) {
    // A pipe that is ready takes PIPE_BUF bytes without blocking.
    auto part = lines.substr(0, PIPE_BUF);
    if (const auto end = part.rfind('\n'); end != std::string_view::npos) part = part.substr(0, end + 1);
    pollfd file{descriptor_, POLLOUT, 0};
    if (::poll(&file, 1, static_cast<int>(kLogInterval.count())) <= 0) break;
    const auto written = ::write(descriptor_, part.data(), part.size());
    if (written <= 0) break;
    lines.remove_prefix(static_cast<std::size_t>(written));
  }
  return lines;
}

}  // namespace ksp::server
