#pragma once

#include "base/situation.hpp"
#include "weights/edits.hpp"

/// Speeds by time of day. A vehicle moves at the speed of the slot that it is in, and changes speed in
/// mid-segment, so leaving later never means arriving earlier. Under them a cost is a time, without any
/// preference for quiet roads.
namespace ksp {

/// A part of an arc, between two offsets from its start.
struct ArcPart {
  ArcId arc;
  Centimetres from, to;
};

/// For with_edits(): adds the edits' speeds by time to the figures, and takes them off the segments to which
/// the edits give one speed for all times.
void lay_timed_speeds(const Weights& before, const Edits& edits, WeightFigures& figures, EditReport& report,
                      const EditLimits& limits);

/// The first moment of the week, or of the day, that has the same speeds as this one.
Moment slot_start(const TimedSpeeds& speeds, Moment moment);
/// The weights with that moment's speeds for all times. No ruling may follow.
Weights with_speeds_at(const Weights& weights, Moment moment);

// For these the part must be open.
/// The time that it takes, if it is entered at the moment or, `backwards`, left at it.
Milliseconds time_on(const Weights& weights, const ArcPart& part, Moment moment, bool backwards);
/// No more than it takes at any time between the two moments.
Milliseconds least_time_on(const Weights& weights, const ArcPart& part, Moment from, Moment to);

}  // namespace ksp
