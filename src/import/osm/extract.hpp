#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "base/progress.hpp"
#include "import/osm/counts.hpp"
#include "import/osm/objects.hpp"
#include "import/osm/rule_book.hpp"
#include "import/water/water_reader.hpp"
#include "profiles/profile.hpp"
#include "profiles/signs.hpp"

namespace ksp::osm {

/// One profile's part of an OSM file. Each vector is in order of id and holds only the newest copy of an
/// object, so nothing in it depends on the order of the file.
struct Extract {
  struct Node {
    FixedPoint point;
    std::uint32_t revision = 0;
    /// Where two copies have the same revision, the later of these wins.
    enum class Seen : std::uint8_t { no, on_way, bare, tagged, deleted } seen = Seen::no;
    NodeRules rules;

    bool present() const { return seen != Seen::no && seen != Seen::deleted; }
  };

  struct Way {
    std::int64_t id = 0;
    std::uint32_t revision = 0;
    /// A range of `way_nodes`.
    std::uint32_t first_node = 0, node_count = 0;
    WayRules rules;
    std::string name, ref;
    /// See half_lanes().
    std::array<std::uint8_t, 2> half_lanes{};
    /// May be null.
    std::shared_ptr<const WaySigns> signs;
  };

  /// A highway that the profile does not use.
  struct ClosedWay {
    std::int64_t id = 0, first_node = 0, last_node = 0;
    auto operator<=>(const ClosedWay&) const = default;
  };

  struct Restriction {
    std::int64_t id = 0;
    std::uint32_t revision = 0;
    TurnRule rule = TurnRule::none;
    std::vector<std::int64_t> from, via_nodes, via_ways, to;
    /// What a conditional one depends on.
    RuleId conditions = kNo<RuleId>;
    auto operator<=>(const Restriction&) const = default;
  };

  explicit Extract(const std::shared_ptr<const Settings>& given) : settings(given), rule_book(given) {}

  std::shared_ptr<const Settings> settings;
  Profile profile = settings->profile;
  /// Every node that a way names, present or not.
  std::vector<std::int64_t> node_ids;
  std::vector<Node> nodes;
  std::vector<Way> ways;
  /// Positions in `nodes`. No node follows itself.
  std::vector<std::uint32_t> way_nodes;
  /// Only for cars and trucks, and only those that an only_* restriction leads into.
  std::vector<ClosedWay> closed_ways;
  std::vector<Restriction> restrictions;
  RuleBook rule_book;
  /// By the id of a motorway junction: the revision that has them, and its numbers.
  std::map<std::int64_t, std::pair<std::uint32_t, std::string>> exit_numbers;
  /// As Graph::map_time.
  std::uint32_t map_time = 0;
  Localities localities;
  WaterPieces water;

  std::span<const std::uint32_t> nodes_of(const Way& way) const {
    return std::span(way_nodes).subspan(way.first_node, way.node_count);
  }
};

/// Reads the file twice: for its ways and relations, then for those ways' nodes and the localities.
Extract read_extract(const std::filesystem::path& path, Format format,
                     const std::shared_ptr<const Settings>& settings, SkipCounts& skipped,
                     const Progress& progress);

/// The item with the id in a vector that is in order of id, or null.
template <class Items>
auto find_by_id(Items& items, std::int64_t id) -> decltype(items.data()) {
  const auto found =
      std::partition_point(items.begin(), items.end(), [&](const auto& item) { return item.id < id; });
  return found != items.end() && found->id == id ? &*found : nullptr;
}

}  // namespace ksp::osm
