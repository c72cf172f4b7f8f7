#pragma once

#include <cstddef>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "describe/named_place.hpp"
#include "places/name_index.hpp"
#include "places/surroundings.hpp"

namespace ksp::places {

/// One of the places that have a name.
struct Namesake {
  NamedPlace place;
  double prominence = 0;
  /// Empty for a locality.
  std::vector<ArcId> arcs;
  /// Each of a street's arcs has an end within this distance of its point.
  double radius_m = 0;
};

/// Works out the places that have a name, and keeps them. The graph and the index must outlive it. Threads
/// may share it.
class Namesakes {
 public:
  Namesakes(const Graph& graph, const NameIndex& index)
      : graph_(graph), index_(index), surroundings_(graph.localities) {}

  /// The most prominent first.
  const std::vector<Namesake>& of(NameIndex::Name name) const;
  /// Those that are said to be near a locality called `town`. Failing that, whatever lies within half the
  /// reach of one, even a part of a street, the nearest first.
  std::vector<NamedPlace> in(NameIndex::Name name, NameIndex::Name town) const;

 private:
  std::vector<Namesake> work_out(NameIndex::Name name) const;
  Namesake street(NameIndex::Name name, std::vector<ArcId> arcs) const;
  Namesake locality(const NameIndex::Entry& entry) const;
  std::string name_at(std::optional<std::size_t> locality) const;
  /// From the point to the nearer end of the arc.
  double metres_to(ArcId arc, LatLon point) const;
  std::optional<NamedPlace> part_within(NameIndex::Name name, const Namesake& namesake, LatLon centre,
                                        double reach) const;

  const Graph& graph_;
  const NameIndex& index_;
  const Surroundings surroundings_;
  mutable std::mutex mutex_;
  mutable std::map<const NameIndex::Entry*, std::vector<Namesake>> known_;
};

}  // namespace ksp::places
