#include "ranking/textbook/deviations.hpp"

namespace ksp {
namespace {

/// What storing a candidate counts as in the budget, beside its states.
constexpr std::uint64_t kStepsPerHeapEntry = 96;

/// How many states the spur path ends with that the path ends with too. Its first never counts.
std::size_t common_ending(const CurrentPath& path, std::size_t position, const SpurPath& spur) {
  const auto transitions = path.transitions();
  const std::size_t after_position = std::max(transitions.size() - position, std::size_t{1});
  const std::size_t most = std::min(spur.states.size(), after_position) - 1;
  std::size_t common = 0;
  while (common < most && spur.states.rbegin()[common] == transitions.rbegin()[common].state) ++common;
  return common;
}

}  // namespace

Deviations::Deviations(const Task& task, const CurrentPath& path, Recorder& recorder, std::size_t expected)
    : budget_(task.budget), path_(path), recorder_(recorder), expected_(expected) {
  // Under turn restrictions a few candidates prove to have needless loops.
  if (task.weights.graph().has_turns()) expected_ += expected / 8 + 1;
}

Cost Deviations::ceiling() const {
  if (cheapest_.size() < expected_ || recorder_.is_recording()) return kInfinite;
  const auto [cost, parent] = cheapest_.top();
  return parent < path_.branch() ? cost : cost + 1;
}

void Deviations::make_room_for(Cost cost) {
  if (ceiling() <= cost) expected_ *= 2;
}

void Deviations::begin(Cost floor) {
  floor_ = floor;
  found_.clear();
}

Cost Deviations::limit(std::size_t position) const {
  const Cost whole = ceiling();
  return whole == kInfinite ? whole : whole - std::min(whole, path_.root_cost(position));
}

void Deviations::add(std::size_t position, const SpurPath& spur) {
  if (budget_.spent()) return;
  if (recorder_.is_recording()) recorder_.add(path_, position, spur);
  const Cost cost = path_.root_cost(position) + spur.cost;
  if (cost < floor_ || cost >= ceiling()) return;

  const std::size_t rejoined = common_ending(path_, position, spur);
  const auto detour = std::span(spur.states).first(spur.states.size() - rejoined);
  found_.push_back({.cost = cost,
                    .parent = path_.branch(),
                    .position = static_cast<std::uint32_t>(position),
                    .detour_size = static_cast<std::uint32_t>(detour.size()),
                    .rejoined = static_cast<std::uint32_t>(rejoined),
                    .first_state = detours_.size(),
                    .exit = spur.exit});
  detours_.insert(detours_.end(), detour.begin(), detour.end());
  budget_.spend(kStepsPerHeapEntry + kStepsPerStoredState * detour.size());

  cheapest_.emplace(cost, path_.branch());
  if (cheapest_.size() > expected_) cheapest_.pop();
}

std::span<const Candidate> Deviations::end() {
  const Cost too_dear = std::max(ceiling(), floor_);
  std::erase_if(found_, [&](const Candidate& candidate) { return candidate.cost >= too_dear; });
  if (too_dear < kInfinite) found_.push_back(Candidate::put_off(path_.branch(), too_dear));
  return found_;
}

}  // namespace ksp
