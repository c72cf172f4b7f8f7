#include "analysis/equilibrium/cheapest_routes.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <utility>

#include "analysis/equilibrium/in_blocks.hpp"
#include "search/trip.hpp"

namespace ksp {
namespace {

constexpr double kNoRouteYet = std::numeric_limits<double>::infinity();
constexpr std::size_t kPairsInBlock = 2048;

/// Whether a route between the two may pass no junction, and so no state.
bool may_be_direct(const Graph& graph, const Place& from, const Place& to) {
  if (from.at_junction()) return from.same_spot(to);
  const ArcId arc = forward_arc(from.edge);
  return to.at_junction() ? to.node == graph.head(arc) || to.node == graph.tail(arc) : to.edge == from.edge;
}

}  // namespace

CheapestRoutes::CheapestRoutes(const LoadedNetwork& network, const Contraction& contraction,
                               const Places& places, std::span<LoadedPair> pairs)
    : network_(network),
      contraction_(contraction),
      places_(places),
      pairs_(pairs),
      origins_(ends_on(Side::from_start)),
      destinations_(ends_on(Side::to_destination)),
      pairs_by_origin_(origins_.places.size(),
                       [&](auto put) {
                         for (std::size_t i = 0; i < pairs.size(); ++i) {
                           if (pairs[i].from != kNo<PlaceId>) put(origins_.position[pairs[i].from], i);
                         }
                       }),
      excess_(pairs.size()) {}

CheapestRoutes::Ends CheapestRoutes::ends_on(Side side) const {
  constexpr std::uint32_t kAbsent = std::numeric_limits<std::uint32_t>::max();
  Ends ends{.position = IdVector<PlaceId, std::uint32_t>(places_.size(), kAbsent)};
  for (const LoadedPair& pair : pairs_) {
    const PlaceId place = side == Side::from_start ? pair.from : pair.to;
    if (place == kNo<PlaceId> || ends.position[place] != kAbsent) continue;
    ends.position[place] = static_cast<std::uint32_t>(ends.places.size());
    ends.places.push_back(place);
    ends.terminals.push_back(end_at(*network_.weights, places_[place], side));
  }
  return ends;
}

std::vector<End> CheapestRoutes::under_load(const Ends& ends, Side side, CostScale scaled) const {
  const Graph& graph = network_.weights->graph();
  const bool starts = side == Side::from_start;
  std::vector<End> loaded = ends.terminals;
  for (std::size_t i = 0; i < loaded.size(); ++i) {
    const Place* place = &places_[ends.places[i]];
    for (Terminal& terminal : loaded[i]) {
      const ArcId arc = terminal.arc;
      if (arc == kNo<ArcId>) continue;
      const double share = share_driven(network_, arc, starts ? place : nullptr, starts ? nullptr : place);
      const Cost turn =
          starts && graph.has_turns() ? network_.turns.between(arc, graph.states.arc[terminal.state]) : 0;
      terminal.cost = scaled(share * network_.loads.cost(arc) + network_.loads.in_units(turn));
    }
  }
  return loaded;
}

double CheapestRoutes::weigh_known_routes(const SolverSettings& settings) {
  const LinkLoads& loads = network_.loads;
  for_each_block(pairs_.size(), kPairsInBlock, settings, [&](std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) {
      prefetch_routes(pairs_.first(end), i);
      LoadedPair& pair = pairs_[i];
      if (pair.routes.size() > 1)
        std::erase_if(pair.routes, [](const LoadedRoute& route) { return route.flow <= 0; });
      double least = kNoRouteYet, excess = 0, flow = 0;
      for (const LoadedRoute& route : pair.routes) {
        const double cost = route.cost(loads);
        if (flow > 0) excess += cost < least ? flow * (least - cost) : route.flow * (cost - least);
        least = std::min(least, cost);
        flow += route.flow;
      }
      pair.least_cost = least;
      excess_[i] = excess;
    }
  });

  double dearest = 0;
  for (const LoadedPair& pair : pairs_)
    dearest = pair.routes.empty() ? dearest : std::max(dearest, pair.least_cost);
  if (!std::isfinite(dearest)) refuse_overflow();
  if (dearest > 0) return 2 * dearest;
  for (const auto arc : loads.arcs()) dearest += loads.cost(arc);
  return dearest > 0 ? dearest : 1;
}

