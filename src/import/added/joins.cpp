#include "import/added/joins.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <unordered_set>

#include "base/error.hpp"
#include "import/plain/survey.hpp"
#include "text/bytes.hpp"

namespace ksp {
namespace {

/// An end that is further than this from every road is loose.
constexpr double kJoinReachM = 20;
/// An end takes a point that its road has already if that is this near, and it takes a road of the network
/// unless an added one is this much nearer.
constexpr double kSamePlaceM = 5;
constexpr double kMetresADegree = kEarthRadiusM * std::numbers::pi / 180;
/// In ten-millionths of a degree of latitude.
constexpr auto kJoinReach = static_cast<std::int32_t>(1e7 * kJoinReachM / kMetresADegree) + 1;

/// The point of a segment that is nearest to an end.
struct SegmentFoot {
  double share = 0, metres = 0;
};

/// Nothing if it is out of reach.
std::optional<SegmentFoot> foot_on_segment(FixedPoint end, FixedPoint a, FixedPoint b) {
  if (end.lat + kJoinReach < std::min(a.lat, b.lat) || end.lat - kJoinReach > std::max(a.lat, b.lat))
    return std::nullopt;
  const LatLon here = degrees(end);
  const LatLon from = degrees(a);
  const LatLon to = degrees(b);
  const double narrowing = std::cos(here.lat * std::numbers::pi / 180);
  const double east = wrap_degrees(here.lon - from.lon) * narrowing;
  const double north = here.lat - from.lat;
  const double along_east = wrap_degrees(to.lon - from.lon) * narrowing;
  const double along_north = to.lat - from.lat;
  const double squared = along_east * along_east + along_north * along_north;
  const double share =
      squared > 0 ? std::clamp((east * along_east + north * along_north) / squared, 0.0, 1.0) : 0;
  const double metres = kMetresADegree * std::hypot(east - share * along_east, north - share * along_north);
  return metres <= kJoinReachM ? std::optional(SegmentFoot{share, metres}) : std::nullopt;
}

class EndJoiner {
 public:
  EndJoiner(std::span<RoadLine> added, std::span<RoadLine> roads, std::size_t& nodes,
            std::vector<std::string>& notes)
      : added_(added), roads_(roads), nodes_(nodes), notes_(notes) {}

  void join_all() {
    for (RoadLine& line : added_) {
      auto& points = line.points;
      points.front().node = new_node();
      points.back().node = points.back().point == points.front().point ? points.front().node : new_node();
    }
    for (RoadLine& line : added_) {
      // A ring has no ends, though other roads may have theirs on it.
      if (line.points.front().node == line.points.back().node) continue;
      join(line, line.points.front(), "start");
      join(line, line.points.back(), "end");
    }
    for (RoadLine& line : added_) drop_repeated_points(line);
    refuse_islands();
  }

 private:
  struct Contact {
    const RoadLine* road = nullptr;
    std::size_t segment = 0;
    SegmentFoot foot;
    double doubt = 0;
  };

  NodeId new_node() { return static_cast<NodeId>(nodes_++); }

  std::optional<Contact> nearest_contact(const RoadLine& own, FixedPoint end) const {
    std::optional<Contact> best;
    for (const auto& [lines, handicap] : {std::pair(roads_, 0.0), std::pair(added_, kSamePlaceM)}) {
      for (const RoadLine& road : lines) {
        const auto& points = road.points;
        for (std::size_t i = 0; &road != &own && i + 1 < points.size(); ++i) {
          if (!points[i].placed || !points[i + 1].placed) continue;
          const auto foot = foot_on_segment(end, points[i].point, points[i + 1].point);
          if (foot && (!best || foot->metres + handicap < best->doubt))
            best = Contact{&road, i, *foot, foot->metres + handicap};
        }
      }
    }
    return best;
  }

  /// The segment's nearer end if that is near enough, or else a new point.
  LinePoint point_at(const Contact& contact) {
    const LinePoint a = contact.road->points[contact.segment];
    const LinePoint b = contact.road->points[contact.segment + 1];
    const LatLon foot = between(degrees(a.point), degrees(b.point), contact.foot.share);
    LinePoint point = contact.foot.share < 0.5 ? a : b;
    if (distance_m(foot, degrees(point.point)) > kSamePlaceM) point = {fixed(foot)};
    if (point.node != kNo<NodeId>) return point;
    point.node = new_node();
    for (const auto lines : {roads_, added_}) {
      for (RoadLine& line : lines) put_on_segment(line.points, a.point, b.point, point);
    }
    return point;
  }

