#include "analysis/equilibrium/equilibrium.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "analysis/equilibrium/user_equilibrium.hpp"
#include "analysis/roads.hpp"
#include "inputs/capacities_file.hpp"

namespace ksp {
namespace {

constexpr std::size_t kPairsBetweenInterrupts = 4096;

void check_range(std::string_view name, double value, double least, double most) {
  if (!(value >= least && value <= most))
    throw UsageError(fmt::format("{} must be from {} to {}, not {}", name, least, most, value));
}

void check_equilibrium(const Planner& planner, const EquilibriumSettings& settings) {
  check_range("gap", settings.gap, limits::kLeastGap, 1);
  check_range("max-iterations", static_cast<double>(settings.max_iterations), 1, limits::kIterations);
  check_range("toll-weight", settings.toll_weight, 0, limits::kCostWeight);
  check_range("distance-weight", settings.distance_weight, 0, limits::kCostWeight);
  if (planner.weights()->metric() != Metric::time)
    throw UsageError(
        "an equilibrium is of times, as lengths do not rise with flow; distance-weight adds length to the "
        "cost");
  if (planner.has_stops()) throw UsageError("an equilibrium is of trips without stops; leave out via");
  if (planner.options().heading) throw UsageError("an equilibrium has no one start; leave out heading");
}

/// Once it has said true, it goes on saying so.
Interrupt lasting(const Interrupt& interrupt) {
  if (!interrupt) return [] { return false; };
  return [interrupt, stopped = std::make_shared<bool>(false)] { return *stopped = *stopped || interrupt(); };
}

Loading::Equilibrium figures_of(const EquilibriumRun& run, double wanted_gap) {
  const LinkLoads& loads = run.network.loads;
  double objective = 0;
  for (const auto arc : loads.arcs()) objective += loads.integral(arc);
  for (const LoadedPair& pair : run.pairs) {
    for (const LoadedRoute& route : pair.routes) objective += route.flow * loads.in_units(route.turns);
  }
  return {run.reached.gap, static_cast<double>(run.reached.iterations), objective,
          run.reached.gap <= wanted_gap};
}

}  // namespace

Equilibrium::Equilibrium(Planner planner, const FlowSettings& settings)
    : Flows(std::move(planner), settings), settings_(settings.equilibrium.value()) {
  check_equilibrium(request(), settings_);
  if (!is_stochastic() && (settings.theta || settings.beta != 1 || !settings.utility.empty()))
    throw UsageError(
        "at the user equilibrium every trip takes a cheapest route; theta, beta and utility need choice-set "
        "too");

  std::vector<std::string> found;
  CapacitySettings capacities{.factor = settings_.capacity_factor};
  if (const auto& file = settings_.capacities)
    capacities.overrides =
        parse_capacities(file->contents, file->name.empty() ? "capacities" : file->name, found);
  const auto add_run = [&](const std::shared_ptr<const Weights>& weights) {
    const CostWeights cost_weights{settings_.toll_weight, settings_.distance_weight};
    EquilibriumRun run{{weights, TurnTimes(*weights),
                        LinkLoads(*weights, link_supplies(*weights, capacities, found), cost_weights)}};
    if (is_stochastic()) run.theta = deterrence_on(run.network);
    empty_runs_.push_back(std::move(run));
  };
  add_run(request().weights());
  if (unchanged() != nullptr) add_run(unchanged()->weights());

  const LinkLoads& loads = empty_runs_.front().network.loads;
  const auto warn_if_idle = [&](double weight, double LinkSupply::* figure, std::string_view flag,
                                std::string_view what) {
    for (const auto arc : loads.arcs()) {
      if (weight == 0 || loads.supply(arc).*figure != 0) return;
    }
    found.push_back(fmt::format("{} has no effect: no link has a {}", flag, what));
  };
  warn_if_idle(settings_.toll_weight, &LinkSupply::toll, "toll-weight", "toll");
  warn_if_idle(settings_.distance_weight, &LinkSupply::length, "distance-weight", "length");
  for (std::string& warning : found) add_warning(std::move(warning));
}

Deterrence Equilibrium::deterrence_on(const LoadedNetwork& network) const {
  const Graph& graph = request().graph();
  Deterrence theta(graph.arc_count());
  for (const auto arc : theta.ids()) {
    if (network.loads.supply(arc).capacity == 0) continue;
    theta[arc] = -utility().per_cost() - utility().per_second(graph, arc) * seconds_per_unit(network, arc);
    if (theta[arc] < 0) {
      throw UsageError(
          fmt::format("utility: at equilibrium a delay must not attract trips, as it would on {} {}",
                      road_word(graph), road_label(graph, arc)));
    }
  }
  return theta;
}

Analysed Equilibrium::locate_pairs(const DemandSource& demand, const SolverSettings& solving,
                                   Study& study) const {
  while (auto entry = demand()) {
    check_demand(entry->pair);
    study.demand.add(std::move(entry->pair));
    if (study.demand.size() % kPairsBetweenInterrupts == 0 && solving.interrupt()) return {.finished = false};
  }
  auto located = study.demand.locate(first_planner().without_blocked_routes(), study.places, solving);
  if (!located) return {.finished = false};
  for (EquilibriumRun& run : study.runs) {
    run.pairs = located->pairs;
    run.failures = located->failures;
  }
  return {.warnings = std::move(located->warnings)};
}

void Equilibrium::add_choice_set(const Answer& answer, const RouteChoice& choice, double demand,
                                 Places& places, EquilibriumRun& run) const {
  LoadedPair& pair = run.pairs.emplace_back(LoadedPair{.demand = demand});
  if (answer.routes.empty()) {
    run.failures[run.pairs.size() - 1] = answer;
    return;
  }
  pair.from = places.add(answer.places.front());
  pair.to = places.add(answer.places.back());
  pair.routes.reserve(answer.routes.size());
  for (std::size_t i = 0; i < answer.routes.size(); ++i) {
    const Route& route = answer.routes[i];
    LoadedRoute loaded =
        route_between(run.network, places[pair.from], places[pair.to], route.legs.front().arcs);
    // The weights of toll and length, and the digits that the graph's own costs lack.
    const double further_cost = loaded.cost(run.network.loads) - answer.weights->in_units(route.cost);
    loaded.free_utility = choice.utilities[i] + utility().per_cost() * further_cost;
    loaded.path_size = route.path_size;
    pair.routes.push_back(std::move(loaded));
  }
}

Analysed Equilibrium::draw_choice_sets(const DemandSource& demand, const RunSettings& settings,
                                       Study& study) const {
  const auto keep = [&](const PairResult& result, double /*share_read*/) {
    study.demand.add(result.pair);
    add_choice_set(result.answer, result.choice, result.pair.demand, study.places, study.runs.front());
    if (study.runs.size() > 1)
      add_choice_set(result.unchanged_answer, result.unchanged, result.pair.demand, study.places,
                     study.runs.back());
  };
  // Not Flows::run(), as nothing is loaded yet.
  // NOLINTNEXTLINE(bugprone-parent-virtual-call)
  return Analysis::run(demand,
                       {.threads = settings.threads, .interrupt = settings.interrupt, .on_pair = keep});
}

bool Equilibrium::solve(Study& study, const RunSettings& settings, SolverSettings solving) const {
  std::optional<Contraction> contraction;
  if (!is_stochastic()) contraction.emplace(request().graph());
  for (EquilibriumRun& run : study.runs) {
    solving.on_iteration = [&](const Convergence& reached) {
      if (settings.on_iteration)
        settings.on_iteration({reached.iterations, reached.gap, &run != study.runs.data()});
    };
    const auto reached =
        contraction ? find_user_equilibrium(run.pairs, study.places, *contraction, run.network, solving)
                    : find_stochastic_equilibrium(run.pairs, run.theta, run.network.loads, solving);
    if (!reached) return false;
    run.reached = *reached;
  }
  return true;
}

bool Equilibrium::tell_pairs(const Study& study, const std::vector<SettledRun>& settled,
                             const RunSettings& settings, Analysed& done) const {
  const std::vector<LoadedPair>& pairs = study.runs.front().pairs;
  Sums sums;
  UnroutedPairs unrouted;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (i % kPairsBetweenInterrupts == 0 && settings.interrupt()) return false;
    const bool routed = !pairs[i].routes.empty();
    count_pair(pairs[i].demand, routed, [&](Total total, Volume volume) { add_volume(sums[total], volume); });
    const Volume selected = selects() ? volume_of(settled.front().selected_flow(i)) : 0;
    sums[Total::selected_pairs] += selected > 0 ? 1 : 0;
    sums[Total::selected_demand] += selected;
    if (routed && !settings.on_pair) continue;

    PairResult result{study.demand.pair(i)};
    std::tie(result.answer, result.choice) = settled.front().outcome(i);
    result.unchanged = settled.size() > 1 ? settled.back().outcome(i).second : earlier_choice(result.pair);
    if (settings.reads_routes) request().add_overlaps(result.answer);
    unrouted.add(result);
    if (settings.on_pair)
      settings.on_pair(result, static_cast<double>(i + 1) / static_cast<double>(pairs.size()));
  }
  done.sums = sums;
  // Drawing the choice sets has warned of them already.
  if (!is_stochastic()) unrouted.warn(sums, done.warnings);
  return true;
}

