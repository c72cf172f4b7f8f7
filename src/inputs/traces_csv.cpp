// Traces in a table: a row a fix, or a row a trip with its whole line in one cell.

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <nlohmann/json.hpp>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "base/error.hpp"
#include "inputs/trace_formats.hpp"
#include "text/csv.hpp"
#include "text/json.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"
#include "text/wkt.hpp"

namespace ksp {
namespace {

class CsvTraces final : public TraceFormat {
 public:
  CsvTraces(LineReader& lines, const ByRole& named,
            const std::function<std::unique_ptr<ByteSource>()>& reopen)
      : layout_{.columns = trace_columns(named), .needs = {{kFixLat, kFixLon}, {kTripShape}}},
        lines_(lines),
        row_(lines, layout_),
        has_ids_(row_.has(kTripId)) {
    for (std::size_t column = 0; column < layout_.columns.size(); ++column) {
      const auto name = named.find(layout_.columns[column].name);
      if (name != named.end() && !row_.has(column))
        lines.fail_file(fmt::format("there is no column {}", excerpt(name->second)));
    }
    if (reopen && has_ids_) find_last_rows(LineReader(reopen(), limits::kTraceLineBytes), named);
  }

  std::optional<GpsTrace> next() override {
    while (open_.empty() || !open_.front().complete) {
      if (row_.next()) {
        read_row();
      } else if (open_.empty()) {
        return std::nullopt;
      } else {
        break;
      }
    }
    Trip& trip = open_.front();
    if (const auto entry = by_id_.find(trip.builder.id()); entry != by_id_.end() && entry->second == &trip)
      by_id_.erase(entry);
    if (current_ == &trip) current_ = nullptr;
    GpsTrace trace = std::move(trip.builder).finish();
    open_.pop_front();
    return trace;
  }

 private:
  struct Trip {
    TraceBuilder builder;
    /// 0 when it is not known.
    std::size_t last_line = 0;
    bool complete = false;
    /// That of its first row.
    std::optional<std::string> vehicle;
  };

  bool has_shapes() const { return row_.need_met() == 1; }
  bool is_whole_trip(const CsvReader& row) const {
    return has_shapes() && !begins_like_wkt_point(row[kTripShape]);
  }

  void find_last_rows(LineReader lines, const ByRole& named) {
    std::size_t rows = 0;
    try {
      CsvReader row(lines, layout_);
      std::pair<const std::string, std::size_t>* last = nullptr;
      for (; row.next() && !is_whole_trip(row); ++rows) {
        if (last == nullptr || last->first != row[kTripId])
          last = &*last_lines_.try_emplace(std::string(row[kTripId])).first;
        last->second = row.line();
      }
    } catch (const InputError&) {
      // The second pass meets the same fault, once it has given the traces before it.
      return;
    }
    // A column such as "id" may number the fixes of one trip.
    const std::string name = bare_column_name(row_.name_of(kTripId));
    if (rows > 1 && last_lines_.size() == rows && (name == "id" || name == "name") && !named.contains("trip"))
      has_ids_ = false;
  }

  /// At the first fix, since a table of whole trips needs neither ids nor times.
  void warn_of_unused_columns() {
    std::vector<ColumnMatch> used = row_.matches();
    // The fixes' own numbers are known for what they are.
    if (!has_ids_) used.push_back(std::exchange(used[kTripId], {}));
    // Such a column may hold the time of day too.
    if (!row_.has(kFixTime) && time()) used[kFixTime] = used[kFixDate];
    warnings = unused_trace_columns(lines_.name(), row_.header(), used);
  }

  /// Where each vehicle numbers its own trips, the trip's id does not tell them apart.
  void check_vehicle(Trip& trip) {
    if (!trip.vehicle) trip.vehicle = row_[kTripVehicle];
    if (*trip.vehicle == row_[kTripVehicle] || std::exchange(mixes_vehicles_, true)) return;
    warnings.push_back(fmt::format(
        "{}: the column {} changes within the trip {}; give each trip an id of its own",
        lines_.where(row_.line()), excerpt(row_.name_of(kTripVehicle)), excerpt(trip.builder.id())));
  }

  Trip& trip_of_row() {
    const std::string_view id = has_ids_ ? row_[kTripId] : "";
    if (current_ != nullptr && !current_->complete && current_->builder.id() == id) return *current_;
    if (current_ != nullptr && current_->last_line == 0) current_->complete = true;
    const std::string key(id);
    if (const auto entry = by_id_.find(key); entry != by_id_.end() && !entry->second->complete)
      return *entry->second;

    Trip& trip = open_.emplace_back(Trip{TraceBuilder(key)});
    by_id_[key] = &trip;
    if (const auto last = last_lines_.find(key); last != last_lines_.end()) {
      trip.last_line = last->second;
    } else if (!seen_.insert(key).second) {
      trip.builder.fail(fmt::format(
          "{}: the rows of trip {} are not together; sort them by trip, or give a file, not a pipe",
          lines_.where(row_.line()), excerpt(key)));
    }
    return trip;
  }

