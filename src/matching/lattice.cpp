#include "matching/lattice.hpp"

#include <algorithm>
#include <cassert>
#include <limits>

#include "search/trip.hpp"

namespace ksp {
namespace {

/// Where one search stops, which keeps a trace's time linear. It spans some tens of kilometres of town.
constexpr std::size_t kMostLabels = 500'000;
/// Turning round nearer to a junction than this would be a way round its turn restrictions.
constexpr Centimetres kRoomToTurn = 10_m;
constexpr double kNoPenaltyYet = std::numeric_limits<double>::infinity();

Centimetres offset_on(ArcId arc, Centimetres length, const RoadPoint& road) {
  return is_backward(arc) ? length - road.offset : road.offset;
}

}  // namespace

void Lattice::start(const Weights& weights, const MatchModel& model, std::size_t first, Budget& budget) {
  weights_ = &weights;
  model_ = &model;
  budget_ = &budget;
  first_ = first;
  layers_.clear();
  guesses_.clear();
  trails_.clear();
}

bool Lattice::add_layer(std::span<const RoadPoint> roads) {
  roads_ = roads;
  first_guess_ = guesses_.next_id();
  if (!roads.empty()) {
    plane_ = LocalPlane(model_->observations()[observation()].point);
    give_up_at_ = kNoPenaltyYet;
    overestimate_ = -kNoPenaltyYet;
    radius_m_ = 0;
    for (const RoadPoint& road : roads) {
      overestimate_ =
          std::max(overestimate_, road.distance_m - model_->error(observation(), road.distance_m));
      radius_m_ = std::max(radius_m_, road.distance_m);
    }
    labels_.clear();
    queue_.clear();
    settled_.clear();
    // One fix far from any road is an outlier, but two are a road that the map lacks.
    std::size_t off_network = 0;
    for (std::size_t back = 1; back <= std::min(layers_.size(), MatchModel::kMostSkipped + 1); ++back) {
      const std::size_t layer = layers_.size() - back;
      if (layers_[layer].off_network && ++off_network == 2) break;
      set_out_from(layer);
    }
    search();
    if (layers_.size() <= MatchModel::kMostSkipped) begin_here();
  }
  layers_.push_back({{first_guess_, guesses_.next_id()}, roads.empty()});
  return !layers_.back().guesses.empty();
}

void Lattice::begin_here() {
  const double before = model_->skip_at_end(first_, observation());
  for (std::uint32_t i = 0; i < roads_.size(); ++i) {
    const RoadPoint& road = roads_[i];
    for (const ArcId arc : {forward_arc(road.edge), backward_arc(road.edge)}) {
      if (weights_->arc(arc) >= kInfinite) continue;
      offer({.penalty = before + model_->error(observation(), road.distance_m),
             .state = graph_.fresh_state(arc),
             .road = i,
             .offset = offset_on(arc, graph_.length(arc), road),
             .point = road.point},
            kNo<LabelId>);
    }
  }
}

bool Lattice::may_turn_round(const Guess& guess) const {
  const ArcId arc = arc_of(guess);
  if (guess.previous == kNo<GuessId> || guess.offset < kRoomToTurn) return false;
  if (weights_->arc(opposite(arc)) >= kInfinite) return false;
  return guess.offset + kRoomToTurn < graph_.length(arc) ||
         !weights_->has_flag(guess.state, state_flag::kNoUTurn);
}

void Lattice::set_out_from(std::size_t layer) {
  const std::size_t from = first_ + layer;
  if (layers_[layer].guesses.empty() || model_->too_fast(from, observation())) return;
  const double skipping = model_->skip_between(from, observation());
  const auto longest_m = static_cast<float>(model_->longest_m(from, observation()));
  for (const GuessId id : layers_[layer].guesses) {
    const Guess& guess = guesses_[id];
    // As at a stop, a route may leave a destination-only road again once a fix shows it there.
    const Label label{guess.penalty + skipping, 0, longest_m, state_after_stop(*weights_, guess.state), id};
    queue_.emplace(label.penalty + plane_.distance_m(guess.point), labels_.add(label));
  }
}

void Lattice::search() {
  while (!queue_.empty() && labels_.size() < kMostLabels && budget_->settle()) {
    const auto [estimate, id] = queue_.take();
    if (estimate - overestimate_ > give_up_at_) break;
    Label label = labels_[id];
    if (label.parent != kNo<LabelId>) {
      if (!settled_.insert(label.state)) continue;
    } else if (const Guess& source = guesses_[label.source]; !label.turned && may_turn_round(source)) {
      label.turned = true;
      label.state = graph_.fresh_state(opposite(arc_of(source)));
      label.penalty += model_->u_turn();
      queue_.emplace(estimate + model_->u_turn(), labels_.add(label));
    }
    expand(id);
  }
}

void Lattice::expand(LabelId id) {
  const Label label = labels_[id];
  const ArcId arc = graph_.states.arc[label.state];
  const Cost cost = weights_->arc(arc);
  if (cost >= kInfinite) return;
  const Centimetres length = graph_.length(arc);
  const double penalty_per_m = length > 0_m ? model_->drive(length, cost) / metres(length) : 1;
  Centimetres start{};
  if (label.parent == kNo<LabelId>) {
    const Centimetres offset = guesses_[label.source].offset;
    start = label.turned ? length - offset : offset;
  }
  reach_roads(id, arc, start, penalty_per_m);

  const double rest_m = metres(length - start);
  const double left_m = plane_.distance_m(degrees(graph_.shapes.node[graph_.head(arc)]));
  if (label.driven_m + rest_m + left_m - radius_m_ > label.longest_m) return;
  const double at_head = label.penalty + penalty_per_m * rest_m;
  if (at_head + left_m - overestimate_ > give_up_at_) return;
  Label next = label;
  next.driven_m += static_cast<float>(rest_m);
  next.parent = id;
  next.trail = kNo<TrailId>;
  for (const auto transition : range_of(graph_.states.first_transition, label.state)) {
    next.state = graph_.states.transition_head[transition];
    if (settled_.contains(next.state) || !weights_->transition_open(transition)) continue;
    next.penalty = at_head + model_->turn(weights_->turn(transition));
    queue_.emplace(next.penalty + left_m, labels_.add(next));
  }
}

void Lattice::reach_roads(LabelId id, ArcId arc, Centimetres start, double penalty_per_m) {
  for (std::uint32_t i = 0; i < roads_.size(); ++i) {
    const RoadPoint& road = roads_[i];
    if (road.edge != edge_of(arc)) continue;
    const Label& label = labels_[id];
    Guess guess{.state = label.state,
                .road = i,
                .offset = offset_on(arc, graph_.length(arc), road),
                .point = road.point,
                .previous = label.source,
                .turned = label.turned};
    double distance_m = road.distance_m;
    if (guess.offset < start) {
      // A fix that falls behind is an error of a vehicle that has not moved.
      guess.offset = start;
      guess.point = guesses_[label.source].point;
      distance_m = plane_.distance_m(guess.point);
      if (distance_m > model_->radius_m(observation())) continue;
    }
    const double along_m = metres(guess.offset - start);
    guess.driven_m = label.driven_m + static_cast<float>(along_m);
    if (guess.driven_m > label.longest_m) continue;
    guess.penalty = label.penalty + penalty_per_m * along_m + model_->error(observation(), distance_m);
    offer(guess, id);
  }
}

void Lattice::offer(Guess guess, LabelId by) {
  if (guess.penalty > give_up_at_) return;
  const auto layer = std::span(guesses_).subspan(index(first_guess_));
  const auto same = std::ranges::find_if(
      layer, [&](const Guess& other) { return other.state == guess.state && other.road == guess.road; });
  // One that is further along has paid for road that the other has yet to drive.
  const auto handicapped = [](const Guess& any) { return any.penalty - metres(any.offset); };
  if (same != layer.end() && handicapped(*same) <= handicapped(guess)) return;
  give_up_at_ = std::min(give_up_at_, guess.penalty + model_->beam());
  guess.layer = static_cast<std::uint32_t>(layers_.size());
  if (by != kNo<LabelId>) guess.trail = trail_of(by);
  if (same != layer.end()) {
    *same = guess;
  } else {
    guesses_.push_back(guess);
  }
}

Lattice::TrailId Lattice::trail_of(LabelId id) {
  unrecorded_.clear();
  for (; labels_[id].parent != kNo<LabelId> && labels_[id].trail == kNo<TrailId>; id = labels_[id].parent)
    unrecorded_.push_back(id);
  TrailId trail = labels_[id].trail;
  for (; !unrecorded_.empty(); unrecorded_.pop_back()) {
    Label& label = labels_[unrecorded_.back()];
    trail = trails_.add({graph_.states.arc[label.state], trail});
    label.trail = trail;
  }
  return trail;
}

Lattice::GuessId Lattice::best_ending() const {
  assert(!guesses_.empty());
  const std::size_t last = guesses_.back().layer;
  GuessId best{};
  double least = kNoPenaltyYet;
  for (std::size_t layer = last - std::min(last, MatchModel::kMostSkipped); layer <= last; ++layer) {
    const double after = model_->skip_at_end(first_ + layer, first_ + last);
    for (const GuessId id : layers_[layer].guesses) {
      if (guesses_[id].penalty + after >= least) continue;
      least = guesses_[id].penalty + after;
      best = id;
    }
  }
  return best;
}

std::size_t Lattice::rivals_of(const Guess& guess) const {
  std::size_t rivals = 0;
  for (const GuessId id : layers_[guess.layer].guesses) {
    const Guess& other = guesses_[id];
    if (other.state != guess.state && other.penalty < guess.penalty + model_->doubt()) ++rivals;
  }
  return rivals;
}

LikeliestRoute Lattice::likeliest() const {
  std::vector<const Guess*> chain;
  for (GuessId id = best_ending(); id != kNo<GuessId>; id = guesses_[id].previous)
    chain.push_back(&guesses_[id]);
  std::ranges::reverse(chain);

  LikeliestRoute route;
  std::vector<Stretch>& stretches = route.stretches;
  stretches.push_back({arc_of(*chain.front()), chain.front()->offset, chain.front()->offset});
  std::vector<ArcId> entered;
  for (const Guess* guess : chain) {
    if (guess->turned) {
      const Stretch last = stretches.back();
      const Centimetres back = graph_.length(last.arc) - last.to;
      stretches.push_back({opposite(last.arc), back, back, guesses_[guess->previous].point});
    }
    entered.clear();
    for (TrailId trail = guess->trail; trail != kNo<TrailId>; trail = trails_[trail].before)
      entered.push_back(trails_[trail].arc);
    for (; !entered.empty(); entered.pop_back()) {
      stretches.back().to = graph_.length(stretches.back().arc);
      stretches.push_back({entered.back()});
    }
    stretches.back().to = guess->offset;
    route.anchors.push_back({first_ + guess->layer,
                             {stretches.size() - 1, guess->offset, guess->point},
                             guess->driven_m,
                             rivals_of(*guess)});
  }
  return route;
}

}  // namespace ksp