Analysed Equilibrium::load(const DemandSource& demand, const RunSettings& given, FlowDetails& details) const {
  RunSettings settings = given;
  settings.interrupt = lasting(given.interrupt);
  const SolverSettings solving{settings_.gap, settings_.max_iterations, settings.threads, settings.interrupt};
  Study study{.runs = empty_runs_};
  Analysed done =
      is_stochastic() ? draw_choice_sets(demand, settings, study) : locate_pairs(demand, solving, study);
  if (!done.finished || !solve(study, settings, solving)) return {.finished = false};

  std::vector<SettledRun> settled;
  settled.reserve(study.runs.size());
  for (const EquilibriumRun& run : study.runs) settled.emplace_back(run, study.places, selected_arcs());
  if (!tell_pairs(study, settled, settings, done)) return {.finished = false};
  for (std::size_t i = 0; i < settled.size(); ++i) {
    const Loading::Equilibrium reached = figures_of(study.runs[i], settings_.gap);
    details.loadings.push_back(settled[i].loading(settings_.capacity_factor));
    details.loadings.back().equilibrium = reached;
    if (reached.converged) continue;
    done.warnings.push_back(
        fmt::format("the flows{} are not at equilibrium: after {} iteration{} the gap is {:.2g}, not {:g}; "
                    "raise max-iterations",
                    i > 0 ? " on the unchanged map" : "", reached.iterations,
                    reached.iterations == 1 ? "" : "s", reached.gap, settings_.gap));
  }
  return done;
}

std::unique_ptr<const Flows> make_flows(Planner planner, const FlowSettings& settings) {
  if (settings.equilibrium) return std::make_unique<const Equilibrium>(std::move(planner), settings);
  return std::make_unique<const Flows>(std::move(planner), settings);
}

}  // namespace ksp
