#include "text/geojson_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <istream>
#include <nlohmann/json.hpp>
#include <streambuf>
#include <string_view>
#include <utility>
#include <vector>

#include "base/error.hpp"
#include "text/json.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

/// Hands the parser a line at a time, so that the reader's line is the parser's.
class JsonLineBuffer : public std::streambuf {
 public:
  explicit JsonLineBuffer(LineReader& lines) : lines_(lines) {}

  /// Passes over blanks and the separator of GeoJSON sequences.
  bool has_more() {
    while (sgetc() != traits_type::eof() && sgetc() <= ' ') sbumpc();
    return sgetc() != traits_type::eof();
  }

 protected:
  int_type underflow() override {
    const auto line = lines_.next();
    if (!line) return traits_type::eof();
    line_.assign(*line).push_back('\n');
    total_ += line_.size();
    if (total_ > limits::kNetworkDocumentBytes) {
      lines_.fail_file(fmt::format("longer than the limit of {} MiB", limits::kNetworkDocumentBytes >> 20U));
    }
    setg(line_.data(), line_.data(), line_.data() + line_.size());
    return traits_type::to_int_type(line_.front());
  }

 private:
  LineReader& lines_;
  std::string line_;
  std::size_t total_ = 0;
};

/// Takes the parser's events, and makes a row of each feature. Numbers keep their digits.
class FeatureCollector {
 public:
  FeatureCollector(const LineReader& lines, FeatureKind kind, FeatureRows& result)
      : lines_(lines), kind_(kind), result_(result) {}