  static void put_on_segment(std::vector<LinePoint>& points, FixedPoint a, FixedPoint b, LinePoint point) {
    const auto segment = std::ranges::adjacent_find(points, [&](const LinePoint& from, const LinePoint& to) {
      return (from.point == a && to.point == b) || (from.point == b && to.point == a);
    });
    if (segment == points.end()) return;
    if (point.point != a && point.point != b) {
      points.insert(segment + 1, point);
    } else if (LinePoint& same = segment[segment->point == point.point ? 0 : 1]; same.node == kNo<NodeId>) {
      same.node = point.node;
    }
  }

  void join(const RoadLine& line, LinePoint end, std::string_view which) {
    const auto contact = nearest_contact(line, end.point);
    if (!contact) {
      throw InputError(fmt::format("{}: the {} of the line, at {},{}, is loose: no road lies within {} m",
                                   line.where, which, degrees(end.point).lat, degrees(end.point).lon,
                                   kJoinReachM));
    }
    const LinePoint met = point_at(*contact);
    // Whatever has joined this end moves with it.
    for (RoadLine& other : added_) {
      std::ranges::replace_if(
          other.points, [&](const LinePoint& point) { return point.node == end.node; }, met);
    }
    notes_.push_back(fmt::format("the {} of the added {} joins {} at {},{}, {:.1f} m from where it was drawn",
                                 which, line.words, contact->road->words, degrees(met.point).lat,
                                 degrees(met.point).lon, distance_m(degrees(end.point), degrees(met.point))));
  }

  static void drop_repeated_points(RoadLine& line) {
    auto& points = line.points;
    const auto same = [](const LinePoint& a, const LinePoint& b) {
      return a.node == b.node && a.point == b.point;
    };
    points.erase(std::unique(points.begin(), points.end(), same), points.end());
    if (points.size() < 4 && points.front().node == points.back().node)
      throw InputError(fmt::format("{}: both ends of the line join the same point", line.where));
  }

  void refuse_islands() const {
    std::unordered_set<NodeId> reached;
    const auto reach = [&](const RoadLine& line) {
      for (const LinePoint& point : line.points) reached.insert(point.node);
      reached.erase(kNo<NodeId>);
    };
    std::ranges::for_each(roads_, reach);
    std::vector<const RoadLine*> apart;
    apart.reserve(added_.size());
    for (const RoadLine& line : added_) apart.push_back(&line);
    while (!apart.empty()) {
      const auto next = std::ranges::find_if(apart, [&](const RoadLine* line) {
        return std::ranges::any_of(line->points,
                                   [&](const LinePoint& point) { return reached.contains(point.node); });
      });
      if (next == apart.end())
        throw InputError(
            fmt::format("{}: the line is loose: it leads to no road of the network", apart.front()->where));
      reach(**next);
      apart.erase(next);
    }
  }

  std::span<RoadLine> added_, roads_;
  std::size_t& nodes_;
  std::vector<std::string>& notes_;
};

LineReader geojson_lines_of(const std::filesystem::path& path) {
  auto source = unpacked(file_bytes(path));
  if (first_mark(*source) != '{') source->fail("roads to add must be GeoJSON");
  return LineReader(std::move(source), limits::kNetworkDocumentBytes);
}

}  // namespace

AddedFile::AddedFile(const std::filesystem::path& path)
    : lines(geojson_lines_of(path)), features(read_geojson_rows(lines, FeatureKind::lines)) {
  if (features.left_out > 0)
    lines.fail_file(fmt::format("{} features are not lines, and only lines can be roads", features.left_out));
  if (features.rows.size() > limits::kAddedRoads)
    lines.fail_file(fmt::format("more roads to add than the limit of {}", limits::kAddedRoads));
  if (coordinates_of_crs(features.crs) == Coordinates::plane)
    lines.fail_file("the coordinates are projected; save the roads in degrees, as EPSG:4326");
}

LooseEnds::LooseEnds(std::span<const RoadLine> added) {
  for (const RoadLine& line : added)
    ends_.insert(ends_.end(), {line.points.front().point, line.points.back().point});
  std::ranges::sort(ends_, {}, &FixedPoint::lat);
}

bool LooseEnds::may_reach(FixedPoint a, FixedPoint b) const {
  const auto first =
      std::ranges::lower_bound(ends_, std::min(a.lat, b.lat) - kJoinReach, {}, &FixedPoint::lat);
  const auto last =
      std::ranges::upper_bound(ends_, std::max(a.lat, b.lat) + kJoinReach, {}, &FixedPoint::lat);
  return std::any_of(first, last, [&](FixedPoint end) { return foot_on_segment(end, a, b).has_value(); });
}

void join_ends(std::span<RoadLine> added, std::span<RoadLine> roads, std::size_t& nodes,
               std::vector<std::string>& notes) {
  EndJoiner(added, roads, nodes, notes).join_all();
}

}  // namespace ksp
