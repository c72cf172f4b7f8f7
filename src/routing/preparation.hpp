#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "describe/answer.hpp"
#include "routing/scenario.hpp"

/// Giving changed costs a hierarchy of their own, which brings queries under them back to full speed. Their
/// costs come out the same, but different routes may be chosen differently.
namespace ksp {

/// Whether a hierarchy of its own would make this scenario's queries any faster.
bool gains_by_preparing(const Scenario& scenario);
/// What preparing takes, in search steps.
std::uint64_t steps_to_prepare(const Graph& graph);
/// Of the steps that a query took under an unprepared scenario, those that count towards preparing it.
std::uint64_t steps_lost(const Answer& answer);

/// The same scenario, prepared.
Scenario with_own_hierarchy(const Scenario& scenario);

struct PreparedGraph {
  Graph graph;
  std::vector<std::string> warnings;
};

/// A graph like any other, which holds the scenario's changes and hierarchies for them. It shares the rest
/// with the original. `make` gives the scenario, for Metric::time; work that does not need it goes on
/// meanwhile.
PreparedGraph prepare_graph(const Graph& graph, const std::function<Scenario()>& make);

}  // namespace ksp
