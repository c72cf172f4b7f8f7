// Each line of a GeoJSON file is a trace, and so are the points that share a trip. Features are cut out of
// the text and parsed one at a time, so a collection of lines may be of any size.

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <nlohmann/json.hpp>
#include <unordered_map>
#include <utility>

#include "base/error.hpp"
#include "inputs/trace_formats.hpp"
#include "text/json.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

/// Finds the objects that stand in an outermost list or in a list called "features", and the outermost
/// objects that have no such list.
class FeatureCutter {
 public:
  explicit FeatureCutter(LineReader& lines) : lines_(lines) {}

  /// Valid until the next call.
  std::optional<std::string_view> next() {
    for (;;) {
      while (rest_.empty()) {
        const auto line = lines_.next();
        if (!line && depth_ > 0) lines_.fail("not valid JSON: the file ends too soon");
        if (!line) return std::nullopt;
        rest_ = *line;
      }
      const char c = rest_.front();
      rest_.remove_prefix(1);
      if (take(c)) return text_;
    }
  }
  /// Where that object began.
  std::size_t line() const { return line_; }

 private:
  /// Returns whether the character ends an object that is wanted.
  bool take(char c) {
    if (c == '{' && !in_string_ && depth_ == list_depth_) {
      text_.clear();
      line_ = lines_.line();
    }
    if (text_.size() == limits::kJsonBytes)
      lines_.fail(fmt::format("a feature is longer than the limit of {} MiB", limits::kJsonBytes >> 20U));
    if (in_string_ || c > ' ' || c < 0 || (!text_.empty() && text_.back() != ' '))
      text_ += c == '\t' ? ' ' : c;
    if (in_string_) {
      in_string_ = escaped_ || c != '"';
      escaped_ = !escaped_ && c == '\\';
    } else if (c == '"') {
      in_string_ = true;
    } else if (c == '{' || c == '[') {
      if (depth_ == 0) has_list_ = false;
      if (c == '[' && list_depth_ == 0 && (depth_ == 0 || (depth_ == 1 && follows_features_key()))) {
        list_depth_ = depth_ + 1;
        has_list_ = true;
      }
      ++depth_;
    } else if (c == '}' || c == ']') {
      if (depth_ == 0) lines_.fail("not valid JSON: a bracket closes nothing");
      if (depth_-- == list_depth_) {
        list_depth_ = 0;
        return false;
      }
      return c == '}' && depth_ == list_depth_ && (depth_ > 0 || !has_list_);
    } else if (depth_ == 0 && c > ' ') {
      lines_.fail("not valid JSON: there is text outside its brackets");
    }
    return false;
  }

  bool follows_features_key() const {
    const std::size_t end = text_.find_last_not_of("[: ");
    return end != std::string::npos && std::string_view(text_).substr(0, end + 1).ends_with("\"features\"");
  }

  LineReader& lines_;
  std::string_view rest_;
  std::string text_;
  std::size_t line_ = 0, depth_ = 0;
  /// The depth inside the list of features; 0 outside it.
  std::size_t list_depth_ = 0;
  bool has_list_ = false, in_string_ = false, escaped_ = false;
};

const nlohmann::json& member_or_null(const nlohmann::json& object, std::string_view key) {
  static const nlohmann::json null;
  const auto found = object.find(key);
  return found == object.end() ? null : *found;
}

std::string json_as_id(const nlohmann::json& value) {
  if (value.is_string()) return value.get<std::string>();
  return value.is_number() ? value.dump() : "";
}

class GeoJsonTraces final : public TraceFormat {
 public:
  GeoJsonTraces(LineReader& lines, const ByRole& named)
      : lines_(lines), cutter_(lines), columns_(trace_columns(named)), names_trip_(named.contains("trip")) {}

  std::optional<GpsTrace> next() override {
    // Any later point may belong to a trip of points, so those are given at the end.
    while (ready_.empty() || !points_by_id_.empty()) {
      const auto text = cutter_.next();
      if (!text) break;
      read_feature(parse_json(*text, lines_.where(cutter_.line())));
    }
    if (ready_.empty()) return std::nullopt;
    GpsTrace trace = std::move(ready_.front()).finish();
    ready_.pop_front();
    return trace;
  }

