#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "describe/answer.hpp"

namespace ksp {

/// A tag on a route that depends on the time, or that could not be read. Its text is the graph's.
struct PassedRule {
  RuleSubject subject = RuleSubject::way;
  /// The OSM id of the way, the node or the turn restriction.
  std::int64_t id = 0;
  /// The name of the street on which the route meets it, or else its ref; may be empty.
  std::string_view street;
  std::string_view key, value;
  TagNote note = TagNote::timed;
};

/// "way", "node" or "relation".
std::string_view name_of(RuleSubject subject);
/// "timed" or "unread".
std::string_view name_of(TagNote note);

/// In the order driven, each once. A turn restriction counts where the route takes a turn that it may forbid.
/// A timed tag counts if it is for this vehicle and, on a route with a time, is in force during the trip.
std::vector<PassedRule> passed_rules(const Graph& graph, const Route& route);

/// "way 12 access:conditional=no @ (Su)", with " | " between.
std::string rules_as_text(const std::vector<PassedRule>& rules);

}  // namespace ksp
