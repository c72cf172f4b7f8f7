#include "inputs/traces.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>
#include <utility>

#include "base/error.hpp"
#include "inputs/trace_formats.hpp"
#include "text/coordinates.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

constexpr double kDayS = 86'400;

using TimeReading = std::optional<double> Timestamp::*;

/// From the first time to the last; infinite if one of them cannot be read that way.
double span_of_times(const std::vector<Timestamp>& times, TimeReading reading) {
  constexpr double kEndless = std::numeric_limits<double>::infinity();
  double first = kEndless, last = -kEndless;
  for (const Timestamp& time : times) {
    if (!time.day_first_s && !time.month_first_s) continue;
    const auto& seconds = time.*reading;
    if (!seconds) return kEndless;
    first = std::min(first, *seconds);
    last = std::max(last, *seconds);
  }
  return last - first;
}

/// Numbers are HHMMSS if all of them can be, and some look it.
void read_as_clock_if_meant(std::vector<Timestamp>& times) {
  const auto fits = [](const Timestamp& time) { return time.clock_s || !time.day_first_s; };
  if (!std::ranges::any_of(times, &Timestamp::looks_like_clock) || !std::ranges::all_of(times, fits)) return;
  for (Timestamp& time : times) {
    if (time.clock_s) time = {time.clock_s, time.clock_s, *time.clock_s < kDayS};
  }
}

/// The first character that is not blank, or 0.
char opening_mark(LineReader& lines) {
  char mark = 0;
  lines.hold();
  while (mark == 0 && !lines.held_enough()) {
    const auto line = lines.next();
    if (!line) break;
    if (const auto text = trimmed(*line); !text.empty()) mark = text.front();
  }
  lines.rewind();
  return mark;
}

std::function<std::unique_ptr<ByteSource>()> reopener(const std::filesystem::path& path) {
  std::error_code unreadable;
  if (path == "-" || path.string().starts_with("/dev/") ||
      !std::filesystem::is_regular_file(path, unreadable))
    return {};
  return [path] { return file_bytes(path); };
}

}  // namespace

std::vector<ColumnSpec> trace_columns(const ByRole& named) {
  const auto with_ids = [](Synonyms things) {
    Synonyms names = joined_names(things, {"id", "no", "number", "name", "fid"});
    names.insert(names.end(), things.begin(), things.end());
    return names;
  };
  const Synonyms vehicles = with_ids({"vehicle", "taxi", "device", "user", "driver"});
  std::vector<ColumnSpec> columns{
      {"trip",
       {with_ids({"trip"}),
        with_ids({"trace", "track", "trajectory", "traj", "journey", "ride"}),
        {"tid", "route", "routeid"},
        {"*tripid", "*trackid", "*traceid"},
        vehicles,
        {"*vehicle*id", "vehid", "*device*id", "carid", "cabid", "truckid", "busid", "bikeid", "unitid",
         "imei"},
        {"id"},
        {"name"}}},
      {"time",
       {{"time", "times", "timeutc", "utctime", "gpstime"},
        {"timestamp", "datetime", "timestampms", "recordedat"},
        {"t", "ts", "epoch", "unixtime", "seconds", "utc"},
        {"*timestamp*", "*datetime*", "trackedat", "capturedat", "loggedat", "fixtime", "localtime",
         "devicetime"}}},
      {"lat", {{"lat", "latitude"}, {"gpslat", "gpslatitude"}, {"y"}}},
      {"lon", {{"lon", "lng", "long", "longitude"}, {"gpslon", "gpslng", "gpslongitude"}, {"x"}}},
      {"accuracy",
       {{"accuracy", "accuracym", "horizontalaccuracy", "hacc"},
        {"gpsaccuracy", "accuracymeters", "radius", "sigma"}}},
      {"geometry", {{"geometry", "polyline", "wkt"}, {"geom", "thegeom", "coordinates", "linestring"}}},
      {"date", {{"date", "utcdate", "gpsdate"}}},
      {"hdop", {{"hdop"}}}};
  name_columns(columns, columns.size(), named);
  columns.push_back({"vehicle", {vehicles}});
  return columns;
}

std::vector<std::string> unused_trace_columns(const std::string& file, const std::vector<std::string>& header,
                                              const std::vector<ColumnMatch>& matches) {
  // What a receiver measures is neither an id nor a time.
  static const Concern any{.harmless = {"*speed*", "ele", "elevation*", "alt", "altitude*", "z", "heading",
                                        "bearing", "course", "sat*", "*dop", "*accuracy*", "provider",
                                        "battery*", "*geometry"}};
  std::vector<std::string> warnings;
  const auto consider = [&](TraceColumn column, std::string_view role, const Concern& concern,
                            std::string_view without) {
    const auto [field, rival] = matches[column];
    const auto unused =
        rival != kNoField ? std::vector{header[rival]} : unused_headings(header, matches, concern);
    if (unused.empty() || (field != kNoField && rival == kNoField)) return;
    const std::string taken =
        field == kNoField ? std::string(without) : fmt::format("the {} is {}", role, excerpt(header[field]));
    warnings.push_back(
        fmt::format("{}: {}, and {}; --column {}=NAME chooses one", file, taken, unused_words(unused), role));
  };
  consider(kTripId, "trip", any, "all fixes were taken as one trace");
  consider(kFixTime, "time", any, "the fixes were taken in the file's order");
  consider(kFixAccuracy, "accuracy",
           {.suspects = {"*accuracy*", "*precision*"}, .harmless = {"vert*", "speed*", "alt*", "bearing*"}},
           "no accuracies were read");
  return warnings;
}

