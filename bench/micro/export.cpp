// Prints a graph's tables as CSV, for the peers and for the checks that are independent of the solver.

#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "graph/graph_file.hpp"
#include "sample.hpp"

namespace ksp::bench {
namespace {

constexpr const char* kUsage = R"(ksp-bench-export GRAPH TABLE
  pairs N    the first N of ksp-bench's pairs, as a batch file
  batch CSV  the pairs of a batch file, in the same plain form
  links      the graph that searches run on, with its integer costs. A plain graph's states are its nodes' ids
  states     OSM: each state's arc, and what the arc costs
  segments   OSM: the pairs of OSM nodes along each open arc, in ten-millionths of a degree
  speeds     OSM: a speeds file for every main road, tertiary and up, at 40 to 110% of its usual speed
  hourly     OSM: the same with a speed for each hour, at 40 to 100%
)";

void print_pairs(const Graph& graph, const std::vector<Ends>& pairs) {
  fmt::print("{}\n", graph.has_shapes() ? "from_lat,from_lon,to_lat,to_lon" : "from_node,to_node");
  const auto text = [](const Waypoint& end) {
    const auto* point = std::get_if<LatLon>(&end.where);
    return point != nullptr ? fmt::format("{:.7f},{:.7f}", point->lat, point->lon)
                            : std::get<std::string>(end.where);
  };
  for (const auto& [from, to] : pairs) fmt::print("{},{}\n", text(from), text(to));
}

void print_transitions(const Graph& graph) {
  const Weights weights(graph, Metric::time);
  const auto label = [&](StateId state) {
    return graph.has_turns() ? std::to_string(index(state)) : graph.node_label(graph.junction(state));
  };
  fmt::print("tail,head,cost,decimals\n");
  for (const auto state : ids<StateId>(graph.state_count())) {
    weights.for_each_out(state, [&](const Transition& transition) {
      fmt::print("{},{},{},{}\n", label(state), label(transition.state), transition.cost,
                 graph.stored_decimals(Metric::time));
    });
  }
}

void print_states(const Graph& graph) {
  fmt::print("arc,cost\n");
  for (const auto state : ids<StateId>(graph.state_count()))
    fmt::print("{},{}\n", index(graph.states.arc[state]), graph.costs.time[graph.states.arc[state]]);
}

void print_segments(const Graph& graph) {
  fmt::print("arc,position,from,to,from_lon,from_lat,to_lon,to_lat\n");
  for (const auto arc : ids<ArcId>(graph.arc_count())) {
    for (std::size_t i = 0; graph.is_open(arc) && i + 1 < graph.shape_size(arc); ++i) {
      const ShapeNode from = graph.shape_node(arc, i), to = graph.shape_node(arc, i + 1);
      fmt::print("{},{},{},{},{},{},{},{}\n", index(arc), i, from.id, to.id, from.point.lon, from.point.lat,
                 to.point.lon, to.point.lat);
    }
  }
}

void print_speeds(const Graph& graph, std::size_t slots, unsigned most_percent) {
  std::mt19937 dice(kSeed);
  for (const auto arc : ids<ArcId>(graph.arc_count())) {
    if (!graph.is_open(arc) || graph.labels.way_class[graph.way(arc)] > RoadClass::tertiary) continue;
    const double usual =
        36 * graph.length(arc).as_double() / std::max(1.0, static_cast<double>(graph.costs.time[arc]));
    std::string speeds;
    for (std::size_t slot = 0; slot < slots; ++slot) {
      const double percent = 40 + static_cast<double>(dice() % (most_percent - 39));
      speeds += fmt::format(",{:.0f}", std::clamp(usual * percent / 100, 3.0, 150.0));
    }
    for (std::size_t i = 0; i + 1 < graph.shape_size(arc); ++i) {
      fmt::print("{},{}{}\n", graph.shape_node(arc, i).id, graph.shape_node(arc, i + 1).id, speeds);
    }
  }
}

void print_table(const std::vector<std::string>& words) {
  if (words.size() < 2) throw UsageError(kUsage);
  const Graph graph = open_graph(words[0]).graph;
  if (words[1] == "pairs" && words.size() == 3)
    return print_pairs(graph, random_pairs(graph, std::stoul(words[2]), kSeed));
  if (words[1] == "batch" && words.size() == 3) return print_pairs(graph, read_pairs(words[2]));
  if (words[1] == "links") return print_transitions(graph);
  if (words[1] == "states" && graph.has_turns()) return print_states(graph);
  if (words[1] == "segments" && graph.from_osm()) return print_segments(graph);
  if (words[1] == "speeds" && graph.from_osm()) return print_speeds(graph, 1, 110);
  if (words[1] == "hourly" && graph.from_osm()) return print_speeds(graph, 24, 100);
  throw UsageError(kUsage);
}

}  // namespace
}  // namespace ksp::bench

int main(int argc, char** argv) try {
  ksp::bench::print_table({argv + 1, argv + argc});
  return std::fflush(stdout) == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
