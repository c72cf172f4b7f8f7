#include "cases.hpp"

#include <benchmark/benchmark.h>

#include <cmath>
#include <numbers>

#include "baseline.hpp"
#include "graph/graph_file.hpp"
#include "output/formats.hpp"
#include "routing/snapping/snapping.hpp"
#include "sample.hpp"
#include "search/distances.hpp"

namespace ksp::bench {
namespace {

using benchmark::State;
using Times = std::vector<double>;

constexpr std::size_t kWarmUpPairs = 200, kRepeats = 15;
constexpr double kDistrictRadiusM = 1000;

/// By nearest rank; 0 when there are no values.
double quantile(Times values, double share) {
  if (values.empty()) return 0;
  std::ranges::sort(values);
  return values[static_cast<std::size_t>(std::ceil(share * static_cast<double>(values.size()))) - 1];
}

double median(const Times& values) { return quantile(values, 0.5); }

/// A disc round the junctions' median latitude and longitude.
Polygon central_district(const Graph& graph) {
  Times lats, lons;
  for (const auto node : ids<NodeId>(graph.node_count())) {
    lats.push_back(degrees(graph.shapes.node[node]).lat);
    lons.push_back(degrees(graph.shapes.node[node]).lon);
  }
  constexpr double kRadian = 180 / std::numbers::pi, kRadius = kDistrictRadiusM / kEarthRadiusM * kRadian;
  const LatLon centre{median(lats), median(lons)};
  std::vector<LatLon> ring;
  for (int angle = 0; angle < 360; angle += 15) {
    ring.push_back({centre.lat + kRadius * std::sin(angle / kRadian),
                    centre.lon + kRadius * std::cos(angle / kRadian) / std::cos(centre.lat / kRadian)});
  }
  return {ring};
}

/// Each case is one pass, in which every pair is run once: a repeated pair would find its data in the caches.
class Cases {
 public:
  Cases(std::filesystem::path path, const Settings& settings)
      : path_(std::move(path)),
        settings_(settings),
        graph_(open_graph(path_).graph),
        plain_(std::make_shared<const Weights>(graph_, Metric::time)),
        router_(graph_),
        pairs_(settings.pairs_file.empty() ? random_pairs(graph_, settings.pairs, settings.seed)
                                           : read_pairs(settings.pairs_file)) {}

  const Graph& graph() const { return graph_; }

  Times dijkstra(State& state) {
    state.counters["nodes"] = static_cast<double>(graph_.node_count());
    return baseline();
  }

  Times routes(State& state, const Options& options) {
    Times search, whole, settled;
    for_each_answer(options, plain_, [&](const Ends&, const Answer& answer, double ms) {
      search.push_back(answer.search_ms);
      whole.push_back(ms);
      settled.push_back(static_cast<double>(answer.settled));
    });
    state.counters["whole_ms"] = median(whole);
    state.counters["settled"] = median(settled);
    state.counters["D/median"] = median(baseline()) / median(search);
    return search;
  }

  /// K = 10 with a district closed. `diverted` is for the pairs whose routes it changes.
  Times closed(State& state) {
    Options options{.k = 10};
    Times open, search, diverted;
    std::vector<Cost> last_costs(pairs_.size());
    const auto last_cost = [&](const Ends& ends) -> Cost& { return last_costs[&ends - pairs_.data()]; };
    for_each_answer(options, plain_, [&](const Ends& ends, const Answer& answer, double) {
      open.push_back(answer.search_ms);
      last_cost(ends) = answer.routes.back().cost;
    });
    options.edits.avoid_areas = {central_district(graph_)};
    std::shared_ptr<const Weights> closed;
    EditReport report;
    const double edit_ms = median(repeat(
        [&] { closed = std::make_shared<const Weights>(with_edits(*plain_, options.edits, report)); }));
    for_each_answer(options, closed, [&](const Ends& ends, const Answer& answer, double) {
      search.push_back(answer.search_ms);
      if (answer.routes.back().cost != last_cost(ends)) diverted.push_back(answer.search_ms);
    });
    state.counters["plain_ms"] = median(open);
    state.counters["scenario_ms"] = edit_ms;
    state.counters["diverted"] = static_cast<double>(diverted.size());
    state.counters["diverted_ms"] = median(diverted);
    state.counters["median/plain"] = median(search) / median(open);
    return search;
  }

  Times open(Check check) {
    return repeat([&] { benchmark::DoNotOptimize(open_graph(path_, check)); });
  }

  Times snap() {
    Times times;
    for (const Ends& ends : pairs_) {
      Answer answer;
      times.push_back(milliseconds_of([&] { snap_all(*plain_, ends, {}, answer); }));
    }
    return times;
  }

