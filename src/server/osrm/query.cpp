#include "server/osrm/query.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "server/http.hpp"
#include "server/osrm/polyline.hpp"
#include "server/osrm/post_body.hpp"
#include "server/url.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp::server::osrm {
namespace {

/// The first four are in the order of Service.
constexpr std::array<std::string_view, 6> kServiceNames{"route", "nearest", "table", "match", "trip", "tile"};
constexpr double kUnlimited = std::numeric_limits<double>::infinity();

/// An option's value, or one element of it.
struct Given {
  std::string_view name, text;

  [[noreturn]] void reject(std::string_view expected, const char* code = "InvalidQuery") const {
    throw Refusal(400, code, fmt::format("{}: expected {}, not {}", name, expected, excerpt(text)));
  }

  std::vector<Given> parts(char separator) const {
    std::vector<Given> all;
    for (const auto part : split_at(text, separator)) all.push_back({name, part});
    return all;
  }

  /// The position of the text among the words.
  std::size_t one_of(std::initializer_list<std::string_view> words, const char* code = "InvalidQuery") const {
    if (const auto* found = std::ranges::find(words, text); found != words.end())
      return found - words.begin();
    std::string expected;
    for (const auto word : words) expected.append(expected.empty() ? "" : " or ").append(word);
    reject(expected, code);
  }

  bool flag() const { return one_of({"true", "false"}) == 0; }

  std::size_t whole_number() const {
    const auto value = from_all_chars<std::size_t>(text);
    if (!value) reject("a whole number");
    return *value;
  }

  double number() const {
    const auto value = from_all_chars<double>(text);
    if (!value || !std::isfinite(*value)) reject("a number");
    return *value;
  }

  /// The range keeps every product with a duration or a length printable.
  double factor() const {
    const double value = number();
    if (value < 1e-6 || value > 1e6) reject("a number from 0.000001 to 1000000", "InvalidOptions");
    return value;
  }

