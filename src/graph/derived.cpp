// What a graph works out when it is first asked.

#include <bit>
#include <cstddef>

#include "graph/graph.hpp"

namespace ksp {
namespace {

bool roundabouts_run_clockwise(const Graph& graph) {
  constexpr std::size_t kMostEdges = 1'000'000;
  std::ptrdiff_t votes = 0;
  for (std::size_t edge = 0; edge < graph.edge_count(); edge += 1 + graph.edge_count() / kMostEdges) {
    ArcId arc = forward_arc(static_cast<EdgeId>(edge));
    if (graph.is_open(arc) == graph.is_open(opposite(arc))) continue;
    if (!graph.is_open(arc)) arc = opposite(arc);
    if ((graph.labels.way_flags[graph.way(arc)] & way_flag::kRoundabout) == 0 || graph.shape_size(arc) < 3)
      continue;
    const auto at = [&](std::size_t i) { return degrees(graph.shape_node(arc, i).point); };
    votes += wrap_degrees(bearing(at(1), at(2)) - bearing(at(0), at(1))) > 0 ? 1 : -1;
  }
  return votes > 0;
}

}  // namespace

bool Graph::keeps_left() const {
  std::call_once(derived->finding_side,
                 [&] { derived->keeps_left = has_ways() && roundabouts_run_clockwise(*this); });
  return derived->keeps_left;
}

StoredSettings::StoredSettings(const SettingList& settings)
    : value(settings.size(),
            [&](std::size_t i) { return std::bit_cast<std::uint64_t>(settings[i].value + 0.0); }) {
  std::vector<std::string_view> keys;
  keys.reserve(settings.size());
  for (const Setting& setting : settings) keys.emplace_back(setting.key);
  key = Strings(keys);
}

const std::shared_ptr<const Settings>& Graph::settings() const {
  std::call_once(derived->reading_settings, [&] {
    const auto& [key, value] = stored_settings;
    SettingList given = value.empty() ? settings_before_format_3() : SettingList();
    for (std::size_t i = 0; i < value.size(); ++i)
      given.push_back({std::string(key[i]), std::bit_cast<double>(value[i])});
    derived->settings = std::make_shared<const Settings>(profile.value_or(Profile::car), given);
  });
  return derived->settings;
}

}  // namespace ksp
