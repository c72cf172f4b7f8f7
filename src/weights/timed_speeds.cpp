#include "weights/timed_speeds.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "base/error.hpp"
#include "weights/speed_table.hpp"
#include "weights/true_time.hpp"

namespace ksp {
namespace {

constexpr Moment kWeekMs = 7 * kDayMs;
/// Moments count from a Thursday.
constexpr Moment kSundayToEpochMs = 4 * kDayMs;
constexpr double kCmAMsInSpeedUnit = 1 / (36 * TimedSpeeds::kUnitsInKmh);

class SpeedProfile {
 public:
  SpeedProfile(const TimedSpeeds& speeds, std::size_t profile)
      : speeds_(speeds),
        first_(speeds.first_slot[profile]),
        count_(static_cast<Moment>(speeds.first_slot[profile + 1] - first_)),
        slot_ms_((count_ == 24 ? kDayMs : kWeekMs) / count_) {}

  Moment slot_ms() const { return slot_ms_; }
  Moment period_ms() const { return slot_ms_ * count_; }
  /// 0 for the road's own speed.
  std::uint16_t at(Moment moment) const {
    const Moment since_sunday = moment + kSundayToEpochMs;
    const Moment slot = (since_sunday - rounded_down(since_sunday, period_ms())) / slot_ms_;
    return speeds_.speed[first_ + static_cast<std::size_t>(slot)];
  }

 private:
  const TimedSpeeds& speeds_;
  std::size_t first_;
  Moment count_, slot_ms_;
};

/// The part of one segment that is driven.
struct TimedSegment {
  const Weights& weights;
  ArcPart part;
  /// As in TimedSpeeds.
  std::size_t profile;
  /// The segment's true length over its rounded one.
  double scale = 1;

  double length() const { return scale * (part.to - part.from).as_double(); }
  double own_time() const { return weights.part(part.arc, part.from, part.to).duration.as_double(); }
  /// For the whole of it, at one of a profile's speeds or else the vehicle's top speed.
  double time_at(std::uint16_t speed) const {
    if (speed == 0) return own_time();
    const double top =
        top_speed_on(weights.graph(), part.arc, weights.figures().top_kmh) * TimedSpeeds::kUnitsInKmh;
    return length() / ((top > 0 && speed > top ? top : speed) * kCmAMsInSpeedUnit);
  }
};

/// Calls `visit(TimedSegment)` in the order driven, or in the opposite one.
template <class Visit>
void for_each_timed_segment(const Weights& weights, const ArcPart& part, bool backwards, Visit visit) {
  const TimedSpeeds& speeds = weights.figures().timed_speeds;
  const auto [first, last] = range_of(speeds.first, part.arc);
  if (first == last) return visit(TimedSegment{weights, part, 0});
  const Centimetres whole = weights.graph().length(part.arc);
  Centimetres passed{};
  for (std::size_t i = 0; i < last - first; ++i) {
    const std::size_t position = backwards ? last - 1 - i : first + i;
    const Centimetres length = std::min(speeds.length[position], whole - passed);
    const Centimetres start = backwards ? whole - passed - length : passed;
    const ArcPart driven{part.arc, std::max(start, part.from), std::min(start + length, part.to)};
    if (driven.from < driven.to) {
      const double scale = speeds.fine_length(position) / speeds.length[position].as_double();
      visit(TimedSegment{weights, driven, speeds.profile[position], scale});
    }
    passed += length;
  }
}

/// Gathers the profile of each segment, as TimedSpeeds::profile has it.
class ProfileLayer {
 public:
  ProfileLayer(const Weights& weights, const TimedSpeeds& kept) : weights_(weights), result_(kept) {
    for (const auto arc : ids<ArcId>(kept.empty() ? 0 : weights.graph().arc_count())) {
      for (const auto i : range_of(kept.first, arc)) arcs_[arc].emplace_back(kept.length[i], kept.profile[i]);
    }
  }

  void add(const SpeedsByTime& file, const std::vector<MatchedSpeed>& matched) {
    const TimedSpeeds old = result_;
    const std::size_t profiles = old.first_slot.empty() ? 0 : old.first_slot.size() - 1;
    const std::size_t slots = old.speed.size();
    result_.first_slot = {profiles + file.first_slot.size(), [&](std::size_t i) {
                            return i < profiles ? old.first_slot[i] : slots + file.first_slot[i - profiles];
                          }};
    result_.speed = {slots + file.speeds.size(),
                     [&](std::size_t i) { return i < slots ? old.speed[i] : file.speeds[i - slots]; }};
    for (const MatchedSpeed& row : matched) {
      auto& segments = arcs_[row.arc];
      if (segments.empty()) {
        for (const Weights::Segment& segment : weights_.free_segments(row.arc))
          segments.emplace_back(segment.length, 0);
      }
      segments[row.segment].second = profiles + static_cast<std::size_t>(row.kmh) + 1;
    }
  }

  void remove(const MatchedSpeed& speed) {
    if (const auto found = arcs_.find(speed.arc); found != arcs_.end())
      found->second[speed.segment].second = 0;
  }

