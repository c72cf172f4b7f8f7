#include "routing/snapping/fragments.hpp"

#include <unordered_set>

#include "routing/snapping/snapping.hpp"
#include "search/distances.hpp"
#include "search/far_reach.hpp"

namespace ksp {
namespace {

/// Up to this size a piece may be so full of one-ways that nothing in it reaches far, so it is looked at
/// whole.
constexpr std::size_t kMostJunctionsSeenWhole = 600;

}  // namespace

Fragments::Fragments(const Weights& weights, std::span<const Waypoint> points, const Options& options,
                     std::vector<Place>& places, Budget& budget)
    : weights_(weights), points_(points), options_(options), places_(places), budget_(budget) {
  for (std::size_t i = 0; i < places.size(); ++i) {
    connectedness_.push_back(connectedness_of(places[i]));
    const bool is_fixed = points[i].pinned || !std::holds_alternative<LatLon>(points[i].where);
    settled_.push_back(is_fixed || connectedness_[i] == kOnNetwork);
  }
}

const Fragments::ConnectedPiece* Fragments::piece_of(const Place& place) {
  const Graph& graph = weights_.graph();
  if (!graph.has_coordinates()) return nullptr;
  const auto passable = [&](ArcId arc) {
    return weights_.arc(arc) < kInfinite || weights_.arc(opposite(arc)) < kInfinite;
  };
  NodeId start = place.node;
  if (!place.at_junction()) {
    // On a road that is partly closed, the piece is the one at the end that the place is still joined to.
    const ArcId arc = forward_arc(place.edge);
    const Centimetres length = graph.length(arc);
    const auto joined = [&](ArcId towards, Centimetres from) {
      return weights_.part(towards, from, length).cost < kInfinite ||
             weights_.part(opposite(towards), 0_m, length - from).cost < kInfinite;
    };
    if (joined(arc, place.offset)) {
      start = graph.head(arc);
    } else if (joined(opposite(arc), length - place.offset)) {
      start = graph.tail(arc);
    } else {
      return nullptr;
    }
  }
  if (const auto known = pieces_.find(start); known != pieces_.end()) return known->second.get();
  std::vector<NodeId> reached{start};
  std::unordered_set<NodeId> seen{start};
  Connectedness length = 0;
  for (std::size_t i = 0; i < reached.size() && reached.size() < kMostJunctionsSeenWhole; ++i) {
    graph.for_each_arc(reached[i], [&](ArcId arc) {
      if (!passable(arc)) return;
      if (!is_backward(arc)) length += graph.length(arc).count();
      if (seen.insert(graph.head(arc)).second) reached.push_back(graph.head(arc));
    });
  }
  const auto piece = std::make_shared<ConnectedPiece>();
  piece->length = reached.size() >= kNetworkJunctions ? kTrapped : length;
  piece->least_junction = std::ranges::min(reached);
  if (reached.size() < kMostJunctionsSeenWhole) piece->whole.emplace(weights_, reached);
  for (const NodeId node : reached) pieces_.try_emplace(node, piece);
  return piece.get();
}

/// Without a piece that is seen whole, the route must come from far and go far.
bool Fragments::is_passable(const Place& place, const ConnectedPiece* piece) const {
  const auto is_free = [&](std::span<const Seed> seeds, Side side) {
    return piece != nullptr && piece->whole ? piece->whole->joins_core(seeds, side)
                                            : reaches_far(weights_, seeds, side);
  };
  const std::vector<Goal> goals = goals_at(weights_, place);
  if (goals.empty()) return is_free({}, Side::to_destination);
  return std::ranges::any_of(goals, [&](const Goal& goal) {
    const Seed arrival{goal.state, goal.cost};
    const Trip onward{origins_at(weights_, place, weights_.graph().has_turns() ? goal.state : kNo<StateId>)};
    return is_free({&arrival, 1}, Side::to_destination) &&
           is_free(seeds_of(onward, Side::from_start), Side::from_start);
  });
}

Fragments::Connectedness Fragments::connectedness_of(const Place& place) {
  if (is_passable(place, nullptr)) return kOnNetwork;
  const ConnectedPiece* piece = piece_of(place);
  if (piece == nullptr) return 0;
  const bool passable = piece->whole && is_passable(place, piece);
  if (piece->length == kTrapped) return passable ? kOnNetwork : kTrapped;
  return passable ? piece->length : piece->length / 2;
}

NodeId Fragments::small_piece(std::size_t point) {
  if (connectedness_[point] >= kTrapped) return kNo<NodeId>;
  const ConnectedPiece* piece = piece_of(places_[point]);
  if (piece != nullptr) return piece->least_junction;
  const Place& place = places_[point];
  return place.at_junction() ? place.node : weights_.graph().tail(forward_arc(place.edge));
}

bool Fragments::move(std::size_t point) {
  constexpr std::uint64_t kStepsToJudgePlace = 64;
  const Connectedness least = std::max<Connectedness>(2 * connectedness_[point], 1);
  std::optional<Place> best;
  NearbyPlaces nearby(weights_, points_[point], options_, &budget_);
  while (const auto place = nearby.next()) {
    const bool suits = !points_[point].is_zone || suits_a_zone(weights_.graph(), *place);
    if (best && !suits) continue;
    budget_.spend(kStepsToJudgePlace);
    const Connectedness found = connectedness_of(*place);
    if (found < least || (found != kOnNetwork && !is_passable(*place, piece_of(*place)))) continue;
    best = place;
    if (suits) break;
  }
  if (best) {
    places_[point] = *best;
    connectedness_[point] = connectedness_of(*best);
  }
  settled_[point] = !best || connectedness_[point] == kOnNetwork;
  return best.has_value();
}

bool Fragments::move_one() {
  for (;;) {
    std::optional<std::size_t> smallest;
    for (std::size_t i = 0; i < places_.size(); ++i) {
      if (!settled_[i] && (!smallest || connectedness_[i] < connectedness_[*smallest])) smallest = i;
    }
    if (!smallest) return false;
    if (move(*smallest)) return true;
  }
}

}  // namespace ksp
