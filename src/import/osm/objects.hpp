#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string_view>

#include "base/geo.hpp"
#include "profiles/tags.hpp"
#include "text/times.hpp"

/// The objects of an OSM file, whatever its format. Errors are InputErrors, mostly without the file's name.
namespace ksp::osm {

enum class Kind : std::uint8_t { node, way, relation };

struct WayNode {
  std::int64_t id = 0;
  /// Some files put the coordinates on the ways.
  std::optional<FixedPoint> point;
};

struct Member {
  Kind kind = Kind::node;
  std::int64_t id = 0;
  std::string_view role;
};

/// Valid only during the call that it is passed to.
struct Object {
  Kind kind = Kind::node;
  std::int64_t id = 0;
  /// Of two copies of an object, the higher is the newer; see revision_of().
  std::uint32_t revision = 0;
  bool deleted = false;
  Tags tags;
  std::optional<FixedPoint> point;
  std::span<const WayNode> nodes;
  std::span<const Member> members;
};

/// An editor leaves the version as it was when it changes or deletes an object.
constexpr std::uint32_t revision_of(std::uint32_t version, bool edited) {
  return 2 * std::min<std::uint32_t>(version, INT32_MAX) + (edited ? 1 : 0);
}

/// One pass over a file.
struct Scan {
  bool nodes = false;
  bool ways_and_relations = false;
  std::function<void(const Object&)> visit;
  /// Told the share of the file that has been read.
  std::function<void(double)> progress;
  /// Told each time, in seconds since 1970, that the file's header or one of its ways has. May be empty.
  std::function<void(std::uint32_t)> dated;
};

/// Tells the scan of a time such as "2026-01-31T12:00:00Z", and passes over any other text.
inline void tell_time(const Scan& scan, std::string_view text) {
  const auto time = scan.dated ? parse_timestamp(text) : std::nullopt;
  const double seconds = time && !time->time_of_day_only ? time->day_first_s.value_or(0) : 0;
  if (seconds > 0 && seconds <= UINT32_MAX) scan.dated(static_cast<std::uint32_t>(seconds));
}

enum class Format : std::uint8_t { pbf, xml };

/// How much of a file's start is examined to tell its format and encoding.
inline constexpr std::size_t kSniffedBytes = 4096;

void scan_pbf(const std::filesystem::path& path, const Scan& scan);
/// The file may be packed with gzip or bzip2.
void scan_xml(const std::filesystem::path& path, const Scan& scan);

inline constexpr const char* kHistoryRefusal =
    "this is an OSM history file, not a map; make a map of it with `osmium time-filter`";
inline constexpr const char* kChangeRefusal =
    "this is an OSM change file, not a map; apply it to a map with `osmium apply-changes`";

}  // namespace ksp::osm
