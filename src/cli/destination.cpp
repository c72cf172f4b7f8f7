#include "cli/destination.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <string_view>
#include <utility>

#include "cli/program.hpp"

namespace ksp::tool {
namespace {

std::atomic<int> unfinished_files = 0;

void print_while_it_matters(std::string_view text) {
  try {
    print(text);
  } catch (const Finished&) {
    if (unfinished_files == 0) throw;
  }
}

}  // namespace

Destination::Destination(const std::string& name) {
  // Replacing the file behind /dev/stdout would lose what the shell is appending to.
  struct stat named{}, standard{};
  const bool is_standard =
      name == "-" || (::stat(name.c_str(), &named) == 0 && ::fstat(STDOUT_FILENO, &standard) == 0 &&
                      named.st_dev == standard.st_dev && named.st_ino == standard.st_ino);
  if (is_standard) return;
  file_.emplace(name);
  unfinished_ = true;
  ++unfinished_files;
}

Destination::~Destination() {
  if (unfinished_) --unfinished_files;
}

bool Destination::is_terminal() const { return !file_ && ::isatty(STDOUT_FILENO) != 0; }

Sink Destination::sink() {
  return [this](std::string_view text) { file_ ? file_->write(text) : print_while_it_matters(text); };
}

void Destination::commit() {
  if (file_) file_->commit();
  if (std::exchange(unfinished_, false)) --unfinished_files;
}

}  // namespace ksp::tool
