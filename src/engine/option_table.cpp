#include "engine/option_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <ranges>
#include <utility>

#include "base/limits.hpp"
#include "graph/road.hpp"
#include "graph/way_flags.hpp"
#include "inputs/change_files.hpp"
#include "places/waypoints.hpp"
#include "profiles/rules/sizes.hpp"
#include "text/local_time.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

/// In the order of the choices of `avoid`.
constexpr std::array kAvoidFlags{way_flag::kToll,    way_flag::kMotorway, way_flag::kFerry,
                                 way_flag::kUnpaved, way_flag::kTunnel,   way_flag::kSteps,
                                 way_flag::kPrivate, way_flag::kPushing};

template <Dimension kDimension>
void set_vehicle_size(Options& options, const OptionValue& value) {
  options.situation.vehicle[kDimension] = size_from(value.number());
}

void set_time(Options& options, const OptionValue& value) {
  options.situation.depart = parse_local_time(value.text());
  if (!options.situation.depart)
    value.reject("a local time at the map without a zone, such as 2026-12-21T08:00");
}

void set_departure(Options& options, const OptionValue& value) {
  options.departs = true;
  if (lower_case(trimmed(value.text())) != "now") return set_time(options, value);
  const LocalTime now = local_time_now();
  options.situation.depart = now;
  value.warnings().push_back(
      fmt::format("depart now is {}, this machine's local time", minute_text(moment_of(now))));
}

void set_arrival(Options& options, const OptionValue& value) {
  options.arrives = true;
  set_time(options, value);
}

void add_stay(Options& options, const OptionValue& minutes) {
  options.stays.push_back(Milliseconds::rounded(minutes.number() * kMinuteMs));
}

void add_avoid_areas(Options& options, const OptionValue& file) {
  auto areas = parse_areas(file.text(), file.name(), &file.warnings());
  std::ranges::move(areas, std::back_inserter(options.edits.avoid_areas));
}

void add_speeds(Options& options, const OptionValue& file) {
  if (auto by_time = parse_speeds_by_time(file.text(), file.name()))
    return options.edits.speeds_by_time.push_back(*std::move(by_time));
  SpeedRows speeds = parse_speeds(file.text(), file.name(), &file.warnings());
  if (speeds.segments.empty() && speeds.links.empty())
    file.warnings().push_back(file.name() + ": there are no speeds");
  for (LinkSpeed& speed : speeds.links) speed.segment_rows_before += options.edits.speeds.size();
  std::ranges::move(speeds.links, std::back_inserter(options.edits.link_speeds));
  std::ranges::copy(speeds.segments, std::back_inserter(options.edits.speeds));
}

void add_costs(Options& options, const OptionValue& file) {
  ListedCosts costs = parse_costs(file.text(), file.name(), file.warnings());
  if (costs.costs.empty()) return file.warnings().push_back(file.name() + ": there are no costs");
  options.edits.costs.push_back(std::move(costs));
}

void add_avoid_turn(Options& options, const OptionValue& value) {
  std::vector<std::int64_t> nodes;
  for (const auto part : std::views::split(value.text(), ':')) {
    const auto id = parse_id(trimmed(std::string(part.begin(), part.end())));
    if (!id) value.reject("three node ids, as FROM:VIA:TO");
    nodes.push_back(*id);
  }
  if (nodes.size() != 3) value.reject("three node ids, as FROM:VIA:TO");
  options.edits.avoid_turns.push_back({nodes[0], nodes[1], nodes[2]});
}

void set_choice_set(Options& options, const OptionValue& value) {
  constexpr std::size_t kChoiceSetRoutes = 20;
  options.choice_set = value.flag();
  if (!options.k_given) options.k = options.choice_set ? kChoiceSetRoutes : Options{}.k;
}

