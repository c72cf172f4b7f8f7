#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/engine.hpp"
#include "support/sketch.hpp"

namespace ksp::test {

/// Options by name, as on the command line.
using Flags = std::map<std::string, std::string>;

// The 21st of December 2026 is a Monday.
inline const Flags kMondayAt8{{"depart", "2026-12-21T08:00"}};
inline const Flags kMondayAt12{{"depart", "2026-12-21T12:00"}};

inline RouteRequest request_with(const Flags& flags) {
  RouteRequest request;
  request.set("k", "100000");
  request.set("radius", "1");
  for (const auto& [name, value] : flags) request.set(name, value);
  return request;
}

inline Answer ask(const Engine& engine, const Town& town, char from, char to, const Flags& flags = {}) {
  return engine.planner(request_with(flags)).route(town.waypoint(from), town.waypoint(to));
}

/// Every route as letters, cheapest first.
inline std::vector<std::string> routes_with(const Town& town, char from, char to, const Flags& flags = {}) {
  const Engine engine(town.graph());
  const Answer answer = ask(engine, town, from, to, flags);
  std::vector<std::string> routes;
  routes.reserve(answer.routes.size());
  for (const Route& route : answer.routes) routes.push_back(Town::letters(answer, route));
  return routes;
}

}  // namespace ksp::test