  std::vector<std::size_t> indices(std::size_t points) const {
    std::vector<std::size_t> all;
    for (const Given part : parts(';')) {
      all.push_back(part.whole_number());
      if (all.back() >= points) part.reject(fmt::format("an index below {}", points), "InvalidOptions");
    }
    return all;
  }
};

/// Calls `read(Waypoint&, Given)` for each element that is not empty.
template <class Read>
void for_each_point(ServiceRequest& query, Given given, Read read) {
  const auto elements = given.parts(';');
  if (elements.size() != query.points.size()) {
    throw Refusal(400, "InvalidOptions",
                  fmt::format("{}: {} elements for {} coordinates; there must be one for each", given.name,
                              elements.size(), query.points.size()));
  }
  for (std::size_t i = 0; i < elements.size(); ++i) {
    if (!elements[i].text.empty()) read(query.points[i], elements[i]);
  }
}

void read_radius(Waypoint& point, Given given) {
  point.radius_m = given.text == "unlimited" ? kUnlimited : given.number();
  if (*point.radius_m < 0) given.reject("metres from 0 up, or unlimited", "InvalidOptions");
}

void read_bearing(Waypoint& point, Given given) {
  const auto parts = given.parts(',');
  if (parts.size() != 2) given.reject("a bearing and a range, such as 90,20");
  const double value = parts[0].number(), range = parts[1].number();
  if (value < 0 || value > 360 || range < 0 || range > 180) {
    given.reject("a bearing from 0 to 360 and a range from 0 to 180", "InvalidOptions");
  }
  // OSRM compares whole degrees.
  point.bearing = Bearing{std::fmod(value, 360), std::min(range + 0.5, 180.0)};
}

// A hint only saves snapping. Ours are empty, and one from OSRM is passed over, as OSRM itself passes over
// those of another data set.
void read_hint(Waypoint& /*point*/, Given given) {
  constexpr std::size_t kShortestHint = 64;
  constexpr std::string_view kBase64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_=";
  if (given.text.size() < kShortestHint || given.text.find_first_not_of(kBase64) != std::string_view::npos) {
    given.reject("nothing, or a hint from an earlier answer");
  }
}

void read_approach(Waypoint& point, Given given) {
  constexpr std::array kSides{RoadSide::either, RoadSide::curb, RoadSide::opposite};
  point.side = kSides.at(given.one_of({"unrestricted", "curb", "opposite"}));
}

void read_exclude(ServiceRequest& query, Given given) {
  constexpr std::array<std::uint8_t, 4> kFlags{way_flag::kToll, way_flag::kMotorway, way_flag::kFerry, 0};
  for (const Given part : given.parts(',')) {
    query.exclude |= kFlags.at(part.one_of({"toll", "motorway", "ferry", "none"}, "InvalidValue"));
  }
}

bool read_general_option(ServiceRequest& query, Given given) {
  if (given.name == "radiuses") {
    for_each_point(query, given, read_radius);
  } else if (given.name == "bearings") {
    for_each_point(query, given, read_bearing);
  } else if (given.name == "hints") {
    for_each_point(query, given, read_hint);
  } else if (given.name == "approaches") {
    for_each_point(query, given, read_approach);
  } else if (given.name == "exclude") {
    read_exclude(query, given);
  } else if (given.name == "generate_hints") {
    query.generate_hints = given.flag();
  } else if (given.name == "skip_waypoints") {
    query.skip_waypoints = given.flag();
  } else if (given.name == "snapping") {
    // Every open road can be snapped to, so the two are the same.
    given.one_of({"default", "any"});
  } else {
    return false;
  }
  return true;
}

Annotations read_route_annotations(Given given) {
  if (given.text == "true") return {true, true, true, true, true, true};
  if (given.text == "false") return {};
  Annotations wanted;
  const std::array flags{&wanted.nodes,       &wanted.distance, &wanted.duration,
                         &wanted.datasources, &wanted.weight,   &wanted.speed};
  for (const Given part : given.parts(',')) {
    *flags.at(part.one_of({"nodes", "distance", "duration", "datasources", "weight", "speed"})) = true;
  }
  return wanted;
}

bool read_route_option(ServiceRequest& query, Given given) {
  if (given.name == "alternatives") {
    const bool is_flag = given.text == "true" || given.text == "false";
    query.alternatives = is_flag ? static_cast<std::size_t>(given.flag()) : given.whole_number();
  } else if (given.name == "steps") {
    query.steps = given.flag();
  } else if (given.name == "annotations") {
    query.annotations = read_route_annotations(given);
  } else if (given.name == "geometries") {
    query.geometries = static_cast<Geometries>(given.one_of({"polyline", "polyline6", "geojson"}));
  } else if (given.name == "overview") {
    query.overview = static_cast<Overview>(given.one_of({"simplified", "full", "false", "by_legs"}));
  } else if (given.name == "continue_straight") {
    query.continue_straight = given.one_of({"true", "false", "default"}) == 0;
  } else if (given.name == "waypoints") {
    query.waypoints = given.indices(query.points.size());
    if (query.waypoints.front() != 0 || query.waypoints.back() != query.points.size() - 1 ||
        std::ranges::adjacent_find(query.waypoints, std::greater_equal{}) != query.waypoints.end()) {
      given.reject("rising indices from the first coordinate to the last", "InvalidValue");
    }
  } else {
    return false;
  }
  return true;
}

bool read_match_option(ServiceRequest& query, Given given) {
  if (given.name == "timestamps") {
    query.timestamps.clear();
    for (const Given part : given.parts(';')) query.timestamps.push_back(part.number());
    if (query.timestamps.size() != query.points.size())
      given.reject("one for each coordinate", "InvalidOptions");
    if (!std::ranges::is_sorted(query.timestamps)) given.reject("times that never fall", "InvalidValue");
  } else if (given.name == "gaps") {
    // A trace is split only where no route fits, and is always tidied.
    given.one_of({"split", "ignore"});
  } else if (given.name == "tidy") {
    given.flag();
  } else {
    return read_route_option(query, given);
  }
  return true;
}

bool read_nearest_option(ServiceRequest& query, Given given) {
  if (given.name != "number") return false;
  query.number = given.whole_number();
  if (query.number == 0) given.reject("1 or more", "InvalidOptions");
  return true;
}

Annotations read_table_annotations(Given given) {
  if (given.text == "true") return {.distance = true, .duration = true};
  if (given.text == "false") return {.duration = true};
  Annotations wanted;
  for (const Given part : given.parts(',')) {
    (part.one_of({"duration", "distance"}) == 0 ? wanted.duration : wanted.distance) = true;
  }
  return wanted;
}

bool read_table_option(ServiceRequest& query, Given given) {
  if (given.name == "sources" || given.name == "destinations") {
    auto& indices = given.name == "sources" ? query.sources : query.destinations;
    if (given.text != "all") indices = given.indices(query.points.size());
  } else if (given.name == "annotations") {
    query.annotations = read_table_annotations(given);
  } else if (given.name == "fallback_speed") {
    query.fallback_speed = given.factor();
  } else if (given.name == "fallback_coordinate") {
    query.fallback_from_snapped = given.one_of({"input", "snapped"}) == 1;
  } else if (given.name == "scale_factor") {
    query.scale_factor = given.factor();
  } else {
    return false;
  }
  return true;
}

std::vector<LatLon> read_coordinates(std::string_view text) {
  if (text.ends_with(".flatbuffers")) throw Refusal(400, "NotImplemented", "the only format is json");
  if (text.ends_with(".json")) text.remove_suffix(std::string_view(".json").size());
  for (const std::string_view opening : {"polyline(", "polyline6("}) {
    if (!text.starts_with(opening) || !text.ends_with(')')) continue;
    return decode_polyline(text.substr(opening.size(), text.size() - opening.size() - 1),
                           opening == "polyline(" ? 5 : 6);
  }
  std::vector<LatLon> points;
  for (const Given pair : Given{"coordinates", text}.parts(';')) {
    const auto numbers = pair.parts(',');
    if (numbers.size() != 2) pair.reject("LONGITUDE,LATITUDE");
    points.push_back({.lat = numbers[1].number(), .lon = numbers[0].number()});
  }
  return points;
}

/// A polyline may hold question marks, which clients do not always escape.
Target split_osrm_target(std::string_view target) {
  const Target plain = split_target(target);
  if (plain.path.find("/polyline") == std::string_view::npos) return plain;
  const std::size_t start = plain.path.data() - target.data();
  const auto open = plain.path.find('('), close = target.find(')', start);
  if (open == std::string_view::npos || close == std::string_view::npos ||
      close < start + plain.path.size()) {
    return plain;
  }
  const auto mark = std::min(target.find('?', close), target.size());
  return {target.substr(start, mark - start), target.substr(std::min(mark + 1, target.size()))};
}

ServiceRequest read_path(std::string_view path, std::optional<std::string_view> posted_coordinates) {
  auto parts = split_at(path, '/');
  if (posted_coordinates) {
    if (parts.back().empty()) parts.pop_back();
    if (parts.size() != 4) throw Refusal(400, "InvalidUrl", "the path of a POST must be /SERVICE/v1/PROFILE");
    if (posted_coordinates->empty()) throw Refusal(400, "InvalidOptions", "there are no coordinates");
    parts.push_back(*posted_coordinates);
  }
  if (parts.size() != 5 || parts[3].empty() || parts[4].empty()) {
    throw Refusal(400, "InvalidUrl", "the path must be /SERVICE/v1/PROFILE/COORDINATES");
  }
  ServiceRequest query;
  query.service = static_cast<Service>(
      Given{"service", parts[1]}.one_of({"route", "nearest", "table", "match"}, "InvalidService"));
  Given{"version", parts[2]}.one_of({"v1"}, "InvalidVersion");
  query.profile = percent_decode(parts[3]);
  const std::string coordinates = posted_coordinates ? std::string(parts[4]) : percent_decode(parts[4]);
  for (const LatLon point : read_coordinates(coordinates)) {
    if (!on_earth(point)) {
      throw Refusal(400, "InvalidValue",
                    fmt::format("coordinate {} is not on Earth: longitude {}, latitude {}",
                                query.points.size(), point.lon, point.lat));
    }
    query.points.push_back({.where = point});
  }
  if (query.service == Service::nearest ? query.points.size() != 1 : query.points.size() < 2) {
    throw Refusal(
        400, "InvalidOptions",
        fmt::format("{} takes {}", parts[1],
                    query.service == Service::nearest ? "one coordinate" : "two or more coordinates"));
  }
  return query;
}

void check_size(std::string_view what, std::size_t size, std::size_t limit) {
  if (size > limit) throw too_big(fmt::format("{}: {} is past the limit of {}", what, size, limit));
}

ServiceRequest with_options(ServiceRequest query, const std::vector<Parameter>& options,
                            const Limits& limits) {
  const bool is_table = query.service == Service::table;
  const std::array most_points{limits.points, limits.points, limits.table_cells() + 1, limits::kMatchPoints};
  check_size("coordinates", query.points.size(), most_points.at(index(query.service)));
  // A match's radiuses are accuracies.
  if (query.service != Service::match) {
    for (Waypoint& point : query.points) point.radius_m = limits.osrm_radius_m;
  }
  query.waypoints.resize(query.points.size());
  std::iota(query.waypoints.begin(), query.waypoints.end(), 0);
  if (is_table) {
    query.sources = query.destinations = query.waypoints;
    query.annotations.duration = true;
  }

  constexpr std::array kReaders{read_route_option, read_nearest_option, read_table_option, read_match_option};
  for (const auto& [name, value] : options) {
    if (read_general_option(query, {name, value}) ||
        kReaders.at(index(query.service))(query, {name, value})) {
      continue;
    }
    throw Refusal(400, "InvalidQuery",
                  fmt::format("{} has no option {}", kServiceNames.at(index(query.service)), excerpt(name)));
  }
  check_size("alternatives", query.alternatives, limits.k - 1);
  check_size("number", query.number, limits::kNearestPlaces);
  return query;
}

}  // namespace

bool is_osrm_target(std::string_view target) {
  const auto parts = split_at(split_target(target).path.substr(0, 64), '/');
  if (parts.size() < 2 || !parts[0].empty() || parts[1] == "ksp") return false;
  return std::ranges::count(kServiceNames, parts[1]) > 0 ||
         (parts.size() > 3 && parts[2].starts_with('v') && from_all_chars<unsigned>(parts[2].substr(1)));
}

ServiceRequest parse_target(std::string_view target, const Limits& limits) {
  const auto [path, options] = split_osrm_target(target);
  ServiceRequest query = read_path(path, std::nullopt);
  return with_options(std::move(query), parse_query(options), limits);
}

ServiceRequest parse_post(std::string_view target, std::string_view body, const Limits& limits) {
  const auto [path, query] = split_target(target);
  const PostBody posted = parse_post_body(body);
  std::vector<Parameter> options = parse_query(query);
  options.insert(options.end(), posted.options.begin(), posted.options.end());
  return with_options(read_path(path, posted.coordinates), options, limits);
}

}  // namespace ksp::server::osrm
