#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "describe/directions/steps.hpp"

/// Turn-by-turn directions for routes on OSM graphs.
namespace ksp::directions {

/// What to do at one place, and the way from there to the next. Its views last as long as the graph.
struct Instruction {
  /// In English: "Turn left onto Mill Lane".
  std::string text;
  /// As OSRM names them. The modifier may be empty.
  std::string_view type, modifier, mode;
  /// Of the road that it leads onto; either may be empty.
  std::string_view name, ref;
  /// Which exit of a roundabout, from 1; 0 for none.
  std::size_t exit = 0;
  FixedPoint point;
  /// Over a route they add up to the route's.
  Centimetres length{};
  Milliseconds duration{};
  Sign sign;
};

/// Tells the routes of one answer, which must outlive it. For one thread.
class Guide {
 public:
  explicit Guide(const Answer& answer) : answer_(answer), passages_(*answer.weights) {}

  /// Each leg from departing to arriving. Empty unless the graph is from OSM.
  std::vector<Instruction> instructions(const Route& route);

 private:
  void add_leg(const Route& route, std::size_t leg, std::vector<Instruction>& all);
  /// "High St (A 1)", "the path beside High St", or nothing.
  std::string road_words(const Step& step, const Drive& drive);

  const Answer& answer_;
  Passages passages_;
  /// What street_beside() has found.
  std::unordered_map<ArcId, std::string_view> beside_;
};

/// For a single route.
inline std::vector<Instruction> instructions(const Answer& answer, const Route& route) {
  return Guide(answer).instructions(route);
}

}  // namespace ksp::directions