std::optional<std::size_t> find_trip_column(const std::vector<std::string_view>& header) {
  const std::size_t field = match_columns(header, trace_columns({}))[kTripId].field;
  return field == kNoField ? std::nullopt : std::optional(field);
}

std::optional<Timestamp> json_timestamp(const nlohmann::json& value) {
  if (value.is_null()) return std::nullopt;
  const std::string text = value.is_string() ? value.get<std::string>() : value.dump();
  const auto time = parse_timestamp(text);
  if (!time) throw InputError(excerpt(text) + " is not a time");
  return time;
}

void TraceBuilder::fail(std::string message) {
  if (failed()) return;
  trace_.error = std::move(message);
  trace_.fixes = std::vector<Fix>();
  times_ = std::vector<Timestamp>();
}

void TraceBuilder::add(LatLon point, const std::optional<Timestamp>& time, std::optional<double> accuracy_m) {
  if (failed()) return;
  if (!on_earth(point)) throw InputError(why_not_on_earth(point));
  if (trace_.fixes.size() == limits::kFixes)
    throw InputError(
        fmt::format("the trace passes the limit of {} fixes; cut it into trips", limits::kFixes));
  // Receivers write 0 or -1 for an accuracy that they do not know.
  if (accuracy_m && *accuracy_m <= 0) accuracy_m.reset();
  trace_.fixes.push_back({.point = point, .accuracy_m = accuracy_m});
  times_.push_back(time.value_or(Timestamp{}));
}

void TraceBuilder::add_positions(const nlohmann::json& coordinates, const nlohmann::json& times) {
  static const nlohmann::json untimed;
  if (!coordinates.is_array()) throw InputError("the coordinates are not a list");
  if (!coordinates.empty() && coordinates.front().is_number()) {
    if (coordinates.size() < 2 || !coordinates[1].is_number())
      throw InputError(excerpt(coordinates.dump()) + " is not a longitude and a latitude");
    add({coordinates[1].get<double>(), coordinates[0].get<double>()}, json_timestamp(times));
    return;
  }
  if (times.is_array() && times.size() != coordinates.size())
    throw InputError(fmt::format("there are {} times for {} positions", times.size(), coordinates.size()));
  for (std::size_t i = 0; i < coordinates.size(); ++i)
    add_positions(coordinates[i], times.is_array() ? times[i] : untimed);
}

GpsTrace TraceBuilder::finish() && {
  read_as_clock_if_meant(times_);
  // Of the two readings of 01/02/2024, the one that keeps the trip short is right.
  TimeReading reading = &Timestamp::day_first_s;
  if (span_of_times(times_, &Timestamp::month_first_s) < span_of_times(times_, reading))
    reading = &Timestamp::month_first_s;
  std::optional<double> last;
  for (std::size_t i = 0; i < times_.size(); ++i) {
    std::optional<double> time = times_[i].*reading;
    // A trip may pass midnight.
    if (time && last && times_[i].time_of_day_only) *time += kDayS * std::round((*last - *time) / kDayS);
    trace_.fixes[i].time_s = time;
    if (time) last = time;
  }
  return std::move(trace_);
}

TraceReader::TraceReader(const std::filesystem::path& path, const ByRole& columns)
    : TraceReader(file_bytes(path), reopener(path), columns) {}

TraceReader::TraceReader(std::string_view text, const std::string& name, const ByRole& columns)
    : TraceReader(memory_bytes(text, name), [&] { return memory_bytes(text, name); }, columns) {}

TraceReader::TraceReader(std::unique_ptr<ByteSource> source,
                         const std::function<std::unique_ptr<ByteSource>()>& reopen, const ByRole& columns)
    : lines_(std::move(source), limits::kTraceLineBytes) {
  constexpr char kRecordSeparator = '\x1E';
  const char mark = opening_mark(lines_);
  if (mark == '<') {
    format_ = gpx_traces(lines_);
  } else if (mark == '{' || mark == '[' || mark == kRecordSeparator) {
    format_ = geojson_traces(lines_, columns);
  } else {
    format_ = csv_traces(lines_, columns, reopen);
  }
}

TraceReader::~TraceReader() = default;

std::optional<GpsTrace> TraceReader::next() {
  auto trace = format_->next();
  if (!trace) return trace;
  ++count_;
  if (trace->id.empty()) trace->id = std::to_string(count_);
  wide_ids_ = wide_ids_ || !is_ascii(trace->id);
  return trace;
}

std::vector<std::string> TraceReader::warnings() const {
  std::vector<std::string> all = format_->warnings;
  if (const auto warning = lines_.encoding_warning(); warning && wide_ids_) all.push_back(*warning);
  if (format_->left_out > 0) {
    all.push_back(
        fmt::format("{}: records left out, as they hold no position: {}", lines_.name(), format_->left_out));
  }
  if (count_ == 0) all.push_back(lines_.name() + ": there are no traces");
  return all;
}

}  // namespace ksp
