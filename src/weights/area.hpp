#pragma once

#include <vector>

#include "base/buckets.hpp"
#include "base/geo.hpp"

namespace ksp {

/// A polygon that segments are tested against. As in GeoJSON its sides are straight in longitude and
/// latitude. Inside means within an odd number of rings, so their direction does not matter and they may
/// cross themselves.
class Area {
 public:
  /// `shift` is added to every longitude.
  Area(const Polygon& polygon, double shift);

  /// Its bounding box, cut off a little beyond 180°.
  Box bounds() const;
  /// Whether any of the segment lies in the area or on its border.
  bool meets(LatLon from, LatLon to) const;

  /// The work that the constructor did, and the most that meets() does, in search steps.
  std::size_t steps_to_build() const { return borders_.values.size() / kBordersInStep + 1; }
  std::size_t steps_to_test(LatLon from, LatLon to) const;

 private:
  static constexpr std::size_t kBordersInStep = 32;

  struct Border {
    LatLon from, to;
  };

  std::size_t band(double lat) const;

  LatLon low_{90, 1000}, high_{-90, -1000};
  std::size_t bands_ = 1;
  /// By band of latitude.
  Buckets<Border> borders_;
};

}  // namespace ksp
