#pragma once

#include <optional>
#include <string>

#include "base/atomic_file.hpp"
#include "output/formats.hpp"

namespace ksp::tool {

/// Standard output, or a file that takes its name only once it is whole.
///
/// When the reader of standard output goes, as `head` does, the program ends quietly. But while another
/// destination has a file to finish, the program goes on, and what it prints is dropped.
class Destination {
 public:
  /// "-" is standard output.
  explicit Destination(const std::string& name);
  ~Destination();
  Destination(const Destination&) = delete;
  Destination& operator=(const Destination&) = delete;

  bool is_file() const { return file_.has_value(); }
  /// Whether a progress line would run into the output.
  bool is_terminal() const;
  /// It must not outlive this destination.
  Sink sink();
  void commit();

 private:
  std::optional<AtomicFile> file_;
  bool unfinished_ = false;
};

}  // namespace ksp::tool
