#include "ranking/exact/postponed.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace ksp {
namespace {

/// Each attempt at a spur may settle four times as many states as the one before, which bounds the repeated
/// work.
constexpr std::size_t kFirstAttemptSteps = 4;
constexpr std::size_t kStepsForLeastAdded = 12;
/// A search that settles this many states is followed by as much work on the bounds of its root.
constexpr std::size_t kStepsOfLongSearch = 128;
/// A search looks past its candidate's bound by at most that bound's excess over the best walk, over this.
constexpr Cost kLookAheadDivisor = 4;
/// What storing a candidate, and each arc of a path, count as in the budget. This bounds a query's memory.
constexpr std::uint64_t kStepsPerCandidate = 8, kArcsPerStep = 8;

}  // namespace

PostponedDeviations::PostponedDeviations(const Graph& graph)
    : graph_(&graph), tree_(graph), root_(graph), spur_(graph.state_count()) {}

void PostponedDeviations::start(const Weights& weights, const Trip& trip, Distances& distances,
                                Budget& budget, Cost ceiling) {
  weights_ = &weights;
  trip_ = &trip;
  budget_ = &budget;
  ceiling_ = ceiling;
  tree_.start(weights, trip, distances);
  spur_.start(weights, trip, tree_, root_, budget);
  runs_.clear();
  branches_.clear();
  sidetracks_.start(tree_, runs_);
  least_added_.clear();
  detours_.clear();
  queue_.clear();
  unexplored_.reset();
  best_ = kInfinite;
  for (const OriginId origin : trip.origins.ids()) {
    const VertexId vertex = TightTree::vertex_of(origin);
    const RunId run = runs_.add({vertex, vertex, kNo<MoveId>});
    const IdRange<RunId> runs{run, after(run)};
    const Branch branch{.runs = runs,
                        .first_of_spur = run,
                        .base = tree_.origin_distance(origin),
                        .sidetracks = sidetracks_.add({.runs = runs, .length = 1})};
    best_ = std::min(best_, branch.base);
    queue_first_sidetrack(branches_.add(branch));
  }
}

Cost PostponedDeviations::reach_of(Cost bound) const { return bound + (bound - best_) / kLookAheadDivisor; }

/// The reach of every bound below the ceiling is below the horizon.
void PostponedDeviations::stop_short_of(Cost horizon) {
  if (horizon == kInfinite) return;
  const Cost excess = horizon - std::min(horizon, best_);
  ceiling_ = std::min(ceiling_, horizon - excess / (kLookAheadDivisor + 1));
}

std::optional<PostponedDeviations::Candidate> PostponedDeviations::candidate_of(BranchId id,
                                                                                std::uint32_t rank) {
  const Branch& branch = branches_[id];
  const auto sidetrack = sidetracks_.at(branch.sidetracks, rank);
  if (!sidetrack) return std::nullopt;
  return Candidate{branch.base + sidetrack->extra, Candidate::Kind::sidetrack, 0, id, rank};
}

void PostponedDeviations::queue_first_sidetrack(BranchId id) {
  if (const auto first = candidate_of(id, 0)) queue_.push(*first);
}

/// A sidetrack that is taken for the first time leaves its place to the next of its branch.
PostponedDeviations::Candidate PostponedDeviations::take_candidate() {
  const Candidate least = queue_.top();
  const bool first_time = least.kind == Candidate::Kind::sidetrack && least.postponements == 0;
  if (const auto following = first_time ? candidate_of(least.branch, least.rank + 1) : std::nullopt) {
    queue_.replace_top(*following);
  } else {
    queue_.pop();
  }
  return least;
}

/// Lengthens the root, which must be a beginning of the branch, to `length` positions.
void PostponedDeviations::extend_root(const Branch& branch, std::size_t length) {
  std::size_t position = 0;
  for (const Run& run : runs_of(branch)) {
    const std::size_t from = root_.size();
    const std::size_t to = std::min(position + run.size(), length);
    if (from < to) {
      const VertexId v = after(run.first, from - position);
      root_.append({&tree_.states[v], to - from}, {&tree_.junctions[v], to - from});
    }
    position += run.size();
    if (position >= length) break;
  }
  assert(root_.size() == length);
}

/// Appends the runs of the parent's first `length` positions, the last of which then leaves by `exit`.
void PostponedDeviations::copy_root_runs(const Branch& parent, Position length, MoveId exit) {
  Position left = length - 1;
  for (const RunId id : parent.runs) {
    const Run run = runs_[id];
    if (left < run.size()) return runs_.push_back({run.first, after(run.first, left), exit});
    runs_.push_back(run);
    left -= run.size();
  }
  assert(false && "a sidetrack lies on its branch");
}

