#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "inputs/traces.hpp"
#include "text/times.hpp"

/// What is behind TraceReader. The lines must outlive a format.
namespace ksp {

class TraceFormat {
 public:
  virtual ~TraceFormat() = default;
  /// Its id may be empty.
  virtual std::optional<GpsTrace> next() = 0;

  /// Rows or features that had no position, and so were passed over.
  std::size_t left_out = 0;
  /// What was assumed of the columns so far.
  std::vector<std::string> warnings;
};

std::unique_ptr<TraceFormat> gpx_traces(LineReader& lines);
std::unique_ptr<TraceFormat> geojson_traces(LineReader& lines, const ByRole& columns);
/// With `reopen`, a first pass finds each trip's last row, so that trips may be mixed.
std::unique_ptr<TraceFormat> csv_traces(LineReader& lines, const ByRole& columns,
                                        const std::function<std::unique_ptr<ByteSource>()>& reopen);

enum TraceColumn : std::uint8_t {
  kTripId,
  kFixTime,
  kFixLat,
  kFixLon,
  kFixAccuracy,
  kTripShape,
  kFixDate,
  kFixHdop,
  kTripVehicle
};

/// In the order of TraceColumn, for a table's header or a feature's properties.
std::vector<ColumnSpec> trace_columns(const ByRole& named);

/// Names the columns that were not used but could be the trips' ids, the times or the accuracies. `matches`
/// has those that were used, in the order of TraceColumn.
std::vector<std::string> unused_trace_columns(const std::string& file, const std::vector<std::string>& header,
                                              const std::vector<ColumnMatch>& matches);

/// The error that goes with a horizontal dilution of precision of 1.
inline constexpr double kMetresPerHdop = 5;

/// Gathers one trace. After its first fault it keeps nothing more.
class TraceBuilder {
 public:
  explicit TraceBuilder(std::string id = {}) : trace_{.id = std::move(id)} {}

  const std::string& id() const { return trace_.id; }
  void set_id(std::string id) { trace_.id = std::move(id); }
  bool failed() const { return !trace_.error.empty(); }
  void fail(std::string message);

  /// Throws InputError, which names no place, for a point that is not on Earth or is one too many.
  void add(LatLon point, const std::optional<Timestamp>& time = {}, std::optional<double> accuracy_m = {});
  /// GeoJSON's coordinates of a line, or of several. Throws as add() does.
  void add_positions(const nlohmann::json& coordinates, const nlohmann::json& times);
  GpsTrace finish() &&;

 private:
  GpsTrace trace_;
  std::vector<Timestamp> times_;
};

/// Null gives nothing. Throws InputError, which names no place.
std::optional<Timestamp> json_timestamp(const nlohmann::json& value);

}  // namespace ksp