  TimedSpeeds finish() && {
    if (arcs_.empty()) return {};
    std::vector<std::pair<Centimetres, std::size_t>> all;
    std::vector<std::size_t> first;
    std::vector<std::uint64_t> micrometres;
    for (const auto& [arc, segments] : arcs_) {
      first.resize(index(arc) + 1, all.size());
      all.insert(all.end(), segments.begin(), segments.end());
      const auto point = [&, along = arc](std::size_t i) {
        return degrees(weights_.graph().shape_node(along, i).point);
      };
      for (std::size_t i = 0; i < segments.size(); ++i)
        micrometres.push_back(std::llround(1e6 * distance_m(point(i), point(i + 1))));
    }
    first.resize(weights_.graph().arc_count() + 1, all.size());
    result_.first = Column<ArcId, std::size_t>(first);
    result_.length = {all.size(), [&](std::size_t i) { return all[i].first; }};
    result_.micrometres = Column<std::size_t, std::uint64_t>(micrometres);
    result_.profile = {all.size(), [&](std::size_t i) { return all[i].second; }};
    return std::move(result_);
  }

 private:
  const Weights& weights_;
  TimedSpeeds result_;
  /// Each segment's length and profile.
  std::map<ArcId, std::vector<std::pair<Centimetres, std::size_t>>> arcs_;
};

}  // namespace

void lay_timed_speeds(const Weights& before, const Edits& edits, WeightFigures& figures, EditReport& report,
                      const EditLimits& limits) {
  const bool has_plain = !edits.speeds.empty() || !edits.link_speeds.empty();
  if (edits.speeds_by_time.empty() && (figures.timed_speeds.empty() || !has_plain)) return;
  const Graph& graph = before.graph();
  if (!graph.from_osm())
    throw UsageError("speeds need an OpenStreetMap graph: a plain graph has only its one cost");
  Pulse pulse(limits.interrupt);
  ProfileLayer layer(before, figures.timed_speeds);
  for (const SpeedsByTime& file : edits.speeds_by_time) {
    const auto [matched, unmatched] = match_speeds(graph, file.segments, file.links, pulse);
    layer.add(file, matched);
    report.unmatched_speeds = report.unmatched_speeds.value_or(0) + unmatched;
    if (unmatched == 0) continue;
    report.warnings.push_back(fmt::format("{} of {} roads with speeds by time matched no road segment",
                                          unmatched, file.segments.size() + file.links.size()));
  }
  if (has_plain) {
    for (const MatchedSpeed& speed : match_speeds(graph, edits.speeds, edits.link_speeds, pulse).speeds)
      layer.remove(speed);
  }
  figures.timed_speeds = std::move(layer).finish();
}

Moment slot_start(const TimedSpeeds& speeds, Moment moment) {
  Moment slot = kDayMs, period = kDayMs;
  for (std::size_t i = 0; i + 1 < speeds.first_slot.size(); ++i) {
    const SpeedProfile profile(speeds, i);
    slot = std::min(slot, profile.slot_ms());
    period = std::max(period, profile.period_ms());
  }
  return rounded_down(moment - rounded_down(moment, period), slot);
}

Weights with_speeds_at(const Weights& weights, Moment moment) {
  const Graph& graph = weights.graph();
  const TimedSpeeds& speeds = weights.figures().timed_speeds;
  Editor editor(graph, without_preferences(weights).figures());
  for (const auto arc : ids<ArcId>(graph.arc_count())) {
    const auto segments = range_of(speeds.first, arc);
    for (const auto i : segments) {
      const std::uint16_t speed =
          speeds.profile[i] == 0 ? 0 : SpeedProfile(speeds, speeds.profile[i] - 1).at(moment);
      if (speed > 0)
        editor.set_speed(
            {arc, static_cast<std::uint32_t>(i - segments.first), speed / TimedSpeeds::kUnitsInKmh});
    }
  }
  WeightFigures figures = std::move(editor).finish();
  figures.timed_speeds = {};
  figures.edited = weights.edited();
  return {graph, weights.metric(), std::move(figures)};
}

Milliseconds time_on(const Weights& weights, const ArcPart& part, Moment moment, bool backwards) {
  double taken = 0;
  for_each_timed_segment(weights, part, backwards, [&](const TimedSegment& segment) {
    if (segment.profile == 0) {
      taken += segment.own_time();
      return;
    }
    const SpeedProfile profile(weights.figures().timed_speeds, segment.profile - 1);
    const auto whole_ms = static_cast<Moment>(taken);
    Moment slot = rounded_down(backwards ? moment - whole_ms - 1 : moment + whole_ms, profile.slot_ms());
    for (double share_left = 1;; slot += backwards ? -profile.slot_ms() : profile.slot_ms()) {
      const double whole_time = segment.time_at(profile.at(slot));
      const auto slot_end =
          static_cast<double>(backwards ? moment - slot : slot + profile.slot_ms() - moment);
      if (taken + share_left * whole_time <= slot_end) {
        taken += share_left * whole_time;
        return;
      }
      share_left -= (slot_end - taken) / whole_time;
      taken = slot_end;
    }
  });
  return Milliseconds::rounded(taken);
}

Milliseconds least_time_on(const Weights& weights, const ArcPart& part, Moment from, Moment to) {
  double least = 0;
  for_each_timed_segment(weights, part, false, [&](const TimedSegment& segment) {
    if (segment.profile == 0) {
      least += segment.own_time();
      return;
    }
    const SpeedProfile profile(weights.figures().timed_speeds, segment.profile - 1);
    double quickest = segment.time_at(profile.at(from));
    for (Moment slot = rounded_down(from, profile.slot_ms()); slot < std::min(to, from + profile.period_ms());
         slot += profile.slot_ms())
      quickest = std::min(quickest, segment.time_at(profile.at(slot)));
    least += quickest;
  });
  return Milliseconds::rounded(least);
}

}  // namespace ksp
