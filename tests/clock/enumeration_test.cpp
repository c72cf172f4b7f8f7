// Routes by the clock, held to walking every trail of a small grid. The trips run past midnight.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <optional>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "rules/asking.hpp"
#include "text/local_time.hpp"

namespace ksp::test {
namespace {

const std::vector<std::string> kGridRoads{"AB", "BC", "DE", "EF", "GH", "HI",
                                          "AD", "DG", "BE", "EH", "CF", "FI"};
const Moment kMidnight = moment_of({2026, 12, 22, 0});

/// Every junction also has two one-way roads to nowhere, so that no closure makes it a bend or a dead end.
Sketch slow_grid() {
  Sketch grid = sketch(R"(
    A---B-----C

    D----E---F    y
    G--H------I    z)");
  grid.roads(kGridRoads, {{"maxspeed", "8"}});
  for (const char junction : std::string("ABCDEFGHI"))
    grid.roads({{junction, 'y'}, {junction, 'z'}}, {{"oneway", "yes"}});
  return grid;
}

struct Question {
  std::string stops;
  Moment anchor, stay;
  bool arrive, by_distance;
};

class TimedGrid {
 public:
  explicit TimedGrid(unsigned seed)
      : profile_(seed % 2 == 0 ? Profile::car : Profile::truck), random_(seed), drawn_(slow_grid()) {
    for (const std::string& road : kGridRoads) {
      const std::string back{road[1], road[0]};
      const auto kind = random_() % 6;
      if (kind == 0) drawn_.tag(road, "access:conditional", "no @ " + forbid({road, back}));
      if (kind == 1) drawn_.tag(road, "oneway:conditional", "yes @ " + forbid({back}));
    }
    for (const std::string& from : arcs()) {
      for (const std::string& to : arcs()) {
        if (from[1] != to[0] || from[0] == to[1] || random_() % 4 != 0) continue;
        drawn_.relation({{"from", from}, {"via", {from[1]}}, {"to", to}},
                        {{"type", "restriction"},
                         {"restriction:conditional", "no_left_turn @ " + forbid({from + to[1]})}});
      }
    }
  }

  Town import() const { return drawn_.import(profile_); }

  /// The time that each legal, loopless route takes.
  std::map<std::string, Moment> routes(const Question& question) const {
    std::vector<std::vector<std::string>> trips{{}};
    for (std::size_t leg = 0; leg + 1 < question.stops.size(); ++leg) {
      std::vector<std::string> trails;
      add_trails({question.stops[leg]}, question.stops[leg + 1], trails);
      std::vector<std::vector<std::string>> longer;
      for (const auto& trip : trips) {
        for (const std::string& trail : trails) longer.emplace_back(trip).push_back(trail);
      }
      trips = longer;
    }
    std::map<std::string, Moment> legal;
    for (const auto& legs : trips) {
      std::string letters = legs.front();
      for (std::size_t leg = 1; leg < legs.size(); ++leg) letters += legs[leg].substr(1);
      if (const auto time = walk(legs, question)) legal[letters] = *time;
    }
    return legal;
  }

 private:
  static std::vector<std::string> arcs() {
    std::vector<std::string> all = kGridRoads;
    for (const std::string& road : kGridRoads) all.push_back({road[1], road[0]});
    return all;
  }

  /// Returns the hours as a condition.
  std::string forbid(const std::vector<std::string>& sequences) {
    const Moment begin = kMidnight + (static_cast<Moment>(random_() % 20) - 14) * kMinuteMs;
    Moment end = begin + static_cast<Moment>(2 + random_() % 12) * kMinuteMs;
    // Mappers write 23:59 for the end of the day.
    if (end == kMidnight - kMinuteMs) end = kMidnight;
    for (const std::string& sequence : sequences) forbidden_[sequence] = {begin, end};
    return fmt::format("({} {}-{})", begin < kMidnight ? "Mo" : "Tu", minute_text(begin).substr(11),
                       minute_text(end).substr(11));
  }

  bool allows(const std::string& sequence, Moment moment) const {
    const auto hours = forbidden_.find(sequence);
    return hours == forbidden_.end() || moment < hours->second.first || moment >= hours->second.second;
  }
  bool allows_turn(char from, char via, char to, Moment moment) const {
    return from != to && allows({from, via, to}, moment) && allows({via, to}, moment);
  }

  static void add_trails(const std::string& trail, char goal, std::vector<std::string>& trails) {
    if (trail.back() == goal) return trails.push_back(trail);
    for (const std::string& arc : arcs()) {
      const bool turns_back = trail.size() > 1 && arc[1] == trail[trail.size() - 2];
      if (arc[0] == trail.back() && arc[1] != trail.front() && !turns_back &&
          trail.find(arc) == std::string::npos)
        add_trails(trail + arc[1], goal, trails);
    }
  }

  ArcId arc_between(char from, char to) const {
    const Graph& graph = plain_.graph();
    ArcId found = kNo<ArcId>;
    graph.for_each_arc(graph.find_node(std::to_string(from)).value(), [&](ArcId arc) {
      if (graph.labels.node_id[graph.head(arc)] == to) found = arc;
    });
    return found;
  }

