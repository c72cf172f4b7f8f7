#pragma once

#include <functional>
#include <string>

#include "cli/command_line.hpp"
#include "cli/destination.hpp"
#include "engine/matching.hpp"

/// What the programs that read GPS traces share.
namespace ksp::tool {

void add_accuracy_flag(CommandLine& line);
/// With --threads.
MatchSettings given_match_settings(const CommandLine& line);

using TraceWork = std::function<MatchReport(const TraceSource& source, const MatchSettings& settings)>;

/// Reads the file, with the names in --column, for `work` to write to the destination. Shows the progress,
/// commits the output and tells the warnings.
MatchReport run_on_traces(const CommandLine& line, const std::string& file, MatchSettings settings,
                          Destination& destination, const TraceWork& work);

}  // namespace ksp::tool