// Choices that are cast to an enum stand in that enum's order.
constexpr auto kOptionSpecs = std::to_array<OptionSpec>({
    {.name = "k",
     .kind = OptionKind::integer,
     .value_name = "N",
     .help = "How many routes, up to 100000 (default 3; 20 for a choice set)",
     .least = 1,
     .most = limits::kRoutes,
     .set =
         [](Options& o, const OptionValue& v) {
           o.k = v.integer();
           o.k_given = true;
         }},
    {.name = "metric",
     .kind = OptionKind::choice,
     .value_name = "time|distance",
     .help = "What to minimise (default time); a plain graph has its one cost",
     .changes_map = true,
     .set = [](Options& o, const OptionValue& v) { o.metric = static_cast<Metric>(v.choice()); }},
    {.name = "algorithm",
     .kind = OptionKind::choice,
     .value_name = "auto|yen|martins-pascoal|reoptimize|vanhove-fack|penalty|exact",
     .help = "auto, the default, is the fastest exact one; vanhove-fack is approximate; penalty goes with "
             "diverse or choice-set; exact, with diverse, proves the shortest routes of limited overlap",
     .set = [](Options& o, const OptionValue& v) { o.algorithm = static_cast<Algorithm>(v.choice()); }},
    {.name = "max-stretch",
     .kind = OptionKind::number,
     .value_name = "X",
     .help = "Leave out routes that cost more than X times the best, X at least 1 (default no limit; 1.4 "
             "when diverse, 2 for a choice set)",
     .least = 1,
     .set = [](Options& o, const OptionValue& v) { o.max_stretch = v.number(); }},
    {.name = "diverse",
     .kind = OptionKind::flag,
     .help = "Visibly different routes, rather than the very shortest",
     .set = [](Options& o, const OptionValue& v) { o.diverse = v.flag(); }},
    {.name = "max-overlap",
     .kind = OptionKind::number,
     .value_name = "X",
     .help = "When diverse, the most of the shorter one's length that two routes may share, from 0 to 1 "
             "(default 0.7)",
     .most = 1,
     .set = [](Options& o, const OptionValue& v) { o.max_overlap = v.number(); }},
    {.name = "choice-set",
     .kind = OptionKind::flag,
     .help = "Routes that drivers might take, for a route-choice model",
     .set = set_choice_set},
    {.name = "penalty-factor",
     .kind = OptionKind::number,
     .value_name = "X",
     .help = "With the penalty algorithm, each use of a road adds X - 1 times its cost, X from 1.001 to 100 "
             "(default 7/6)",
     .least = 1.001,
     .most = 100,
     .set = [](Options& o, const OptionValue& v) { o.penalty_factor = v.number(); }},
    {.name = "attributes",
     .kind = OptionKind::flag,
     .help = "Give each route's length and time by road class, its turns and signals, and its path sizes",
     .set = [](Options& o, const OptionValue& v) { o.attributes = v.flag(); }},
    {.name = "links",
     .kind = OptionKind::flag,
     .help = "Give each route's links, as ksp-export numbers them, with the cost, time and length of each",
     .set = [](Options& o, const OptionValue& v) { o.links = v.flag(); }},
    {.name = "no-quiet-roads",
     .kind = OptionKind::flag,
     .help = "On a bike or on foot, minimise the true time, with no preference for quiet roads",
     .changes_map = true,
     .set = [](Options& o, const OptionValue& v) { o.prefers_quiet_roads = !v.flag(); }},
    {.name = "avoid",
     .kind = OptionKind::list,
     .value_name = "toll,motorway,ferry,unpaved,tunnel,steps,private,pushing",
     .help = "Close these kinds of road",
     .changes_map = true,
     .set = [](Options& o, const OptionValue& v) { o.edits.avoid |= kAvoidFlags.at(v.choice()); }},
    {.name = "avoid-way",
     .kind = OptionKind::list,
     .value_name = "ID",
     .help = "Close an OSM way, or an arc of a plain graph; may be repeated",
     .changes_map = true,
     .set = [](Options& o, const OptionValue& v) { o.edits.avoid_ways.emplace_back(v.text()); }},
    {.name = "avoid-turn",
     .kind = OptionKind::list,
     .value_name = "FROM:VIA:TO",
     .help = "Close the turn at the OSM node VIA between these two neighbours; may be repeated",
     .changes_map = true,
     .set = add_avoid_turn},
    {.name = "avoid-area",
     .kind = OptionKind::geojson_file,
     .value_name = "FILE.geojson",
     .help = "Keep out of these polygons; may be repeated",
     .changes_map = true,
     .set = add_avoid_areas},
    {.name = "speeds",
     .kind = OptionKind::csv_file,
     .value_name = "FILE.csv",
     .help = "Rows of km/h by two nodes, by way or by link, perhaps by time; 0 closes; may be repeated",
     .changes_map = true,
     .set = add_speeds},
    {.name = "costs",
     .kind = OptionKind::csv_file,
     .value_name = "FILE.csv",
     .help = "Rows of new costs by link, or by a plain graph's arc; inf closes; may be repeated",
     .changes_map = true,
     .set = add_costs},
    {.name = "height",
     .kind = OptionKind::number,
     .value_name = "METRES",
     .help = "The vehicle's height (default 1.6 for a car, 4 for a truck)",
     .most = 20,
     .set = set_vehicle_size<Dimension::height>},
    {.name = "width",
     .kind = OptionKind::number,
     .value_name = "METRES",
     .help = "Its width (default 1.8 or 2.55)",
     .most = 20,
     .set = set_vehicle_size<Dimension::width>},
    {.name = "length",
     .kind = OptionKind::number,
     .value_name = "METRES",
     .help = "Its length (default 4.5 or 10)",
     .most = 200,
     .set = set_vehicle_size<Dimension::length>},
    {.name = "weight",
     .kind = OptionKind::number,
     .value_name = "TONNES",
     .help = "Its weight (default 1.5 or 18)",
     .most = 500,
     .set = set_vehicle_size<Dimension::weight>},
    {.name = "axle-load",
     .kind = OptionKind::number,
     .value_name = "TONNES",
     .help = "The load on its heaviest axle (default 1 or 10, and at most its weight)",
     .most = 100,
     .set = set_vehicle_size<Dimension::axle_load>},
    {.name = "hazmat",
     .kind = OptionKind::flag,
     .help = "It carries hazardous goods",
     .set = [](Options& o, const OptionValue& v) { o.situation.vehicle.hazmat = v.flag(); }},
    {.name = "top-speed",
     .kind = OptionKind::number,
     .value_name = "KMH",
     .help = "It drives no road faster than this, whatever the limit or the traffic",
     .least = 1,
     .most = 500,
     .changes_map = true,
     .set = [](Options& o, const OptionValue& v) { o.edits.top_kmh = v.number(); }},
    {.name = "depart",
     .kind = OptionKind::text,
     .value_name = "YYYY-MM-DDTHH:MM",
     .help =
         "Leave at this local time, or now, and meet each timed rule as it stands then (default none apply)",
     .set = set_departure},
    {.name = "arrive",
     .kind = OptionKind::text,
     .value_name = "YYYY-MM-DDTHH:MM",
     .help = "The same for routes that end at this local time",
     .set = set_arrival},
    {.name = "frozen",
     .kind = OptionKind::flag,
     .help = "The map stands for the whole trip as it does at that time",
     .set = [](Options& o, const OptionValue& v) { o.frozen = v.flag(); }},
    {.name = "stop-minutes",
     .kind = OptionKind::list,
     .value_name = "MINUTES",
     .help = "The time spent at every stop, or with commas at each in turn, up to 1440 (default 0)",
     .most = 1440,
     .by_position = true,
     .set = add_stay},
    {.name = "holiday",
     .kind = OptionKind::flag,
     .help = "The day of departure, or of arrival, is a public holiday",
     .set = [](Options& o, const OptionValue& v) { o.situation.holiday = v.flag(); }},
    {.name = "radius",
     .kind = OptionKind::number,
     .value_name = "METRES",
     .help = "How far a point may be from a road (default 1000)",
     .set = [](Options& o, const OptionValue& v) { o.radius_m = v.number(); }},
    {.name = "heading",
     .kind = OptionKind::number,
     .value_name = "DEGREES",
     .help = "Set out in about this direction, clockwise from north",
     .most = 360,
     .set = [](Options& o, const OptionValue& v) { o.heading = v.number(); }},
    {.name = "approach",
     .kind = OptionKind::list,
     .value_name = "SIDE",
     .help = "Pass points on a two-way road with them at the curb, or opposite: one word for all points, or "
             "with commas one for each point or each stop",
     .by_position = true,
     .set = [](Options& o,
               const OptionValue& v) { o.approaches.push_back(parse_approach(v.text(), v.name())); }},
    {.name = "continue-straight",
     .kind = OptionKind::flag,
     .help = "Do not turn round at a stop, other than at a dead end",
     .set = [](Options& o, const OptionValue& v) { o.continue_straight = v.flag(); }},
    {.name = "directions",
     .kind = OptionKind::flag,
     .help = "Give each route's turn-by-turn directions",
     .set = [](Options& o, const OptionValue& v) { o.directions = v.flag(); }},
    {.name = "work-limit",
     .kind = OptionKind::integer,
     .value_name = "STEPS",
     .help = "Return what has been proved after this many search steps (default 50000000; 1000000000 for "
             "the textbook algorithms)",
     .least = 1,
     .most = 1e15,
     .set = [](Options& o, const OptionValue& v) { o.work_limit = v.integer(); }},
    {.name = "explain",
     .kind = OptionKind::flag,
     .help = "Show the iterations of Yen's algorithm and the tree of paths",
     .set = [](Options& o, const OptionValue& v) { o.explain = v.flag(); }},
});

}  // namespace

