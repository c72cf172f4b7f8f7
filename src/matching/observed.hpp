#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "describe/overlap.hpp"
#include "matching/match.hpp"

/// A driven route among the routes of its choice set.
namespace ksp {

inline constexpr double kUsualChosenOverlap = 0.8;

/// The route of a trace as a choice: one leg, without the spurs that were driven out and back.
struct DrivenRoute {
  Leg leg;
  LatLon from, to;
  double confidence = 0;
};

/// Nothing, and the cause in `why_not`, unless one piece holds nearly all of the trace and goes somewhere.
std::optional<DrivenRoute> driven_route(const Match& match, std::string& why_not);

struct ObservedChoice {
  /// Its position among the answer's routes.
  std::size_t chosen = 0;
  /// Whether that is the driven route itself, as no other was close enough.
  bool added = false;
  /// For each route, the length that it shares with the driven route, over that route's length.
  std::vector<double> driven_shares;
  double confidence = 0;
};

/// Chooses the route that covers most of the driven one if that is `close_enough` or more. Otherwise it adds
/// the driven route, in order of cost, and measures every route's overlap and path size again.
ObservedChoice mark_chosen(Answer& answer, const DrivenRoute& driven, double close_enough,
                           OverlapMeter& meter);

}  // namespace ksp
