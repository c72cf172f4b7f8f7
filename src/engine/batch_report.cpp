#include "engine/batch_report.hpp"
#include "describe/blocked.hpp"
#include "places/place_words.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace ksp {

void BatchReport::Occurrences::add(std::size_t row, const std::vector<std::string>& warnings) {
  if (warnings.empty() || (++rows > 1 && row > first_row)) return;
  first_row = row;
  first = warnings.front();
}

void BatchReport::add(const BatchRow& row, const Answer& answer) {
  ++rows_;
  if (answer.status != Status::ok) {
    ++shortfalls_[codes(answer.status).name];
  } else if (answer.ended == Ended::work_limit) {
    ++shortfalls_[name_of(answer.ended)];
  }

  shared_names_.add(row.number, shared_name_warnings(answer));
  blocked_.add(row.number, blocked_warnings(answer));

  double moved_m = 0;
  for (const Place& place : answer.places) moved_m = std::max(moved_m, place.blocked_by ? 0 : place.snap_m);
  if (moved_m < kFarSnapM) return;
  ++rows_moved_far_;
  // Of equals the first is named, whichever thread came first.
  if (moved_m > farthest_m_ || (moved_m == farthest_m_ && row.number < farthest_row_)) {
    farthest_m_ = moved_m;
    farthest_row_ = row.number;
    farthest_id_ = row.id;
  }
}

std::vector<std::string> BatchReport::warnings() const {
  std::vector<std::string> lines;
  if (shared_names_.rows > 0) {
    lines.push_back(fmt::format("{} of {} pairs have a name that could mean several places. In the first, {}",
                                shared_names_.rows, rows_, shared_names_.first));
  }
  if (blocked_.rows > 0)
    lines.push_back(fmt::format("{} of {} pairs have a blocked point. In the first, {}", blocked_.rows, rows_,
                                blocked_.first));
  if (rows_moved_far_ == 0) return lines;
  const std::string pair = farthest_id_.empty() ? "" : fmt::format(", in pair {:.80}", farthest_id_);
  lines.push_back(
      fmt::format("{} of {} pairs had a point moved {} m or more to reach a road, at most {:.0f} m{}",
                  rows_moved_far_, rows_, kFarSnapM, farthest_m_, pair));
  return lines;
}

std::vector<std::string> BatchReport::shortfalls() const {
  std::vector<std::string> lines;
  lines.reserve(shortfalls_.size());
  for (const auto& [ending, count] : shortfalls_) {
    lines.push_back(fmt::format("{} of {} pairs ended as {}", count, rows_, ending));
  }
  return lines;
}

}  // namespace ksp
