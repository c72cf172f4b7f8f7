#pragma once

#include <functional>

#include "engine/engine.hpp"
#include "output/formats.hpp"

namespace ksp {

/// Answers the rows as Planner::batch() does, and writes one document, or one line of JSON a row. The
/// sink is called by one thread at a time; so is `row_written`, once the sink has had a row. Throws
/// UsageError for HTML, whose page shows one answer.
BatchReport write_batch(const Planner& request, const RowSource& source, const OutputSettings& settings,
                        const Sink& sink, const BatchSettings& batch = {},
                        const std::function<void()>& row_written = {});

}  // namespace ksp
