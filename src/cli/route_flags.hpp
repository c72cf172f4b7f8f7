#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "cli/command_line.hpp"
#include "engine/route_request.hpp"
#include "output/formats.hpp"

/// The flags of the programs that route. Each add_ function goes before CommandLine::parse(), and its given_
/// functions after; those throw Error.
namespace ksp::tool {

/// GRAPH, --trust and --profile.
void add_graph_argument(CommandLine& line);
/// Long work checks the whole file before it starts; one query checks only what it reads.
Graph given_graph(const CommandLine& line, bool for_one_query = false);

/// All of option_specs(), or those that a prepared graph can hold.
enum class RouteFlags : std::uint8_t { all, changes };

void add_route_flags(CommandLine& line, RouteFlags which = RouteFlags::all);
/// With the files read.
RouteRequest given_request(const CommandLine& line, RouteFlags which = RouteFlags::all);

void add_threads_flag(CommandLine& line);
/// 0 for one on each core.
std::size_t given_threads(const CommandLine& line);

/// --format, which takes `formats` (with bars between), and -o.
void add_output_flags(CommandLine& line, const std::string& formats, const std::string& format_help);
/// From --format, or else from the ending of -o, if either says.
std::optional<Format> given_format(const CommandLine& line);
/// The graph, and the files of the route flags.
std::vector<std::filesystem::path> given_inputs(const CommandLine& line, RouteFlags which = RouteFlags::all);
/// The name for a Destination. Refuses one that would overwrite the graph, a route flag's file, or one of the
/// program's other inputs.
std::string given_output(const CommandLine& line, std::vector<std::filesystem::path> other_inputs,
                         RouteFlags which = RouteFlags::all);

}  // namespace ksp::tool
