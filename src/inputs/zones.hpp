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

class Rows;

namespace limits {
inline constexpr std::size_t kZones = 10'000'000;
}  // namespace limits

struct Zone {
  /// As the file spells it.
  std::string id;
  Waypoint point;
  /// In the column that ZoneColumns::amount names.
  double amount = 0;
};

/// What to read of a table of zones beside their ids and places.
struct ZoneColumns {
  /// Whether a column `approach` gives a point its side.
  bool approach = false;
  /// The name of a column of numbers that the table must have.
  std::optional<std::string> amount;
};

/// Where the trips of each zone start and end. "7", "7.0" and "07" are one zone.
class Zones {
 public:
  /// Those that the network's own nodes name; there may be none.
  explicit Zones(const Graph& graph);
  /// From CSV or GeoJSON with a zone's id, and its node, its point or its area. Throws InputError.
  explicit Zones(std::unique_ptr<ByteSource> centroids, const ZoneColumns& columns = {});

  bool empty() const { return zones_.empty(); }
  /// In the order of the source.
  const std::vector<Zone>& all() const { return zones_; }
  std::optional<Waypoint> find(std::string_view zone) const;
  /// "the network", or the table's name.
  const std::string& source() const { return source_; }
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  void add_rows(Rows& row, const ZoneColumns& columns);

  std::string source_;
  std::vector<std::string> warnings_;
  std::vector<Zone> zones_;
  /// By zone_key().
  std::map<std::string, std::size_t, std::less<>> positions_;
};

/// The spelling of an id that all its spellings share.
std::string zone_key(std::string_view zone);

/// From the table of centroids if there is one, and otherwise from the network.
std::shared_ptr<const Zones> zones_of(const Graph& graph,
                                      const std::optional<std::filesystem::path>& centroids);

}  // namespace ksp
