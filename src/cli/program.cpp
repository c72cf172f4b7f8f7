#include "cli/program.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <mutex>
#include <new>
#include <system_error>

#include "text/escape.hpp"

namespace ksp::tool {
namespace {

const char* running_program = "ksp";
constexpr std::size_t kMostKeptWarnings = 1000;
std::mutex warning_mutex;
std::vector<std::string> warnings_given;

}  // namespace

const char* program_name() { return running_program; }

void tell(std::string_view message) {
  std::fputs(fmt::format("{}: {}\n", running_program, printable(message)).c_str(), stderr);
}

void warn(std::string_view message) {
  tell(fmt::format("warning: {}", message));
  const std::lock_guard lock(warning_mutex);
  if (warnings_given.size() < kMostKeptWarnings) warnings_given.emplace_back(message);
}

std::vector<std::string> warnings_so_far() {
  const std::lock_guard lock(warning_mutex);
  return warnings_given;
}

void warn_of_each(const std::vector<std::string>& messages) {
  for (const std::string& message : messages) warn(message);
}

void print(std::string_view text) {
  while (!text.empty()) {
    const auto written = ::write(STDOUT_FILENO, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EPIPE) {
      throw Finished{};
    } else if (errno != EINTR) {
      throw InputError("standard output: cannot write: " + std::generic_category().message(errno));
    }
  }
}

void refuse_overwriting(const std::filesystem::path& output,
                        const std::vector<std::filesystem::path>& inputs) {
  std::error_code absent;
  if (!std::filesystem::is_regular_file(output, absent)) return;
  for (const auto& input : inputs) {
    if (std::filesystem::equivalent(output, input == "-" ? "/dev/stdin" : input, absent)) {
      throw UsageError(fmt::format("{}: the output would overwrite an input", output.string()));
    }
  }
}

int run(const char* program, const std::function<Status()>& body) noexcept {
  constexpr int kFailure = codes(Status::failure).exit_status;
  running_program = program;
  // A closed pipe and a file past its size limit are to be failed writes, not signals.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGBUS, [](int) {
    constexpr std::string_view kMessage = "ksp: a file was cut short or became unreadable while in use\n";
    [[maybe_unused]] const auto written = ::write(STDERR_FILENO, kMessage.data(), kMessage.size());
    ::_exit(kFailure);
  });
  try {
    try {
      return codes(body()).exit_status;
    } catch (const Finished&) {
      return 0;
    } catch (const Error& error) {
      tell(error.what());
      return codes(error.status()).exit_status;
    } catch (const std::bad_alloc&) {
      throw;
    } catch (const std::exception& error) {
      tell(error.what());
    }
  } catch (const std::bad_alloc&) {
    std::fprintf(stderr, "%s: out of memory\n", program);
  } catch (...) {
    std::fprintf(stderr, "%s: unknown error\n", program);
  }
  return kFailure;
}

}  // namespace ksp::tool
