#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "describe/directions/turn.hpp"

namespace ksp::directions {

/// One lane before a manoeuvre.
struct Lane {
  /// Its arrows, as OSRM names them: "straight", "slight right", "uturn", "none" and so on.
  std::vector<std::string_view> indications;
  /// Whether it leads where the route goes.
  bool valid = false;
};

/// What the signs and the markings say of a manoeuvre. The views last as long as the graph.
struct Sign {
  /// As osm::WaySigns has them; either may be empty.
  std::string_view destinations, exits;
  /// From left to right. Empty unless one is valid.
  std::vector<Lane> lanes;
};

Sign sign_at(const Graph& graph, const Junction& junction, Turn turn);

/// The name of a street that runs beside the middle of an arc; empty if none does.
std::string_view street_beside(const Graph& graph, ArcId arc);

}  // namespace ksp::directions
