#pragma once

#include "describe/answer.hpp"
#include "describe/overlap.hpp"

namespace ksp {

/// Gives two answers between the same places the routes of both, cheapest first, with the same path sizes.
/// The weights of `edited` must be those of `unchanged` with edits; it gets only the routes that those leave
/// open.
///
/// Had each run its own choice set, a closure could seem to help, by making the search find more routes.
void share_choice_set(Answer& unchanged, Answer& edited, OverlapMeter& meter);

}  // namespace ksp
