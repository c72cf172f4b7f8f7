#pragma once

#include <span>
#include <string>
#include <vector>

#include "describe/arc_log.hpp"

namespace ksp {

/// The text last written for some arcs, in bounded memory. An answer's routes share most of their arcs, and
/// copying a stretch's text takes a fraction of the time that unpacking and printing its nodes does.
class ArcTexts {
 public:
  /// Appends the arcs' text. `write(std::string&, ArcId)` appends that of one arc, the same every time.
  template <class Write>
  void append(std::string& out, std::span<const ArcId> arcs, Write write) {
    if (text_.size() > kMostBytes || log_.size() > kMostArcs) {
      log_.clear();
      text_.clear();
      starts_.resize(1);
    }
    const auto logged = [&](ArcId arc) {
      write(text_, arc);
      starts_.push_back(text_.size());
    };
    log_.for_each_stretch(arcs, logged, [&](std::size_t begin, std::size_t end) {
      out.append(text_, starts_[begin], starts_[end] - starts_[begin]);
    });
  }

 private:
  static constexpr std::size_t kMostBytes = std::size_t{1} << 20U, kMostArcs = std::size_t{1} << 14U;

  ArcLog log_;
  std::string text_;
  /// Where each logged arc's text starts, and where the last one's ends.
  std::vector<std::size_t> starts_{0};
};

}  // namespace ksp
