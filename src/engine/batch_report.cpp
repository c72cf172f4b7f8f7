#include "engine/batch_report.hpp"
#include "places/place_words.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace ksp {

void BatchReport::add(const BatchRow& row, const Answer& answer) {
  ++rows_;
  if (answer.status != Status::ok) {
    ++shortfalls_[codes(answer.status).name];
  } else if (answer.ended == Ended::work_limit) {
    ++shortfalls_[name_of(answer.ended)];
  }

  if (const auto shared = shared_name_warnings(answer); !shared.empty()) {
    if (++rows_with_shared_name_ == 1 || row.number < first_shared_name_row_) {
      first_shared_name_row_ = row.number;
      first_shared_name_ = shared.front();
    }
  }

  double moved_m = 0;
  for (const Place& place : answer.places) moved_m = std::max(moved_m, place.snap_m);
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
  if (rows_with_shared_name_ > 0) {
    lines.push_back(fmt::format("{} of {} pairs have a name that could mean several places. In the first, {}",
                                rows_with_shared_name_, rows_, first_shared_name_));
  }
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