 private:
  void find_properties(const nlohmann::json& properties) {
    std::vector<std::string_view> keys;
    if (properties.is_object()) {
      keys.reserve(properties.size());
      for (auto entry = properties.begin(); entry != properties.end(); ++entry)
        keys.emplace_back(entry.key());
    }
    if (!matches_.empty() && std::ranges::equal(keys, keys_)) return;
    keys_.assign(keys.begin(), keys.end());
    matches_ = match_columns(keys, columns_);
  }
  const nlohmann::json& property(const nlohmann::json& properties, TraceColumn column) const {
    static const nlohmann::json null;
    const std::size_t field = matches_[column].field;
    return field == kNoField ? null : member_or_null(properties, keys_[field]);
  }

  /// A point's "id" or "name" is its own, not its trip's.
  TraceBuilder& trip_of_point(std::string id) {
    std::vector<ColumnMatch> used = matches_;
    if (const std::size_t field = matches_[kTripId].field; field != kNoField && !names_trip_) {
      const std::string name = bare_column_name(keys_[field]);
      if (name == "id" || name == "name") {
        id.clear();
        used.push_back(std::exchange(used[kTripId], {}));
      }
    }
    used[kFixDate] = {};
    if (points_by_id_.empty()) warnings = unused_trace_columns(lines_.name(), keys_, used);
    TraceBuilder*& trip = points_by_id_[id];
    if (trip == nullptr) trip = &ready_.emplace_back(id);
    return *trip;
  }

  void read_feature(const nlohmann::json& feature) {
    const nlohmann::json& geometry = feature.contains("geometry") ? feature.at("geometry") : feature;
    const nlohmann::json& properties = member_or_null(feature, "properties");
    const std::string type = json_as_id(member_or_null(geometry, "type"));
    const bool is_point = type == "Point";
    if (!is_point && type != "LineString" && type != "MultiLineString" && type != "MultiPoint") {
      ++left_out;
      return;
    }
    find_properties(properties);
    std::string id = json_as_id(property(properties, kTripId));
    if (id.empty() && !is_point) id = json_as_id(member_or_null(feature, "id"));
    TraceBuilder& trace = is_point ? trip_of_point(id) : ready_.emplace_back(id);
    const nlohmann::json& coordinates = member_or_null(geometry, "coordinates");
    try {
      if (is_point) {
        add_point(trace, coordinates, properties);
      } else {
        trace.add_positions(coordinates, times_of_line(properties));
      }
    } catch (const InputError& error) {
      trace.fail(fmt::format("{}: {}", lines_.where(cutter_.line()), error.what()));
    }
  }

  void add_point(TraceBuilder& trace, const nlohmann::json& position,
                 const nlohmann::json& properties) const {
    if (!position.is_array() || position.size() < 2 || !position[0].is_number() || !position[1].is_number())
      throw InputError(excerpt(position.dump()) + " is not a longitude and a latitude");
    auto accuracy_m = parse_real(json_as_id(property(properties, kFixAccuracy)));
    if (const auto hdop = parse_real(json_as_id(property(properties, kFixHdop))); hdop && !accuracy_m)
      accuracy_m = *hdop * kMetresPerHdop;
    trace.add({position[1].get<double>(), position[0].get<double>()},
              json_timestamp(property(properties, kFixTime)), accuracy_m);
  }

  /// Under any of the names that converters give them.
  static const nlohmann::json& times_of_line(const nlohmann::json& properties) {
    for (const char* name : {"coordTimes", "times", "timestamps", "time"}) {
      if (const auto& times = member_or_null(properties, name); times.is_array()) return times;
    }
    return member_or_null(member_or_null(properties, "coordinateProperties"), "times");
  }

  LineReader& lines_;
  FeatureCutter cutter_;
  const std::vector<ColumnSpec> columns_;
  const bool names_trip_;
  std::deque<TraceBuilder> ready_;
  std::unordered_map<std::string, TraceBuilder*> points_by_id_;
  /// Of the feature in hand.
  std::vector<std::string> keys_;
  std::vector<ColumnMatch> matches_;
};

}  // namespace

std::unique_ptr<TraceFormat> geojson_traces(LineReader& lines, const ByRole& columns) {
  return std::make_unique<GeoJsonTraces>(lines, columns);
}

}  // namespace ksp
