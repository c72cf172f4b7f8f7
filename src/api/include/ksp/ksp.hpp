#pragma once

/// The K shortest legal routes on OpenStreetMap. Include this header and link ksp::ksp; the headers
/// below have the declarations, which this header brings into namespace ksp.
#include "ksp/analysis.hpp"
#include "ksp/matching.hpp"
#include "ksp/reach.hpp"
#include "ksp/v1.hpp"

namespace ksp {
using namespace v1;
}