  /// The search up the hierarchy from the destination, and the start's distance.
  Times distances() {
    HierarchyDistances distances(graph_.state_count());
    Times times;
    for (const Ends& ends : pairs_) {
      Answer answer;
      snap_all(*plain_, ends, {}, answer);
      if (answer.status != Status::ok) continue;
      const Trip trip = make_trip(*plain_, answer.places[0], answer.places[1]);
      times.push_back(milliseconds_of([&] {
        distances.start(plain_->hierarchy(), Side::to_destination, seeds_of(trip, Side::to_destination));
        for (const Seed& seed : seeds_of(trip, Side::from_start))
          benchmark::DoNotOptimize(distances.at(seed.state));
      }));
    }
    return times;
  }

  /// Of ten routes.
  Times format(State& state, const OutputSettings& settings) {
    Times times, search;
    for_each_answer({.k = 10}, plain_, [&](const Ends&, const Answer& answer, double) {
      search.push_back(answer.search_ms);
      times.push_back(
          milliseconds_of([&] { benchmark::DoNotOptimize(format_answer(graph_, answer, settings)); }));
    });
    state.counters["median/search"] = median(times) / median(search);
    return times;
  }

 private:
  const Times& baseline() {
    if (baseline_.empty()) baseline_ = time_dijkstra(graph_, settings_.seed, settings_.cap_s * 1000);
    return baseline_;
  }

  template <class Work>
  static Times repeat(Work work) {
    Times times(kRepeats);
    for (double& time : times) time = milliseconds_of(work);
    return times;
  }

  /// Calls `visit(ends, answer, milliseconds of the whole call)` for the pairs that have a route.
  template <class Visit>
  void for_each_answer(const Options& options, const std::shared_ptr<const Weights>& weights, Visit visit) {
    // Other pairs touch the workspace's pages first, as in a process that has been running for a while.
    if (!std::exchange(warm_, true)) {
      for (const Ends& ends : random_pairs(graph_, kWarmUpPairs, ~settings_.seed))
        router_.route(ends, {}, plain_);
    }
    double spent_ms = 0;
    for (const Ends& ends : pairs_) {
      Answer answer;
      const double ms = milliseconds_of([&] { answer = router_.route(ends, options, weights); });
      if (answer.status == Status::ok) visit(ends, answer, ms);
      spent_ms += ms;
      if (spent_ms > settings_.cap_s * 1000) break;
    }
  }

  std::filesystem::path path_;
  Settings settings_;
  Graph graph_;
  std::shared_ptr<const Weights> plain_;
  Router router_;
  std::vector<Ends> pairs_;
  Times baseline_;
  bool warm_ = false;
};

/// Shows the median as the case's time.
void report(State& state, const Times& times) {
  if (times.empty()) return state.SkipWithError("no pair has a route");
  state.SetIterationTime(median(times) / 1000);
  state.counters["runs"] = static_cast<double>(times.size());
  state.counters["p99_ms"] = quantile(times, 0.99);
  state.counters["p99/median"] = quantile(times, 0.99) / median(times);
}

}  // namespace

void register_cases(const std::filesystem::path& path, const Settings& settings) {
  const auto cases = std::make_shared<Cases>(path, settings);
  const auto add = [&](const std::string& name, const std::function<Times(Cases&, State&)>& run) {
    const auto once = [cases, run](State& state) {
      while (state.KeepRunning()) report(state, run(*cases, state));
    };
    benchmark::RegisterBenchmark((path.stem().string() + "/" + name).c_str(), once)
        ->Iterations(1)
        ->UseManualTime()
        ->Unit(benchmark::kMillisecond);
  };
  add("dijkstra", &Cases::dijkstra);
  for (const std::size_t k : {1, 10, 100, 1000})
    add("k" + std::to_string(k), [k](Cases& on, State& state) { return on.routes(state, {.k = k}); });
  add("diverse", [](Cases& on, State& state) { return on.routes(state, {.k = 4, .diverse = true}); });
  if (cases->graph().has_ways()) {
    add("closed", &Cases::closed);
    add("snap", [](Cases& on, State&) { return on.snap(); });
  }
  if (!cases->graph().hierarchies[0].empty())
    add("distances", [](Cases& on, State&) { return on.distances(); });
  add("open", [](Cases& on, State&) { return on.open(Check::checksums); });
  add("open_trusted", [](Cases& on, State&) { return on.open(Check::header); });
  add("json", [](Cases& on, State& state) { return on.format(state, {}); });
  add("json_bare",
      [](Cases& on, State& state) { return on.format(state, {.geometry = false, .ids = false}); });
}

}  // namespace ksp::bench
