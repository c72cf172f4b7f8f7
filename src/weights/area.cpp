#include "weights/area.hpp"

#include <algorithm>
#include <cmath>

namespace ksp {
namespace {

/// Bounds the memory of a polygon whose every side spans all the bands.
constexpr std::size_t kMostBandEntries = 4'000'000;

/// Positive when `point` lies to the left of the line from `a` to `b`.
double side_of_line(LatLon a, LatLon b, LatLon point) {
  return (b.lon - a.lon) * (point.lat - a.lat) - (b.lat - a.lat) * (point.lon - a.lon);
}

bool segments_touch(LatLon a, LatLon b, LatLon c, LatLon d) {
  const auto apart = [&](double LatLon::* axis) {
    return std::max(a.*axis, b.*axis) < std::min(c.*axis, d.*axis) ||
           std::max(c.*axis, d.*axis) < std::min(a.*axis, b.*axis);
  };
  return !apart(&LatLon::lon) && !apart(&LatLon::lat) && side_of_line(a, b, c) * side_of_line(a, b, d) <= 0 &&
         side_of_line(c, d, a) * side_of_line(c, d, b) <= 0;
}

}  // namespace

Area::Area(const Polygon& polygon, double shift) {
  std::vector<Border> borders;
  double climb = 0;
  for (const auto& ring : polygon) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const LatLon from{ring[i].lat, ring[i].lon + shift}, next = ring[(i + 1) % ring.size()];
      borders.push_back({from, {next.lat, next.lon + shift}});
      low_ = {std::min(low_.lat, from.lat), std::min(low_.lon, from.lon)};
      high_ = {std::max(high_.lat, from.lat), std::max(high_.lon, from.lon)};
      climb += std::abs(next.lat - from.lat);
    }
  }
  if (high_.lat > low_.lat) {
    const auto affordable = static_cast<std::size_t>(kMostBandEntries * (high_.lat - low_.lat) / climb);
    bands_ = std::clamp<std::size_t>(affordable, 1, borders.size());
  }
  borders_ = Buckets<Border>(bands_, [&](auto put) {
    for (const Border& border : borders) {
      const auto [south, north] = std::minmax(border.from.lat, border.to.lat);
      for (std::size_t i = band(south), last = band(north); i <= last; ++i) put(i, border);
    }
  });
}

std::size_t Area::band(double lat) const {
  if (bands_ == 1) return 0;
  const double share = std::clamp((lat - low_.lat) / (high_.lat - low_.lat), 0.0, 1.0);
  return std::min(static_cast<std::size_t>(share * static_cast<double>(bands_)), bands_ - 1);
}

Box Area::bounds() const {
  const auto on_globe = [](LatLon point) {
    return fixed({std::clamp(point.lat, -90.0, 90.0), std::clamp(point.lon, -181.0, 181.0)});
  };
  return {on_globe(low_), on_globe(high_)};
}

std::size_t Area::steps_to_test(LatLon from, LatLon to) const {
  const auto [south, north] = std::minmax(from.lat, to.lat);
  return (borders_.first[band(north) + 1] - borders_.first[band(south)]) / kBordersInStep + 1;
}

bool Area::meets(LatLon from, LatLon to) const {
  bool inside = false;
  for (const auto& [a, b] : borders_[band(from.lat)]) {
    if ((a.lat > from.lat) != (b.lat > from.lat) && (side_of_line(a, b, from) > 0) == (b.lat > a.lat))
      inside = !inside;
  }
  if (inside) return true;
  for (std::size_t i = band(std::min(from.lat, to.lat)), last = band(std::max(from.lat, to.lat)); i <= last;
       ++i) {
    for (const auto& [a, b] : borders_[i]) {
      if (segments_touch(from, to, a, b)) return true;
    }
  }
  return false;
}

}  // namespace ksp
