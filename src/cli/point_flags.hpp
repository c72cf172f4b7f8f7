#pragma once

#include <string>
#include <vector>

#include "cli/command_line.hpp"
#include "engine/route_request.hpp"

/// Starts, stops and destinations on the command line.
namespace ksp::tool {

/// The words after the program's name, with coordinates that the shell split at their spaces put together
/// again: --from 41.15, -8.61
std::vector<std::string> rejoin_coordinates(int argc, char** argv);

/// The pair of flags that give one kind of waypoint: FLAG POINT and FLAG-node ID.
void add_point_flags(CommandLine& line, const std::string& flag, const std::string& what,
                     Times times = Times::once);
/// What that pair gave, in the order typed. Throws UsageError.
std::vector<Waypoint> given_points(const CommandLine& line, const std::string& flag);
/// Those of --via and --via-node. Throws UsageError.
void add_given_stops(const CommandLine& line, RouteRequest& request);

}  // namespace ksp::tool
