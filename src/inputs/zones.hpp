#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "routing/router.hpp"
#include "text/bytes.hpp"

namespace ksp {

namespace limits {
inline constexpr std::size_t kZones = 10'000'000;
}  // namespace limits

/// Where the trips of each zone start and end. "7", "7.0" and "07" are one zone.
class Zones {
 public:
  /// Those that the network's own nodes name; there may be none.
  explicit Zones(const Graph& graph);
  /// From CSV or GeoJSON with a zone's id, and its node, its point or its area. Throws InputError.
  explicit Zones(std::unique_ptr<ByteSource> centroids);

  bool empty() const { return centroids_.empty(); }
  std::optional<Waypoint> find(std::string_view zone) const;
  /// "the network", or the table's name.
  const std::string& source() const { return source_; }
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  std::string source_;
  std::vector<std::string> warnings_;
  std::map<std::string, Waypoint, std::less<>> centroids_;
};

/// The spelling of an id that all its spellings share.
std::string zone_key(std::string_view zone);

/// From the table of centroids if there is one, and otherwise from the network.
std::shared_ptr<const Zones> zones_of(const Graph& graph,
                                      const std::optional<std::filesystem::path>& centroids);

}  // namespace ksp