  /// When each letter of a leg is reached and left, from its start.
  std::vector<std::pair<Moment, Moment>> times_along(const std::string& leg) const {
    auto& times = times_[leg];
    for (std::size_t i = times.size(); i < leg.size(); ++i) {
      if (i == 0) {
        times.emplace_back(0, 0);
        continue;
      }
      const ArcId arc = arc_between(leg[i - 1], leg[i]);
      const Moment reached =
          times.back().second + span_of(weights_.part(arc, 0_m, plain_.graph().length(arc)).duration);
      const Milliseconds turn =
          i + 1 < leg.size() ? weights_.turn_time(arc, arc_between(leg[i], leg[i + 1])) : 0_s;
      times.emplace_back(reached, reached + span_of(turn));
    }
    return times;
  }

  bool leg_is_right(const std::string& leg, Moment start, bool arrive) const {
    const auto times = times_along(leg);
    for (std::size_t j = 0; j + 1 < leg.size(); ++j) {
      if (!allows(leg.substr(j, 2), start + times[j].second)) return false;
      if (j > 0 && !allows_turn(leg[j - 1], leg[j], leg[j + 1], start + times[j].first)) return false;
      for (std::size_t i = leg.find(leg[j]); i < j; i = leg.find(leg[j], i + 1)) {
        const Moment without_loop = start + (arrive ? times[j].second : times[i].first);
        const bool only_passes_time = !arrive && !allows_turn(leg[j - 1], leg[j], leg[j + 1], without_loop);
        if (only_passes_time || allows_turn(leg[i - 1], leg[i], leg[j + 1], without_loop)) return false;
      }
    }
    return true;
  }

  std::optional<Moment> walk(const std::vector<std::string>& legs, const Question& question) const {
    Moment driving = 0;
    for (const std::string& leg : legs) driving += times_along(leg).back().first;
    Moment clock = question.anchor;
    if (question.arrive) clock -= driving + question.stay * static_cast<Moment>(legs.size() - 1);
    for (std::size_t i = 0; i < legs.size(); ++i) {
      if (i > 0 && !allows(legs[i - 1].substr(legs[i - 1].size() - 2) + legs[i][1], clock))
        return std::nullopt;
      if (!leg_is_right(legs[i], clock, question.arrive)) return std::nullopt;
      clock += times_along(legs[i]).back().first + question.stay;
    }
    return driving;
  }

  /// A truck graph has a hierarchy that guides the search by the clock.
  Profile profile_;
  std::mt19937 random_;
  Sketch drawn_;
  const Town plain_ = slow_grid().import(profile_);
  const Weights weights_{plain_.graph(), Metric::time};
  std::map<std::string, std::pair<Moment, Moment>> forbidden_;
  mutable std::map<std::string, std::vector<std::pair<Moment, Moment>>> times_;
};

Answer answer_to(const Engine& engine, const Town& town, const Question& question, Flags flags = {}) {
  flags[question.arrive ? "arrive" : "depart"] = minute_text(question.anchor);
  flags["stop-minutes"] = std::to_string(question.stay / kMinuteMs);
  flags["metric"] = question.by_distance ? "distance" : "time";
  flags["work-limit"] = "1000000000";
  RouteRequest request = request_with(flags);
  if (question.stops.size() > 2) request.add_stop(town.waypoint(question.stops[1]));
  return engine.planner(request).route(town.waypoint(question.stops.front()),
                                       town.waypoint(question.stops.back()));
}

std::map<std::string, Moment> times_of(const Answer& answer) {
  std::map<std::string, Moment> times;
  for (const Route& route : answer.routes) times[Town::letters(answer, route)] = span_of(route.duration);
  return times;
}

TEST(Clock, RoutesAreThoseOfWalkingEveryTrail) {
  std::size_t compared = 0, unlike_frozen = 0, with_loops = 0;
  for (unsigned seed = 26; seed < 50; ++seed) {
    const TimedGrid grid(seed);
    const Town town = grid.import();
    const Engine engine(town.graph());
    for (const std::string stops : {"AI", "GF", "AFG"}) {
      for (const bool arrive : {false, true}) {
        const Question question{stops, kMidnight + (arrive ? 3 : -4) * kMinuteMs, 2 * kMinuteMs, arrive,
                                seed % 5 == 3};
        SCOPED_TRACE(fmt::format("seed {}, {}, arrive {}", seed, stops, arrive));
        const auto wanted = grid.routes(question);
        if (wanted.empty()) continue;
        const Answer answer = answer_to(engine, town, question);
        ASSERT_EQ(times_of(answer), wanted);
        EXPECT_EQ(answer.routes.size(), wanted.size());
        EXPECT_EQ(answer.ended, Ended::exhausted);
        EXPECT_TRUE(std::ranges::is_sorted(answer.routes, {}, &Route::cost));
        for (const Route& route : answer.routes) {
          ASSERT_EQ(arrive ? route.arrives() : route.departs(), question.anchor);
          const std::string letters = Town::letters(answer, route);
          with_loops +=
              stops.size() == 2 && std::set(letters.begin(), letters.end()).size() < letters.size() ? 1 : 0;
        }
        for (const char* kind : {"diverse", "choice-set"}) {
          const Answer different = answer_to(engine, town, question, {{kind, "true"}, {"k", "3"}});
          EXPECT_THAT(times_of(different), testing::IsSubsetOf(wanted));
          EXPECT_EQ(different.routes.at(0).cost, answer.routes.front().cost);
        }
        ++compared;
        unlike_frozen += times_of(answer_to(engine, town, question, {{"frozen", "true"}})) != wanted ? 1 : 0;
      }
    }
  }
  EXPECT_GT(compared, 60U);
  EXPECT_GT(unlike_frozen, 40U);
  EXPECT_GT(with_loops, 4U);
}

}  // namespace
}  // namespace ksp::test
