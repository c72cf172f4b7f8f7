#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "analysis/analysis.hpp"
#include "analysis/equilibrium/loaded_routes.hpp"

namespace ksp {

/// A whole demand table in memory, with each of its ends once.
class HeldDemand {
 public:
  void add(Pair pair);
  std::size_t size() const { return rows_.size(); }
  Pair pair(std::size_t i) const;

  /// Why pairs have no route, by their positions. These answers have only a status and a message.
  using Failures = std::map<std::size_t, Answer>;
  struct Located {
    std::vector<LoadedPair> pairs;
    Failures failures;
    std::vector<std::string> warnings;
  };
  /// The pairs, without routes, between the places that the planner's routes would have. Returns nothing when
  /// interrupted.
  std::optional<Located> locate(const Planner& planner, Places& places, const SolverSettings& settings) const;

 private:
  struct GivenEnd {
    Waypoint point;
    std::string zone;
  };
  struct Row {
    std::string id;
    std::size_t line = 0;
    double demand = 0;
    /// Positions in `ends_`.
    std::size_t from = 0, to = 0;
  };

  std::size_t add_end(Waypoint& point, std::string& zone, bool is_sound);

  std::vector<Row> rows_;
  std::vector<GivenEnd> ends_;
  std::unordered_map<std::string, std::size_t> end_by_text_;
  std::map<std::size_t, std::string> errors_;
};

}  // namespace ksp