  bool null() { return true; }
  bool boolean(bool value) { return scalar(value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return scalar(std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) { return scalar(std::to_string(value)); }
  bool number_float(double /*value*/, const std::string& text) { return scalar(text); }
  bool string(std::string& text) { return scalar(text); }
  static bool binary(nlohmann::json::binary_t& /*bytes*/) { return true; }

  bool key(std::string& name) {
    open_.back().key = name;
    return true;
  }

  bool start_object(std::size_t /*size*/) {
    const Part part = enter(false);
    if (part == Part::feature) feature_ = {.line = lines_.line()};
    return true;
  }

  bool end_object() {
    const Part part = leave();
    // An outermost object without a geometry is a collection.
    if (part == Part::feature && (!open_.empty() || feature_.has_geometry)) add_feature();
    if (part == Part::feature) feature_ = {};
    return true;
  }

  bool start_array(std::size_t /*size*/) {
    if (enter(true) != Part::coordinates) return true;
    if (feature_.coordinates.ends_with(')')) feature_.coordinates += ',';
    feature_.coordinates += '(';
    return true;
  }

  bool end_array() {
    if (leave() != Part::coordinates) return true;
    std::string& text = feature_.coordinates;
    // In well-known text a position has no brackets of its own.
    if (std::exchange(in_position_, false)) {
      text.erase(text.rfind('('), 1);
      text += ',';
      return true;
    }
    if (text.ends_with(',')) text.pop_back();
    text += ')';
    return true;
  }

  [[noreturn]] bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                                const nlohmann::json::exception& error) {
    // Drops the library's code and place, and its echo of the input.
    std::string_view cause = error.what();
    cause = cause.substr(0, cause.find("; last read"));
    if (const auto dash = cause.find(" - "); dash != std::string_view::npos) cause.remove_prefix(dash + 3);
    lines_.fail(fmt::format("not valid JSON: {:.200}", cause));
  }

 private:
  enum class Part : std::uint8_t { other, crs, features, feature, properties, list, geometry, coordinates };

  struct Open {
    Part part = Part::other;
    std::string key;
  };

  struct Feature {
    std::size_t line = 0;
    std::vector<std::pair<std::string, std::string>> properties;
    std::string id, type, coordinates;
    bool has_geometry = false;
  };

  Part part_within(const Open& parent, bool array) const {
    switch (parent.part) {
      case Part::feature:
        if (array) return parent.key == "features" && open_.size() == 1 ? Part::features : Part::other;
        if (parent.key == "properties") return Part::properties;
        if (parent.key == "geometry") return Part::geometry;
        return parent.key == "crs" ? Part::crs : Part::other;
      case Part::features:
        return array ? Part::other : Part::feature;
      case Part::properties:
        return array ? Part::list : Part::other;
      case Part::geometry:
        return array && parent.key == "coordinates" ? Part::coordinates : Part::other;
      case Part::coordinates:
        return array ? Part::coordinates : Part::other;
      case Part::crs:
        return Part::crs;
      default:
        return Part::other;
    }
  }

  Part enter(bool array) {
    if (open_.size() == limits::kJsonDepth) {
      lines_.fail(fmt::format("the JSON is nested deeper than the limit of {} levels", limits::kJsonDepth));
    }
    const Part outermost = array ? Part::features : Part::feature;
    const Part part = open_.empty() ? outermost : part_within(open_.back(), array);
    if (part == Part::list) feature_.properties.emplace_back(open_.back().key, "");
    feature_.has_geometry |= part == Part::geometry;
    in_position_ = false;
    open_.push_back({part, {}});
    return part;
  }

  Part leave() {
    const Part part = open_.back().part;
    open_.pop_back();
    return part;
  }

  bool scalar(std::string_view text) {
    if (open_.empty()) return true;
    const auto& [part, name] = open_.back();
    if (part == Part::properties) feature_.properties.emplace_back(name, text);
    if (part == Part::feature && name == "id") feature_.id = text;
    if (part == Part::geometry && name == "type") feature_.type = text;
    if (part == Part::crs && (name == "name" || name == "code")) result_.crs = text;
    if (part == Part::list) {
      std::string& list = feature_.properties.back().second;
      list.append(list.empty() ? "" : "; ").append(text);
    }
    if (part == Part::coordinates) {
      feature_.coordinates.append(in_position_ ? " " : "").append(text);
      in_position_ = feature_.coordinates.find('(') != std::string::npos;
    }
    return true;
  }

  bool is_wanted(std::string_view type) const {
    if (kind_ == FeatureKind::lines) return type == "LineString" || type == "MultiLineString";
    if (type == "Polygon" || type == "MultiPolygon") return kind_ == FeatureKind::points_or_areas;
    return type == "Point";
  }

  void add_feature() {
    const std::string& type = feature_.type;
    if (!type.empty() && !is_wanted(type)) {
      ++result_.left_out;
      return;
    }
    StoredRows& rows = result_.rows;
    rows.begin_row(feature_.line);
    if (!feature_.id.empty()) rows.set("id", feature_.id);
    for (const auto& [name, text] : feature_.properties) rows.set(name, text);
    std::string& shape = feature_.coordinates;
    if (shape.ends_with(',')) shape = '(' + shape.substr(0, shape.size() - 1) + ')';
    rows.set("geometry", type.empty() || shape == "()" ? "" : type + ' ' + shape);
  }

  const LineReader& lines_;
  FeatureKind kind_;
  FeatureRows& result_;
  std::vector<Open> open_;
  Feature feature_;
  bool in_position_ = false;
};

}  // namespace

char first_mark(ByteSource& unpacked_source) {
  constexpr std::size_t kLookedAt = 256;
  const auto head = unpacked_source.peek(kLookedAt).substr(0, kLookedAt);
  const auto mark = std::ranges::find_if(head, [](char c) { return c > ' ' && c < '\x7F'; });
  return mark == head.end() ? '\0' : *mark;
}

FeatureRows read_geojson_rows(LineReader& lines, FeatureKind kind) {
  FeatureRows result{.rows = StoredRows(lines)};
  FeatureCollector collector(lines, kind, result);
  JsonLineBuffer buffer(lines);
  std::istream stream(&buffer);
  while (buffer.has_more()) {
    nlohmann::json::sax_parse(stream, &collector, nlohmann::json::input_format_t::json, false);
  }
  if (result.rows.size() == 0) {
    constexpr std::array<std::string_view, 3> kKinds{"points", "lines", "points or polygons"};
    lines.fail_file(
        fmt::format("the JSON has no GeoJSON features that are {}{}", kKinds[static_cast<std::size_t>(kind)],
                    result.left_out == 0 ? "" : fmt::format(", but {} of other kinds", result.left_out)));
  }
  return result;
}

}  // namespace ksp
