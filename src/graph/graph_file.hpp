#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "graph/graph.hpp"

namespace ksp {

/// The version that is written, and the newest that is read. docs/file-format.md describes it.
inline constexpr std::uint32_t kFormatVersion = 3;

/// How much of a file to examine on opening. Each includes the one before.
enum class Check : std::uint8_t {
  /// The header and the sections' sizes: for a file that is known to be whole.
  header,
  /// Each page against its checksum when it is first read, so that reading the graph may throw InputError.
  /// Damage elsewhere goes unseen. Files of version 1, and small ones that are mapped, are checked at once.
  on_use,
  /// Every byte against its checksum: finds any damage.
  checksums,
  /// Every stored id and offset against its range: for a file that someone may have forged.
  structure,
};

struct SectionInfo {
  std::string tag;
  std::uint64_t values = 0, bytes = 0;
};

struct GraphFile {
  Graph graph;
  std::uint32_t version = 0;
  std::uint64_t bytes = 0;
  /// Covers the whole file: equal for two files only when they hold the same graph.
  std::uint64_t checksum = 0;
  std::vector<SectionInfo> sections;
};

/// Whether it is a regular file that starts as a graph does.
bool is_graph_file(const std::filesystem::path& path);
/// Maps the file. The graph stays valid when the name is given to another file. Throws InputError.
GraphFile open_graph(const std::filesystem::path& path, Check check = Check::checksums);
/// Reads a file's bytes in place; `owner` keeps them alive, and `name` is for messages. Throws InputError.
GraphFile read_graph(std::string_view bytes, const std::shared_ptr<const void>& owner,
                     const std::string& name, Check check);
/// Replaces the file at once or not at all, and returns its size. Throws InputError.
std::uint64_t save_graph(const Graph& graph, const std::filesystem::path& path);

}  // namespace ksp
