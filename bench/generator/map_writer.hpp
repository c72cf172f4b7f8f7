#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "land.hpp"

namespace ksp::generator {

using Id = std::int64_t;
using Tags = std::vector<std::pair<const char*, const char*>>;

/// Writes a sorted .osm.pbf without holding its objects: the caller draws the same map three times, and each
/// pass keeps one kind. Ids count from 1 in every pass.
class MapWriter {
 public:
  enum class Pass : std::uint8_t { nodes, ways, relations };

  /// With rules, one way in 200 gets a size limit or a timed rule.
  MapWriter(const std::string& path, bool with_rules);
  ~MapWriter();

  void begin(Pass pass);
  void close();

  Id node(Point point, const Tags& tags = {});
  Id way(std::span<const Id> nodes, const Tags& tags);
  /// `via` is a node, or else a way.
  void restriction(const char* kind, Id from, Id via, bool via_node, Id to);

 private:
  struct File;
  std::unique_ptr<File> file_;
  bool with_rules_;
  Pass pass_ = Pass::nodes;
  Id nodes_ = 0, ways_ = 0, relations_ = 0;
};

}  // namespace ksp::generator