  void read_row() {
    Trip* trip = nullptr;
    if (is_whole_trip(row_)) {
      trip = &open_.emplace_back(Trip{TraceBuilder(std::string(row_[kTripId])), row_.line()});
    } else {
      trip = &trip_of_row();
      current_ = trip;
    }
    trip->complete = trip->last_line == row_.line();
    if (trip->builder.failed()) return;
    try {
      row_.check_row();
      if (is_whole_trip(row_)) {
        read_line(trip->builder);
      } else {
        if (!std::exchange(has_fixes_, true)) warn_of_unused_columns();
        check_vehicle(*trip);
        read_fix(trip->builder);
      }
    } catch (const InputError& error) {
      const std::string_view cause = error.what();
      const bool placed = cause.starts_with(lines_.name());
      trip->builder.fail(placed ? std::string(cause)
                                : fmt::format("{}: {}", lines_.where(row_.line()), cause));
    }
  }

  void read_line(TraceBuilder& trip) const {
    const std::string_view shape = row_.text(kTripShape);
    if (shape.starts_with('[')) return trip.add_positions(parse_json(shape, "the line"), nullptr);
    const auto parts = parse_wkt_lines(shape);
    if (!parts) row_.fail(kTripShape, "is neither a LINESTRING nor a list such as [[lon, lat], [lon, lat]]");
    for (const PlaneLine& part : *parts) {
      for (const PlanePoint point : part) trip.add({point.y, point.x});
    }
  }

  void read_fix(TraceBuilder& trip) {
    LatLon point;
    if (has_shapes()) {
      const auto shape = parse_wkt_point(row_[kTripShape]);
      if (!shape) row_.fail(kTripShape, "is not a point");
      point = {shape->y, shape->x};
    } else if (says_nothing(row_[kFixLat]) && says_nothing(row_[kFixLon])) {
      ++left_out;
      return;
    } else {
      point = row_.point(kFixLat, kFixLon);
    }
    std::optional<double> accuracy_m = number(kFixAccuracy);
    if (const auto hdop = number(kFixHdop); hdop && !accuracy_m) accuracy_m = *hdop * kMetresPerHdop;
    trip.add(point, time(), accuracy_m);
  }

  std::optional<double> number(TraceColumn column) const {
    if (says_nothing(row_[column])) return std::nullopt;
    const auto value = parse_real(row_[column]);
    if (!value) row_.fail(column, "is not a number");
    return value;
  }

  std::optional<Timestamp> time() const {
    const std::string_view date = row_[kFixDate];
    if (says_nothing(row_[kFixTime])) return parse_timestamp(date.find(':') == date.npos ? "" : date);
    auto time = parse_timestamp(row_[kFixTime]);
    if (!time) row_.fail(kFixTime, "is not a time; give seconds, or a form such as 2026-12-21T08:00:15");
    if (says_nothing(date)) return time;
    if (!time->time_of_day_only) return on_date(*time, date);
    const auto dated = parse_timestamp(fmt::format("{} {}", date, row_[kFixTime]));
    if (!dated) row_.fail(kFixDate, "is not a date");
    return dated;
  }

  /// A small number beside a date is the time on that day, in seconds or as HHMMSS.
  static Timestamp on_date(Timestamp time, std::string_view date) {
    constexpr double kLatestClock = 240'000;
    if (time.day_first_s.value_or(kLatestClock) >= kLatestClock) return time;
    const Timestamp midnight = parse_timestamp(fmt::format("{} 00:00", date)).value_or(Timestamp{});
    const double start_s = midnight.day_first_s.value_or(midnight.month_first_s.value_or(0));
    const double number = time.day_first_s.value_or(0);
    time.day_first_s = start_s + number;
    time.month_first_s = midnight.month_first_s.value_or(start_s) + number;
    if (time.clock_s) *time.clock_s += start_s;
    return time;
  }

  const CsvLayout layout_;
  LineReader& lines_;
  CsvReader row_;
  bool has_ids_;
  std::unordered_map<std::string, std::size_t> last_lines_;
  /// The ids met so far, when the last lines are not known.
  std::unordered_set<std::string> seen_;
  /// The trips that have begun and are not yet given, in order.
  std::deque<Trip> open_;
  std::unordered_map<std::string, Trip*> by_id_;
  /// That of the row before.
  Trip* current_ = nullptr;
  bool has_fixes_ = false, mixes_vehicles_ = false;
};

}  // namespace

std::unique_ptr<TraceFormat> csv_traces(LineReader& lines, const ByRole& columns,
                                        const std::function<std::unique_ptr<ByteSource>()>& reopen) {
  return std::make_unique<CsvTraces>(lines, columns, reopen);
}

}  // namespace ksp
