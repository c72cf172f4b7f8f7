#pragma once

#include "import/network.hpp"

namespace ksp {

/// The network must have its final numbering. The table has the facts and the bans even if it has no rules.
RuleTable pack_rules(const RoadNetwork& network);

}  // namespace ksp
