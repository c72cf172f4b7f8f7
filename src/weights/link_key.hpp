#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace ksp {

/// What a row of a file says of the link or the road that it is about. What it does not say is empty.
struct LinkKey {
  /// As ksp's own files number the links, which holds for one import.
  std::optional<std::int64_t> link;
  /// The id of an OSM way, or of a plain graph's arc.
  std::string road;
  /// Both or neither.
  std::string from_node, to_node;

  bool has_nodes() const { return !from_node.empty(); }
  bool empty() const { return !link && road.empty() && !has_nodes(); }
  bool is_whole_road() const { return !link && !road.empty() && !has_nodes(); }
};

}  // namespace ksp
