#pragma once

#include "describe/directions/steps.hpp"

namespace ksp::directions {

/// Joins the steps that people would see as one, and drops those that say nothing.
std::vector<Step> without_clutter(std::vector<Step> steps);
/// For a walk or a ride: tells a step of a few paces together with its neighbour.
std::vector<Step> without_short_steps(std::vector<Step> steps);

}  // namespace ksp::directions
