#include "ranking/different/unpacked_states.hpp"

namespace ksp {

void UnpackedStates::start(Distances& ahead) {
  ahead_ = &ahead;
  task_.workspace.seen.clear();
  states_.clear();
  exits_.clear();
}

void UnpackedStates::add_exit(const Transition& transition, const SharedRoad::Use& use) {
  const Cost ahead = ahead_->at(transition.state);
  if (ahead >= kInfinite || task_.trip.is_barred(transition.state)) return;
  std::uint32_t& slot = task_.workspace.state_slot[transition.state];
  if (task_.workspace.seen.insert(transition.state))
    slot = static_cast<std::uint32_t>(states_.add({transition.state, task_.trip.goal(transition.state)}));
  exits_.push_back({transition, static_cast<Id>(slot), ahead, use});
}

IdRange<UnpackedStates::ExitId> UnpackedStates::add_exits_of(const Origin& origin) {
  const ExitId first = exits_.next_id();
  for (const Transition& transition : origin.transitions)
    add_exit(transition, shared_.of_start(transition.arc));
  return {first, exits_.next_id()};
}

void UnpackedStates::unpack_exits(Id id) {
  const ExitId first = exits_.next_id();
  task_.weights.for_each_out(states_[id].state, [&](const Transition& transition) {
    add_exit(transition, shared_.of_transition(transition.arc));
  });
  states_[id].exits = {first, exits_.next_id()};
}

}  // namespace ksp