std::span<const OptionSpec> option_specs() { return kOptionSpecs; }

std::string avoid_list(WayFlags flags) {
  const auto names = find_option("avoid")->choices();
  std::string list;
  for (std::size_t i = 0; i < kAvoidFlags.size(); ++i) {
    if ((flags & kAvoidFlags[i]) == 0) continue;
    if (!list.empty()) list += ',';
    list += names[i];
  }
  return list;
}

std::vector<std::string> idle_option_warnings(const Options& options, const Graph& graph) {
  std::vector<std::string> warnings;
  if (options.metric == Metric::distance && !graph.has_two_metrics()) {
    warnings.emplace_back("metric distance is ignored: this graph has only its one cost, which is minimised");
  } else if (graph.hierarchies[index(options.metric)].empty() &&
             !std::ranges::all_of(graph.hierarchies, &Hierarchy::empty)) {
    warnings.push_back(
        fmt::format("the graph has no hierarchy for metric {}, so the search is exact but slow",
                    name_of(options.metric)));
  }
  if (options.wants_different() && options.algorithm == Algorithm::vanhove_fack) {
    warnings.push_back(
        fmt::format("algorithm vanhove-fack is ignored: it does not go with {}, so auto is used",
                    options.diverse ? "diverse" : "choice-set"));
  }
  if (options.heading && !graph.has_turns()) {
    warnings.emplace_back(
        "heading is ignored: this graph has no turns, so a route may leave in any direction");
  }
  if (options.continue_straight && !graph.has_turns()) {
    warnings.emplace_back("continue-straight is ignored: this graph has no turns");
  }
  if (options.directions && !graph.from_osm()) {
    warnings.emplace_back("directions is ignored: it needs an OpenStreetMap graph");
  }
  const Situation& situation = options.situation;
  if (situation.vehicle != Vehicle{} && !(graph.profile && osm::is_motorised(*graph.profile))) {
    warnings.emplace_back("the vehicle's size and load are ignored: they are for car and truck graphs");
  }
  if (situation.depart && !graph.from_osm()) {
    warnings.push_back(
        fmt::format("{} is ignored: this graph has no timed rules", options.arrives ? "arrive" : "depart"));
  }
  if (situation != Situation{} && graph.from_osm() && graph.rules.empty() &&
      graph.edits.timed_speeds.empty()) {
    warnings.emplace_back(
        "this graph has no size limits or timed rules; if an older ksp made it, import the map again");
  }
  // Format version 1 has none of these bits.
  constexpr WayFlags kLaterFlags = way_flag::kUnpaved | way_flag::kSteps | way_flag::kPrivate;
  if ((options.edits.avoid & kLaterFlags) != 0 && graph.from_osm() &&
      !has_way_flagged(graph, kLaterFlags | way_flag::kBridge)) {
    warnings.emplace_back(
        "this graph has no unpaved roads, steps or private roads; if an older ksp made it, import the map "
        "again");
  }
  if (!options.stays.empty() && !situation.depart) {
    warnings.emplace_back("stop-minutes is ignored: it applies only together with depart or arrive");
  }
  if (situation.holiday && !situation.depart) {
    warnings.emplace_back("holiday is ignored: it applies only together with depart");
  }
  return warnings;
}

}  // namespace ksp
