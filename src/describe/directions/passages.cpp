#include "describe/directions/passages.hpp"

namespace ksp::directions {

const Passage& Passages::between(ArcId arriving, ArcId leaving) {
  const std::uint64_t key = std::uint64_t{index(arriving)} << 32U | index(leaving);
  if (const auto found = known_.find(key); found != known_.end()) return found->second;
  Passage passage{Junction(weights_, arriving, leaving)};
  const Junction& junction = passage.junction;
  passage.turn = turn_at(junction);
  if (passage.turn || junction.from().street.is_roundabout() || junction.onto().street.is_roundabout()) {
    const Turn plain{.direction = direction_of(junction.onto().angle)};
    passage.sign = sign_at(weights_.graph(), junction, passage.turn.value_or(plain));
    // The arrows before a roundabout speak of the ways out of it.
    if (junction.onto().street.is_roundabout()) passage.sign = {};
  }
  passage.length = weights_.graph().length(arriving);
  passage.duration =
      weights_.part(arriving, 0_m, passage.length).duration + weights_.turn_time(arriving, leaving);
  return known_.emplace(key, std::move(passage)).first->second;
}

}  // namespace ksp::directions
