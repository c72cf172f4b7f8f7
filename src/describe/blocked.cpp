#include "describe/blocked.hpp"

#include <fmt/core.h>

namespace ksp {

std::string waypoint_role(std::size_t i, std::size_t count) {
  if (count == 1) return "the point";
  return i == 0 ? "the start" : i + 1 == count ? "the destination" : fmt::format("stop {}", i);
}

std::string blocked_words(std::string_view role, const Blockage& blockage) {
  const std::string street = blockage.street.empty() ? "" : fmt::format(" ({:.80})", blockage.street);
  return fmt::format("{} is blocked by {:.200}{} on {} {}{}; the nearest usable road is {:.0f} m away", role,
                     blockage.tag, blockage.option, blockage.subject, blockage.id, street, blockage.moved_m);
}

std::vector<std::string> blocked_warnings(const Answer& answer) {
  std::vector<std::string> warnings;
  for (std::size_t i = 0; i < answer.places.size(); ++i) {
    if (const auto& blockage = answer.places[i].blocked_by)
      warnings.push_back(blocked_words(waypoint_role(i, answer.places.size()), *blockage));
  }
  return warnings;
}

std::string blocked_cell(const Answer& answer) {
  std::string cell;
  for (std::size_t i = 0; i < answer.places.size(); ++i) {
    const auto& blockage = answer.places[i].blocked_by;
    if (!blockage) continue;
    if (!cell.empty()) cell += " | ";
    cell += fmt::format("{}: {} {} {}{}", waypoint_role(i, answer.places.size()), blockage->subject,
                        blockage->id, blockage->tag, blockage->option);
  }
  return cell;
}

void write_blocked_member(JsonWriter& json, const Place& place) {
  if (!place.blocked_by) return;
  const Blockage& blockage = *place.blocked_by;
  json.key("blocked_by").begin_object().key(blockage.subject);
  if (const auto number = parse_id(blockage.id)) {
    json.integer(*number);
  } else {
    json.text(blockage.id);
  }
  if (blockage.tag.empty()) {
    json.key("option").text(blockage.option);
  } else {
    json.key("tag").text(blockage.tag);
  }
  json.key("moved_m").rounded(blockage.moved_m, 2).end_object();
}

}  // namespace ksp
