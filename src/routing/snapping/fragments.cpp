#include "routing/snapping/fragments.hpp"

#include <unordered_set>

#include "routing/snapping/snapping.hpp"
#include "search/distances.hpp"

namespace ksp {
namespace {

/// A piece with this many junctions is a network of its own, such as an island's.
constexpr std::size_t kNetworkJunctions = 200;
/// Up to this size a piece may be so full of one-ways that nothing in it reaches far, so it is looked at
/// whole.
constexpr std::size_t kMostJunctionsSeenWhole = 600;

bool reaches_far(const Weights& weights, const Place& place, Side side) {
  std::vector<StateId> reached;
  std::unordered_set<StateId> seen;
  const auto visit = [&](const auto& transition) {
    if (seen.insert(transition.state).second) reached.push_back(transition.state);
  };
  const Trip ends{origins_at(weights, place), goals_at(weights, place)};
  std::ranges::for_each(seeds_of(ends, side), visit);
  const std::size_t enough = kNetworkJunctions * (weights.graph().has_turns() ? 2 : 1);
  for (std::size_t i = 0; i < reached.size() && reached.size() < enough; ++i) {
    if (side == Side::from_start)
      weights.for_each_out(reached[i], visit);
    else
      weights.for_each_in(reached[i], visit);
  }
  return reached.size() >= enough;
}

}  // namespace

Fragments::Fragments(const Weights& weights, std::span<const Waypoint> points, const Options& options,
                     std::vector<Place>& places, Budget& budget, Roles roles)
    : weights_(weights), points_(points), options_(options), places_(places), budget_(budget), roles_(roles) {
  for (std::size_t i = 0; i < places.size(); ++i) {
    connectedness_.push_back(connectedness_of(places[i], i));
    settled_.push_back(connectedness_[i] == kOnNetwork || !std::holds_alternative<LatLon>(points[i].where));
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
  if (reached.size() < kMostJunctionsSeenWhole) piece->whole.emplace(weights_, reached);
  for (const NodeId node : reached) pieces_.try_emplace(node, piece);
  return piece.get();
}

Fragments::Connectedness Fragments::connectedness_of(const Place& place, std::size_t point) {
  const ConnectedPiece* piece = piece_of(place);
  if (piece == nullptr) return 0;
  const auto is_free = [&](Side side) {
    return piece->whole ? piece->whole->joins_core(weights_, place, side)
                        : reaches_far(weights_, place, side);
  };
  const bool in_order = roles_ == Roles::start_to_destination;
  const bool free = ((in_order && point + 1 == points_.size()) || is_free(Side::from_start)) &&
                    ((in_order && point == 0) || is_free(Side::to_destination));
  if (piece->length == kTrapped) return free ? kOnNetwork : kTrapped;
  return free ? piece->length : piece->length / 2;
}

bool Fragments::move(std::size_t point, Connectedness least) {
  NearbyPlaces nearby(weights_, points_[point], options_, &budget_);
  constexpr std::uint64_t kStepsToJudgePlace = 64;
  while (const auto place = nearby.next()) {
    budget_.spend(kStepsToJudgePlace);
    if (const Connectedness found = connectedness_of(*place, point); found >= least) {
      places_[point] = *place;
      connectedness_[point] = found;
      settled_[point] = found == kOnNetwork;
      return true;
    }
  }
  settled_[point] = true;
  return false;
}

bool Fragments::move_one() {
  for (;;) {
    std::optional<std::size_t> smallest;
    for (std::size_t i = 0; i < places_.size(); ++i) {
      if (!settled_[i] && (!smallest || connectedness_[i] < connectedness_[*smallest])) smallest = i;
    }
    if (!smallest) return false;
    if (move(*smallest, std::max<Connectedness>(2 * connectedness_[*smallest], 1))) return true;
  }
}

void Fragments::join_network() {
  if (std::ranges::count(connectedness_, kOnNetwork) == 0) return;
  for (std::size_t i = 0; i < places_.size(); ++i) {
    if (!settled_[i]) move(i, kOnNetwork);
  }
}

}  // namespace ksp
