#include "profiles/signs.hpp"

#include "profiles/modes.hpp"
#include "text/strings.hpp"

namespace ksp::osm {
namespace {

/// A list with semicolons, or with bars between lanes, with another separator and each item once.
std::string relisted(std::string_view list, std::string_view separator) {
  std::vector<std::string_view> items;
  for (const std::string_view lane : split_at(list, '|')) {
    for (const std::string_view part : split_at(lane, ';')) {
      const std::string_view item = trimmed(part);
      if (!among(item, {"", "none"}) && std::ranges::count(items, item) == 0) items.push_back(item);
    }
  }
  std::string text;
  for (const std::string_view item : items) text.append(text.empty() ? "" : separator).append(item);
  return text;
}

}  // namespace

std::shared_ptr<const WaySigns> signs_of(const Tags& tags) {
  if (!tags.any_key_starts("destination") && !tags.any_key_starts("turn:lanes") &&
      tags["junction:ref"].empty())
    return nullptr;
  const Oneway oneway = vehicle_oneway(tags, kCarModes);
  WaySigns signs{.exits = relisted(tags["junction:ref"], "; ")};
  for (const std::size_t direction : {0, 1}) {
    // On a two-way road, a key without a direction might speak of either.
    const bool is_only_direction = oneway == (direction == 0 ? Oneway::forward : Oneway::backward);
    const auto value_of = [&](std::string_view key) {
      const std::string_view directed = tags.joined(key, kDirectionSuffixes[direction]);
      return directed.empty() && is_only_direction ? tags[key] : directed;
    };
    const std::string numbers = relisted(value_of("destination:ref"), ", ");
    std::string places = relisted(value_of("destination"), ", ");
    if (places.empty()) places = relisted(value_of("destination:street"), ", ");
    signs.destinations[direction]
        .append(numbers)
        .append(numbers.empty() || places.empty() ? "" : ": ")
        .append(places);
    signs.lanes[direction] = value_of("turn:lanes");
  }
  return signs == WaySigns{} ? nullptr : std::make_shared<const WaySigns>(std::move(signs));
}

std::string exit_numbers_of(const Tags& tags) {
  return tags["highway"] == "motorway_junction" ? relisted(tags["ref"], "; ") : std::string();
}

}  // namespace ksp::osm
