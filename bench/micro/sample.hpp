#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <vector>

#include "routing/router.hpp"

namespace ksp::bench {

using Ends = std::array<Waypoint, 2>;

inline constexpr std::uint64_t kSeed = 1;

/// Seeded random pairs: of a plain graph's nodes that routes may pass, or of points on an OSM graph's roads.
/// A longer list begins with the shorter one, and neither depends on the order that the importer chose.
std::vector<Ends> random_pairs(const Graph& graph, std::size_t count, std::uint64_t seed);

/// The rows of a batch file. Throws InputError, also for one bad row.
std::vector<Ends> read_pairs(const std::filesystem::path& path);

/// By node: its position in the order of the source's ids.
std::vector<std::uint32_t> source_positions(const Graph& graph);

}  // namespace ksp::bench