/// Completes the root, which is the runs from `first_run` on, by the tree's path from `first`, if that
/// plainly keeps clear of it. Nearly every spur does, and then takes no pass over the path.
bool PostponedDeviations::follow_tree(RunId first_run, StateId first, bool root_simple) {
  const std::size_t root_end = runs_.size();
  const std::size_t known_simple = root_simple ? root_end - index(first_run) : 0;
  if (tree_.append_path(tree_.vertex(first), runs_) &&
      tree_.surely_simple(std::span(runs_).subspan(index(first_run)), known_simple) && budget_->settle())
    return true;
  runs_.resize(root_end);
  return false;
}

std::optional<Cost> PostponedDeviations::known_least_added(MoveId move, Cost base, Cost bound) const {
  if (index(move) >= least_added_.size()) return std::nullopt;
  const LeastAdded& known = least_added_[move];
  if (known.base > base || (known.cut_short && base + known.extra <= bound)) return std::nullopt;
  return known.extra;
}

/// Every root closes at least what its last vertex closes, so one short search serves them all.
Cost PostponedDeviations::seek_least_added(VertexId vertex, MoveId move, Cost base, Cost bound) {
  if (tree_.states[vertex] == kNo<StateId>) return 0;
  const Origin nowhere{.junction = tree_.junctions[vertex], .weights = trip_->origins.front().weights};
  root_.start(nowhere);
  root_.append(tree_.states[vertex]);
  const std::size_t run_count = runs_.size();
  const Cost reach = reach_of(bound) - base;
  const auto spur = spur_.search(tree_.moves[move].state, {0, kStepsForLeastAdded, reach}, runs_);
  runs_.resize(run_count);
  const Cost extra = spur.outcome == SpurSearch::Outcome::none ? kInfinite : spur.extra;
  if (least_added_.size() < tree_.moves.size()) least_added_.resize(tree_.moves.size());
  least_added_[move] = {base, extra, extra > reach};
  return extra;
}

DetourBounds* PostponedDeviations::detours_for(BranchId id, Position length) {
  if (detours_.empty()) return nullptr;
  DetourBounds* best = nullptr;
  for (; id != kNo<BranchId> && best == nullptr; id = branches_[id].parent) {
    for (DetoursId own = branches_[id].detours; own != kNo<DetoursId>; own = detours_[own].earlier) {
      DetourBounds& bounds = detours_[own].bounds;
      if (bounds.root_length() <= length && (best == nullptr || bounds.root_length() > best->root_length()))
        best = &bounds;
    }
    length = branches_[id].root_length;
  }
  return best;
}

/// Bounds that already reach as far as the search did cannot help it. Then a later part of the root is in the
/// way.
void PostponedDeviations::improve_detours(BranchId id, DetourBounds* used, StateId first,
                                          const SpurSearch::Result& spur) {
  const Cost searched = tree_.distance(first) + spur.settled_extra;
  if (used == nullptr || (used->radius() >= searched && used->root_length() < root_.size())) {
    branches_[id].detours = detours_.add({{*trip_, root_.size()}, branches_[id].detours});
    used = &detours_.back().bounds;
  }
  used->grow(spur.settled, *weights_, *trip_, root_, *budget_);
}

