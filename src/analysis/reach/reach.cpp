#include "analysis/reach/reach.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "places/place_words.hpp"
#include "routing/snapping/snapping.hpp"
#include "routing/table.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

/// What a minute is in the unit of the costs, or 1 in a graph with one cost.
double units_a_minute(const Weights& weights) {
  const Graph& graph = weights.graph();
  if (!graph.has_two_metrics()) return 1;
  if (graph.costs_milliseconds()) return 60;
  // A table's times may be in a unit of their own, which is some whole number of seconds.
  double all_seconds = 0, all_units = 0;
  for (const auto arc : ids<ArcId>(graph.arc_count())) {
    all_seconds += seconds(weights.figures().free_duration[arc]);
    all_units += weights.in_units(weights.figures().free_time[arc]);
  }
  return all_units > 0 ? 60 / std::max(1.0, std::round(all_seconds / all_units)) : 60;
}

}  // namespace

std::vector<double> parse_minutes(std::span<const std::string> lists) {
  std::vector<double> minutes;
  for (const std::string& list : lists) {
    for (const std::string_view item : split_at(list, ',')) {
      const auto number = parse_real(trimmed(item));
      if (!number)
        throw UsageError(fmt::format("minutes must be numbers with commas between, not {}", excerpt(list)));
      minutes.push_back(*number);
    }
  }
  return minutes;
}

std::vector<double> checked_minutes(std::vector<double> minutes) {
  for (const double limit : minutes) {
    if (!(limit > 0 && limit <= limits::kReachMinutes))
      throw UsageError(
          fmt::format("minutes must be above 0 and at most {:.0f}, not {}", limits::kReachMinutes, limit));
  }
  std::ranges::sort(minutes);
  minutes.erase(std::ranges::unique(minutes).begin(), minutes.end());
  if (minutes.empty() || minutes.size() > limits::kReachLimits) {
    throw UsageError(fmt::format("minutes takes from 1 to {} limits, such as 15,30, not {}",
                                 limits::kReachLimits, minutes.size()));
  }
  return minutes;
}

std::vector<Cost> costs_within(const Weights& weights, std::span<const double> minutes) {
  // The hair more lets 0.29 hold a cost of 0.29, which as a double it falls short of.
  const double costs_a_minute = units_a_minute(weights) * std::pow(10.0, weights.decimals()) * (1 + 1e-15);
  std::vector<Cost> costs;
  costs.reserve(minutes.size());
  for (const double limit : minutes)
    costs.push_back(static_cast<Cost>(std::min(limit * costs_a_minute, static_cast<double>(kMaxTotalCost))));
  return costs;
}

RouteRequest for_reach(RouteRequest request) {
  if (request.options().metric != Metric::time) throw UsageError("reach goes by time; leave out metric");
  if (!request.stops().empty()) throw UsageError("reach has no stops; leave out via");
  request.set("no-quiet-roads", "true");
  return request;
}

Reach::Reach(const Planner& planner, const Waypoint& point, ReachSettings settings,
             const Interrupt& interrupt)
    : planner_(planner),
      settings_{checked_minutes(std::move(settings.minutes)), settings.inbound},
      interrupt_(interrupt),
      limits_(costs_within(*planner.weights(), settings_.minutes)),
      snapped_{.weights = planner.weights_for_work(0, interrupt)} {
  const Options& options = planner.options();
  const Weights& weights = *snapped_.weights;
  if (options.heading && settings_.inbound)
    throw UsageError("inbound reach has no one start; leave out heading");
  Waypoint found = planner.looked_up(point);
  if (options.heading && weights.graph().has_turns())
    found = with_heading(weights.graph(), found, *options.heading);
  const LocatedPoint located = locate_each(weights, {&found, 1}, options, interrupt).front();
  if (located.status == Status::invalid || located.status == Status::gave_up)
    throw Error(located.status, located.message);
  snapped_.status = located.status;
  snapped_.message = located.message;
  if (!located.place) return;

  snapped_.places = {place_to_report(located)};
  snapped_.names = {found.name};
  const Side side = settings_.inbound ? Side::to_destination : Side::from_start;
  spread_.emplace(weights, located, side, limits_.back(),
                  Budget(options.work_limit.value_or(kInfinite), interrupt));
  planner.count_searched(spread_->searched());
}

std::vector<std::string> Reach::warnings() const {
  std::vector<std::string> lines = planner_.warnings();
  if (!spread_) return lines;
  if (!snapped_.message.empty())
    lines.push_back("only the roads nearby are within reach: " + snapped_.message);
  if (const double snap_m = snapped_.places.front().snap_m; snap_m >= kFarSnapM)
    lines.push_back(fmt::format("the point was moved {:.0f} m to reach a road", snap_m));
  if (const NameMatch* name = snapped_.name_at(0); name != nullptr && !name->others.empty())
    lines.push_back("the point could mean several places, and was taken to be " + place_words(name->taken));
  return lines;
}

std::vector<ReachedJunction> Reach::junctions() {
  return spread_ ? spread_->junctions() : std::vector<ReachedJunction>();
}

std::vector<MultiPolygon> Reach::areas() const {
  if (!spread_ || !snapped_.places.front().point) return {};
  return areas_within(*spread_, *snapped_.places.front().point, limits_, [&] {
    if (interrupt_ && interrupt_()) throw Error(Status::gave_up, "interrupted while drawing the areas");
  });
}

}  // namespace ksp
