#include "matching/matcher.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <tuple>
#include <utility>

#include "text/coordinates.hpp"

namespace ksp {
namespace {

constexpr double kUsualAccuracyM = 8;
constexpr double kWorstEstimateM = 40;
constexpr std::size_t kMostRoadsAtFix = 24;

/// Why the fixes cannot be matched; empty if they can.
std::string fault_of_fixes(std::span<const Fix> fixes) {
  if (fixes.empty()) return "the trace has no fixes";
  if (fixes.size() > limits::kFixes)
    return fmt::format("the trace has more than the limit of {} fixes; cut it into trips", limits::kFixes);
  for (std::size_t i = 0; i < fixes.size(); ++i) {
    const Fix& fix = fixes[i];
    if (!on_earth(fix.point)) return fmt::format("fix {}: {}", i, why_not_on_earth(fix.point));
    if (!std::isfinite(fix.time_s.value_or(0))) return fmt::format("fix {}: its time is not a number", i);
    if (!(fix.accuracy_m.value_or(0) >= 0)) return fmt::format("fix {}: its accuracy is not 0 or more", i);
  }
  return {};
}

/// Newson and Krumm's estimate, from the median distance to the route; 0 if too few fixes tell.
double measured_accuracy_m(std::span<const Fix> fixes, const Match& match) {
  constexpr std::size_t kFewestFixes = 6;
  constexpr double kDeviationsPerMedian = 1.4826;
  std::vector<double> distances;
  for (std::size_t i = 0; i < fixes.size(); ++i) {
    if (match.fixes[i].status == FixStatus::matched && !fixes[i].accuracy_m)
      distances.push_back(match.fixes[i].snap_m);
  }
  return distances.size() < kFewestFixes ? 0 : kDeviationsPerMedian * median_of(std::move(distances));
}

/// The mean support that the observations give, where an outlier gives none. Each of the three faults halves
/// it at the figure named.
double confidence_in(const LikeliestRoute& route, const MatchModel& model) {
  constexpr double kFarM = 25, kDetourM = 150, kGapM = 1000;
  const auto support = [](double fault, double half) { return 1 / (1 + std::pow(fault / half, 3)); };
  double sum = 0;
  for (std::size_t i = 0; i < route.anchors.size(); ++i) {
    const Anchor& anchor = route.anchors[i];
    const LocalPlane plane(model.observations()[anchor.observation].point);
    const double gap_m = i == 0 ? 0 : model.crow_m(route.anchors[i - 1].observation, anchor.observation);
    sum += support(plane.distance_m(anchor.position.point), kFarM) * support(gap_m, kGapM) *
           support(std::max(anchor.driven_m - gap_m, 0.0), kDetourM);
  }
  const auto spanned =
      static_cast<double>(route.anchors.back().observation - route.anchors.front().observation);
  // A few fixes fit some road by chance.
  return (1 - std::exp2(-spanned)) * sum / (spanned + 1);
}

SplitCause cause_of_split(const MatchModel& model, const std::vector<bool>& off_network, std::size_t from,
                          std::size_t to) {
  for (std::size_t i = from + 1; i < to; ++i) {
    if (off_network[i]) return SplitCause::off_network;
  }
  return model.too_fast(from, to) ? SplitCause::too_fast : SplitCause::no_route;
}

void explain_no_pieces(Match& match, const Graph& graph) {
  const auto is_off = [](const MatchedFix& fix) { return fix.status == FixStatus::off_network; };
  if (std::ranges::any_of(match.fixes, [&](const MatchedFix& fix) { return !is_off(fix); })) {
    match.status = Status::no_route;
    match.message = "no legal route joins any two of the fixes";
    return;
  }
  match.status = Status::off_network;
  match.message = "no fix is near an open road";
  if (graph.edge_count() == 0) return;
  const LatLon first = match.fixes.front().recorded;
  const LatLon low = degrees(graph.bounds().south_west);
  const LatLon high = degrees(graph.bounds().north_east);
  const auto on_map = [&](double lat, double lon) {
    return lat >= low.lat && lat <= high.lat && lon >= low.lon && lon <= high.lon;
  };
  if (on_map(first.lon, first.lat) && !on_map(first.lat, first.lon))
    match.message += fmt::format("; swap latitude and longitude? {},{} is on the map", first.lon, first.lat);
}

}  // namespace

std::string_view name_of(FixStatus status) {
  constexpr std::array<std::string_view, 3> kNames{"matched", "outlier", "off_network"};
  return kNames[index(status)];
}

std::string_view name_of(SplitCause cause) {
  constexpr std::array<std::string_view, 3> kNames{"off_network", "no_route", "too_fast"};
  return kNames[index(cause)];
}

std::string split_words(const Match& match, std::size_t piece) {
  constexpr std::array<std::string_view, 3> kCauses{"the trace leaves the map's roads", "no legal route fits",
                                                    "the jump is too far for the time"};
  const auto& cause = match.pieces[piece].split;
  if (!cause) return {};
  return fmt::format("split between fixes {} and {}: {}", match.pieces[piece - 1].fixes.back(),
                     match.pieces[piece].fixes.front(), kCauses[index(*cause)]);
}

void check_matching(const Graph& graph, std::optional<double> accuracy_m) {
  if (!graph.has_turns() || !graph.has_shapes() || !graph.from_osm())
    throw UsageError("traces are matched to graphs from OpenStreetMap, and this is a plain graph");
  if (accuracy_m && !(*accuracy_m > 0 && *accuracy_m <= limits::kAccuracyM)) {
    throw UsageError(
        fmt::format("accuracy must be above 0 and at most {} m, not {}", limits::kAccuracyM, *accuracy_m));
  }
}

Matcher::Matcher(std::shared_ptr<const Weights> weights, std::optional<double> accuracy_m)
    : weights_(std::move(weights)),
      accuracy_m_(accuracy_m),
      nearby_(weights_->graph()),
      lattice_(weights_->graph()) {
  check_matching(weights_->graph(), accuracy_m);
}

void Matcher::find_roads(const MatchModel& model, std::size_t observation) {
  nearby_.find(model.observations()[observation].point, model.radius_m(observation), roads_);
  std::erase_if(roads_, [&](const RoadPoint& road) {
    return weights_->arc(forward_arc(road.edge)) >= kInfinite &&
           weights_->arc(backward_arc(road.edge)) >= kInfinite;
  });
  if (roads_.size() <= kMostRoadsAtFix) return;
  std::ranges::sort(roads_, {},
                    [](const RoadPoint& road) { return std::tie(road.distance_m, road.edge, road.offset); });
  roads_.resize(kMostRoadsAtFix);
}

void Matcher::place_fixes(const Anchor& anchor, std::span<const std::size_t> fixes, Match& match) {
  MatchedPiece& piece = match.pieces.back();
  const std::vector<Stretch>& stretches = piece.stretches;
  for (const std::size_t number : fixes) {
    piece.fixes.push_back(number);
    MatchedFix& fix = match.fixes[number];
    fix = {fix.recorded, FixStatus::matched, match.pieces.size() - 1, anchor.position};
    fix.snap_m = LocalPlane(fix.recorded).distance_m(anchor.position.point);
    fix.rivals = anchor.rivals;
    if (fixes.size() == 1) continue;

    // The anchor stands for several fixes. Each goes to its nearest point on the route close by.
    const Centimetres reach = Centimetres::rounded(100 * 2 * fix.snap_m);
    const auto consider = [&](std::size_t i, Centimetres from, Centimetres to) {
      const ArcId arc = stretches[i].arc;
      const RoadPoint near = nearby_.nearest_on({arc, from, to}, fix.recorded);
      if (near.distance_m >= fix.snap_m) return;
      fix.snap_m = near.distance_m;
      fix.position = {i, is_backward(arc) ? weights_->graph().length(arc) - near.offset : near.offset,
                      near.point};
    };
    const std::size_t here = anchor.position.stretch;
    Centimetres left = reach;
    for (std::size_t i = here; i < stretches.size() && left > 0_m; ++i) {
      const Centimetres from = i == here ? anchor.position.offset : stretches[i].from;
      const Centimetres length = std::min(left, stretches[i].to - from);
      consider(i, from, from + length);
      left -= length;
    }
    left = reach;
    for (std::size_t i = here + 1; i-- > 0 && left > 0_m;) {
      const Centimetres to = i == here ? anchor.position.offset : stretches[i].to;
      const Centimetres length = std::min(left, to - stretches[i].from);
      consider(i, to - length, to);
      left -= length;
    }
  }
}

Match Matcher::match_with(std::span<const Fix> fixes, const Timeline& timeline, double accuracy_m,
                          Budget& budget) {
  Match match{.accuracy_m = accuracy_m, .times_ignored = timeline.times_ignored};
  match.fixes.reserve(fixes.size());
  for (const Fix& fix : fixes) match.fixes.push_back({fix.point});
  const std::vector<Observation> observations = observations_of(fixes, timeline, accuracy_m);
  const MatchModel model(*weights_, observations);
  const auto fixes_of = [&](std::size_t i) {
    return std::span(timeline.order)
        .subspan(observations[i].begin, observations[i].end - observations[i].begin);
  };

  std::vector<bool> off_network(observations.size());
  std::size_t last_anchor = 0;
  for (std::size_t first = 0; first < observations.size() && !budget.spent();) {
    lattice_.start(*weights_, model, first, budget);
    std::optional<std::size_t> reached;
    for (std::size_t i = first; i < observations.size(); ++i) {
      find_roads(model, i);
      off_network[i] = roads_.empty();
      if (lattice_.add_layer(roads_)) reached = i;
      if (!reached || i - *reached > MatchModel::kMostSkipped) break;
    }
    if (!reached) {
      ++first;
      continue;
    }
    LikeliestRoute route = lattice_.likeliest();
    first = route.anchors.back().observation + 1;
    // A lone fix is no route, unless it is the whole trace.
    if (route.anchors.size() == 1 && observations.size() > 1) continue;

    MatchedPiece piece{.confidence = confidence_in(route, model)};
    if (!match.pieces.empty())
      piece.split = cause_of_split(model, off_network, last_anchor, route.anchors.front().observation);
    last_anchor = route.anchors.back().observation;
    piece.stretches = std::move(route.stretches);
    const std::array ends{route.anchors.front().position, route.anchors.back().position};
    piece.answer = cut_route(weights_, piece.stretches, ends).answer;
    match.pieces.push_back(std::move(piece));
    for (const Anchor& anchor : route.anchors) place_fixes(anchor, fixes_of(anchor.observation), match);
    MatchedPiece& placed = match.pieces.back();
    placed.answer.places.front().snap_m = match.fixes[placed.fixes.front()].snap_m;
    placed.answer.places.back().snap_m = match.fixes[placed.fixes.back()].snap_m;
  }
  for (std::size_t i = 0; i < observations.size(); ++i) {
    if (!off_network[i]) continue;
    for (const std::size_t number : fixes_of(i)) match.fixes[number].status = FixStatus::off_network;
  }
  return match;
}

Match Matcher::match(std::span<const Fix> fixes, const Interrupt& interrupt) {
  if (std::string fault = fault_of_fixes(fixes); !fault.empty())
    return {.status = Status::invalid, .message = std::move(fault)};
  const auto begun = std::chrono::steady_clock::now();
  Budget budget(kInfinite, interrupt);
  const Timeline timeline = timeline_of(fixes);
  Match match = match_with(fixes, timeline, accuracy_m_.value_or(kUsualAccuracyM), budget);

  // A route found with too small an error bends towards the fixes, so the estimate is low, and is repeated.
  constexpr int kMostRetries = 2;
  constexpr double kWorthRetrying = 1.25, kUnderestimate = 1.15;
  for (int retry = 0; retry < kMostRetries && !accuracy_m_ && !budget.spent(); ++retry) {
    const double measured = std::min(measured_accuracy_m(fixes, match), kWorstEstimateM);
    if (measured < kWorthRetrying * match.accuracy_m) break;
    match = match_with(fixes, timeline, kUnderestimate * measured, budget);
  }

  if (budget.spent()) return {.status = Status::gave_up, .message = "the matching was interrupted"};
  if (match.pieces.empty()) explain_no_pieces(match, weights_->graph());
  match.search_ms =
      std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - begun).count();
  return match;
}

}  // namespace ksp