bool PostponedDeviations::resolve(Candidate& candidate) {
  const Branch parent = branches_[candidate.branch];
  const Sidetrack sidetrack = *sidetracks_.at(parent.sidetracks, candidate.rank);
  const Cost base = parent.base + sidetrack.extra;
  const Position length = parent.root_length + sidetrack.position + 1;
  budget_->spend(kStepsPerCandidate + length / (8 * kArcsPerStep));

  const RunId first_run = runs_.next_id();
  const StateId first = tree_.moves[sidetrack.move].state;
  const std::optional<Cost> known = known_least_added(sidetrack.move, base, candidate.bound);
  DetourBounds* const detours = detours_for(candidate.branch, length);
  const Cost surplus = spur_.surplus(first, detours);
  Cost least = std::max(known.value_or(0), surplus);
  if (base + least <= candidate.bound) copy_root_runs(parent, length, sidetrack.move);
  const RunId first_of_spur = runs_.next_id();
  const bool simple =
      candidate.postponements == 0 && least == 0 && follow_tree(first_run, first, parent.simple);
  if (!simple && !known && surplus == 0)
    least = seek_least_added(runs_.back().last, sidetrack.move, base, candidate.bound);

  SpurSearch::Result spur{SpurSearch::Outcome::none};
  if (simple) {
    spur.outcome = SpurSearch::Outcome::found;
  } else if (base + least > candidate.bound) {
    spur = {SpurSearch::Outcome::postponed, least};
  } else {
    root_.start(trip_->origins[origin_of(parent)]);
    extend_root(parent, length);
    if (root_.allows(tree_.junctions[runs_.back().last], first, length - 1)) {
      const Cost rival = std::clamp(least_bound(), candidate.bound, ceiling_ - 1);
      const std::size_t steps = kFirstAttemptSteps << std::min(2 * candidate.postponements, 40);
      spur = spur_.search(first, {rival - base, steps, reach_of(candidate.bound) - base}, runs_, detours);
      if (spur.settled >= kStepsOfLongSearch) improve_detours(candidate.branch, detours, first, spur);
    }
  }
  candidate.bound = std::max(candidate.bound, base + spur.extra);
  if (spur.outcome == SpurSearch::Outcome::none || candidate.bound >= kInfinite) {
    runs_.resize(index(first_run));
    return false;
  }
  if (spur.outcome == SpurSearch::Outcome::postponed) {
    runs_.resize(index(first_run));
    ++candidate.postponements;
  } else {
    assert(candidate.bound == base + spur.extra && "no earlier bound overshot the true cost");
    candidate.kind = Candidate::Kind::found_path;
    candidate.postponements = 0;
    candidate.branch = branches_.add({.runs = {first_run, runs_.next_id()},
                                      .first_of_spur = first_of_spur,
                                      .root_length = length,
                                      .base = base,
                                      .simple = simple,
                                      .parent = candidate.branch});
    budget_->spend(places_between(first_run, runs_.next_id()) / 2);
    if (candidate.bound <= least_bound() && candidate.bound < ceiling_) return true;
  }
  queue_.push(candidate);
  return false;
}

/// Those of the branch's spur, before position `end` of the whole path.
void PostponedDeviations::list_sidetracks(Branch& branch, Position end) {
  const Run& end_of_root = runs_[id_before(branch.first_of_spur)];
  const SidetrackLists::Spur spur{{branch.first_of_spur, branch.runs.last},
                                  tree_.states[end_of_root.last],
                                  end - std::min(end, branch.root_length)};
  branch.sidetracks =
      branch.simple ? sidetracks_.add_or_share(spur, end_of_root.exit) : sidetracks_.add(spur);
}

/// Nothing when the path has a needless loop. Paths that leave it before the loop is certain are still
/// sought.
std::optional<Path> PostponedDeviations::accept(const Candidate& candidate, bool root_loaded) {
  Branch& branch = branches_[candidate.branch];
  const auto runs = runs_of(branch);
  assert(tree_.is_goal(runs.back().last));
  Path path{origin_of(branch), tree_.states[runs.back().last], candidate.bound};
  Position positions = 0;
  for (const Run& run : runs) positions += run.size();
  budget_->spend(positions / kArcsPerStep);
  unexplored_ = candidate.branch;
  if (graph_->has_turns() && !branch.simple) {
    if (!root_loaded) root_.start(trip_->origins[path.origin]);
    extend_root(branch, positions - 1);
    if (const auto needless = root_.first_needless(path.last); needless != Root::kNowhere) {
      list_sidetracks(branch, static_cast<Position>(needless));
      return std::nullopt;
    }
  }
  list_sidetracks(branch, positions);
  path.arcs.reserve(positions);
  for (const Run& run : runs) {
    path.arcs.insert(path.arcs.end(), &tree_.arcs[run.first], &tree_.arcs[run.last]);
    const ArcId exit = run.exit == kNo<MoveId> ? tree_.arcs[run.last] : tree_.moves[run.exit].arc;
    if (exit != kNo<ArcId>) path.arcs.push_back(exit);
  }
  return path;
}

std::optional<Path> PostponedDeviations::next() {
  while (!budget_->spent()) {
    if (const auto branch = std::exchange(unexplored_, std::nullopt)) queue_first_sidetrack(*branch);
    if (least_bound() >= ceiling_) break;
    Candidate candidate = take_candidate();
    const bool searched_now = candidate.kind == Candidate::Kind::sidetrack;
    if (searched_now && !resolve(candidate)) continue;
    if (auto path = accept(candidate, searched_now)) return path;
  }
  return std::nullopt;
}

}  // namespace ksp