std::pair<Weights, CostScale> CheapestRoutes::weights_under_load(double dearest,
                                                                 const SolverSettings& settings) const {
  const Graph& graph = network_.weights->graph();
  // A shortcut keeps its cost and its upper state in one word, and few cost far more than the dearest route.
  const int state_bits = static_cast<int>(std::bit_width(graph.state_count()));
  constexpr int kUsualBits = 59, kBitsGivenUp = 6;
  for (int bits = kUsualBits - state_bits;; bits -= kBitsGivenUp) {
    const CostScale scaled{.factor = std::ldexp(1 / dearest, bits), .most = dearest};
    Weights weights(graph, Metric::time, figures_under_load(*network_.weights, network_.loads, scaled));
    weights.adopt(contraction_.customise(weights, {.threads = settings.threads == 1 ? 1U : 0U}));
    if (weights.hierarchy_exact() || contraction_.walk().empty() || bits <= kBitsGivenUp)
      return {std::move(weights), scaled};
  }
}

void CheapestRoutes::lower_least_cost(std::size_t pair_number, double cost) {
  LoadedPair& pair = pairs_[pair_number];
  if (!pair.routes.empty()) excess_[pair_number] += pair.demand * (pair.least_cost - cost);
  pair.least_cost = cost;
}

void CheapestRoutes::offer(std::size_t pair_number, const std::vector<ArcId>& arcs) {
  LoadedPair& pair = pairs_[pair_number];
  LoadedRoute route = route_between(network_, places_[pair.from], places_[pair.to], arcs);
  // A route that it has already costs the same to the last bit.
  const double cost = route.cost(network_.loads);
  if (!(cost < pair.least_cost)) return;
  lower_least_cost(pair_number, cost);
  if (pair.routes.empty()) route.flow = pair.demand;
  pair.routes.push_back(std::move(route));
}

TripCosts CheapestRoutes::add_from_origin(std::size_t origin, OneToMany& search, std::size_t lane,
                                          CostScale scaled, double least_saving) {
  const Weights& weights = *network_.weights;
  const Place& from = places_[origins_.places[origin]];
  TripCosts costs;
  std::vector<ArcId> arcs;
  for (const std::size_t i : pairs_by_origin_[origin]) {
    const LoadedPair& pair = pairs_[i];
    if (may_be_direct(weights.graph(), from, places_[pair.to])) {
      for (const Path& path : make_trip(weights, from, places_[pair.to]).direct) offer(i, path.arcs);
    }
    const std::size_t target = destinations_.position[pair.to];
    const Cost found = search.cost(lane, target);
    const double cost = found < kInfinite ? static_cast<double>(found) / scaled.factor : kNoRouteYet;
    if (cost < (1 - least_saving) * pair.least_cost) {
      search.arcs(lane, target, arcs);
      offer(i, arcs);
    } else if (cost < pair.least_cost) {
      lower_least_cost(i, cost);
    }
    if (pair.routes.empty()) continue;
    costs.least += pair.demand * pair.least_cost;
    costs.excess += excess_[i];
  }
  return costs;
}

std::optional<TripCosts> CheapestRoutes::add_to_pairs(const SolverSettings& settings, double least_saving) {
  const auto loaded = weights_under_load(weigh_known_routes(settings), settings);
  const CostScale scaled = loaded.second;
  const Targets targets(loaded.first, Side::from_start,
                        under_load(destinations_, Side::to_destination, scaled));
  const std::vector<End> sources = under_load(origins_, Side::from_start, scaled);

  std::vector<TripCosts> by_origin(sources.size());
  const auto make_worker = [&] {
    return [&, search = make_one_to_many(targets)](std::size_t first, std::size_t end) {
      search->run(std::span(sources).subspan(first, end - first));
      for (std::size_t i = first; i < end; ++i)
        by_origin[i] = add_from_origin(i, *search, i - first, scaled, least_saving);
    };
  };
  if (!work_in_blocks(sources.size(), targets.block_size(), settings, make_worker)) return std::nullopt;

  TripCosts costs;
  for (const TripCosts& more : by_origin) {
    costs.least += more.least;
    costs.excess += more.excess;
  }
  return costs;
}

}  // namespace ksp
