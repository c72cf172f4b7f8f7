#include "import/osm/osm.hpp"

#include <fmt/core.h>

#include "base/error.hpp"
#include "import/added/added_roads.hpp"
#include "import/osm/restrictions.hpp"
#include "import/water/water.hpp"

namespace ksp {
namespace {

std::vector<Tally> kept_of(const RoadNetwork& network, std::size_t restrictions) {
  Centimetres length{};
  std::size_t roads = 0, local = 0, barriers = 0, signals = 0;
  std::vector<bool> is_only_seen(network.ways.size());
  for (const auto& edge : network.edges) {
    if (!edge.directions[0].open && !edge.directions[1].open) {
      is_only_seen[index(edge.directions[0].way)] = true;
      continue;
    }
    ++roads;
    length += edge.length;
    local += edge.directions[0].local || edge.directions[1].local ? 1 : 0;
  }
  for (const auto& junction : network.junctions) {
    barriers += junction.blocked ? 1 : 0;
    signals += junction.signal ? 1 : 0;
  }
  std::vector<Tally> kept{{static_cast<std::size_t>(std::ranges::count(is_only_seen, false)), "ways"},
                          {static_cast<std::size_t>(std::llround(metres(length) / 1000)), "kilometres"},
                          {network.junctions.size(), "junctions"},
                          {roads, "roads between junctions"},
                          {local, "roads for local traffic only"},
                          {restrictions, "turn restrictions"},
                          {barriers, "barriers that block the way"},
                          {signals, "traffic signals"}};
  std::erase_if(kept, [](const Tally& tally) { return tally.count == 0; });
  return kept;
}

}  // namespace

OsmImport read_osm(const std::filesystem::path& path, osm::Format format,
                   const std::shared_ptr<const Settings>& settings, const Progress& progress,
                   const std::optional<std::filesystem::path>& added_roads) {
  osm::SkipCounts skipped;
  auto extract = osm::read_extract(path, format, settings, skipped, progress);
  if (std::ranges::all_of(extract.ways, &osm::WayRules::is_only_seen, &osm::Extract::Way::rules))
    throw InputError(fmt::format("there are no roads for the {} profile", name_of(settings->profile)));
  std::vector<std::string> joins;
  if (added_roads) add_osm_roads(*added_roads, extract, joins);
  if (progress) progress("finding junctions", 0);
  auto split = osm::split_ways(extract, skipped);
  if (split.network.edges.empty()) {
    throw InputError(
        "the roads' nodes are not in the file; from Overpass, ask for `(._;>;); out;` or `out geom;`");
  }
  const auto restrictions = osm::add_restrictions(extract, split, skipped);
  split.network.map_time = extract.map_time;
  split.network.localities = extract.localities;
  split.network.water = make_water(std::move(extract.water), split.network);
  ImportSummary summary{kept_of(split.network, restrictions), skipped.tallies()};
  extract.rule_book.report(summary);
  summary.notes.insert(summary.notes.end(), joins.begin(), joins.end());
  return {std::move(split.network), std::move(summary)};
}

}  // namespace ksp
