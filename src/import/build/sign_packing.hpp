#pragma once

#include "import/network.hpp"

namespace ksp {

Signs pack_signs(const RoadNetwork& network);

}  // namespace ksp
