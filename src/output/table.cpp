#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "describe/blocked.hpp"
#include "describe/details.hpp"
#include "describe/directions/instructions.hpp"
#include "describe/passed_rules.hpp"
#include "output/explain.hpp"
#include "output/model_fields.hpp"
#include "output/output_buffer.hpp"
#include "places/place_words.hpp"
#include "text/escape.hpp"
#include "text/local_time.hpp"
#include "text/numbers.hpp"
#include "text/street_text.hpp"
#include "text/terminal.hpp"
#include "text/words.hpp"

namespace ksp {
namespace {

/// A column of ASCII figures, aligned to the right.
struct FigureColumn {
  std::string_view title;
  std::function<std::string(std::size_t position, const Route& route)> cell;
  std::size_t width = title.size();
};

/// Where penalties set the order, times and lengths alone would seem out of order.
bool has_penalties(const Answer& answer) {
  return std::ranges::any_of(answer.routes, [&](const Route& route) {
    return route.cost != (answer.metric == Metric::time ? route.duration.count() : route.length.count());
  });
}

std::vector<FigureColumn> figure_columns(const Graph& graph, const Answer& answer) {
  const bool timed = answer.metric == Metric::time;
  const auto cost_words = [&graph, timed, decimals = answer.weights->decimals()](Cost cost) {
    if (timed ? graph.costs_milliseconds() : graph.has_two_metrics())
      return timed ? duration_words(Milliseconds(cost)) : length_words(Centimetres(cost));
    std::string text;
    append_decimal(text, cost, decimals);
    return text;
  };

  std::vector<FigureColumn> columns;
  columns.push_back({"rank", [](std::size_t i, const Route&) { return std::to_string(i + 1); }});
  if (graph.has_two_metrics()) {
    columns.push_back(
        {"time", [](std::size_t, const Route& route) { return duration_words(route.duration); }});
  }
  if (graph.has_lengths()) {
    columns.push_back({"length", [](std::size_t, const Route& route) { return length_words(route.length); }});
  }
  if (!graph.has_two_metrics() || has_penalties(answer)) {
    columns.push_back({"cost", [=](std::size_t, const Route& route) { return cost_words(route.cost); }});
  }
  // Beside both a time and a cost, it would leave no room for the streets.
  if (!graph.has_two_metrics() || !has_penalties(answer)) {
    columns.push_back({"extra", [=, best = answer.routes.front().cost](std::size_t i, const Route& route) {
                         return i == 0 ? "-" : fmt::format("+{}", cost_words(route.cost - best));
                       }});
  }
  columns.push_back({"overlap", [](std::size_t i, const Route& route) {
                       // 100% would say that two routes are the same.
                       const long percent =
                           std::min(std::lround(100 * route.overlap), route.overlap < 1 ? 99L : 100L);
                       return i == 0 ? "-" : fmt::format("{}%", percent);
                     }});
  return columns;
}

/// A plain route's nodes, with the middle of a long one left out.
std::string node_words(const Answer& answer, const Route& route, const Graph& graph) {
  constexpr std::size_t kAtEachEnd = 6;
  std::vector<NodeId> nodes;
  plain_nodes(answer, route, nodes);
  std::string text;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (i == kAtEachEnd && nodes.size() > 2 * kAtEachEnd + 1) {
      i = nodes.size() - kAtEachEnd;
      text += fmt::format(" > ({} more)", i - kAtEachEnd);
    }
    if (i > 0) text += " > ";
    text += graph.node_label(nodes[i]);
  }
  return text;
}

void table_rows(OutputBuffer& buffer, const Answer& answer) {
  auto columns = figure_columns(buffer.graph, answer);
  for (std::size_t i = 0; i < answer.routes.size(); ++i) {
    for (auto& column : columns)
      column.width = std::max(column.width, column.cell(i, answer.routes[i]).size());
  }
  // Users' text comes last, so that no width of character can upset the columns.
  const auto line = [&](auto cell_of, std::string_view last) {
    for (const auto& column : columns) {
      buffer.text +=
          fmt::format("{}{:>{}}", &column == columns.data() ? "" : "  ", cell_of(column), column.width);
    }
    append_wrapped(buffer.text += "  ", last);
    buffer.spill();
  };
  const bool nodes = !buffer.graph.has_ways() && buffer.settings.ids;
  line([](const FigureColumn& column) { return column.title; }, buffer.graph.has_ways() ? "main streets"
                                                                : nodes                 ? "nodes"
                                                                                        : "");
  for (std::size_t i = 0; i < answer.routes.size(); ++i) {
    const Route& route = answer.routes[i];
    line([&](const FigureColumn& column) { return column.cell(i, route); },
         nodes ? node_words(answer, route, buffer.graph) : summary(buffer.graph, route));
  }
}

/// A line for each tag on each street, however many ways and routes share it.
void table_rules(OutputBuffer& buffer, const Answer& answer) {
  constexpr std::size_t kRanksListed = 5;
  std::map<std::tuple<std::string_view, std::string_view, std::string_view>, std::size_t> line_of;
  std::vector<std::pair<PassedRule, std::vector<std::size_t>>> lines;
  for (std::size_t rank = 1; rank <= answer.routes.size(); ++rank) {
    for (const PassedRule& rule : passed_rules(buffer.graph, answer.routes[rank - 1])) {
      const auto [line, added] = line_of.try_emplace({rule.street, rule.key, rule.value}, lines.size());
      if (added) lines.push_back({rule, {}});
      std::vector<std::size_t>& ranks = lines[line->second].second;
      if (ranks.empty() || ranks.back() != rank) ranks.push_back(rank);
    }
  }
  if (!lines.empty())
    buffer.text += "\nRules on the way. Timed ones apply only with --depart, and unread ones never.\n";
  for (const auto& [rule, ranks] : lines) {
    std::string routes = ranks.size() == 1 ? "route" : "routes";
    for (std::size_t i = 0; i < std::min(ranks.size(), kRanksListed); ++i)
      routes += fmt::format("{} {}", i > 0 ? "," : "", ranks[i]);
    if (ranks.size() > kRanksListed) routes += fmt::format(" and {} more", ranks.size() - kRanksListed);
    const std::string place = rule.street.empty() ? fmt::format("{} {}", name_of(rule.subject), rule.id)
                                                  : readable_street(rule.street);
    append_wrapped(buffer.text += "  ",
                   fmt::format("{} ({}), {}: {}={}", place, routes, name_of(rule.note), rule.key, rule.value),
                   2);
  }
}

/// When the best route is at each of its points.
void table_times(std::string& out, const Answer& answer) {
  if (answer.routes.empty() || !answer.routes.front().departs()) return;
  const std::vector<Leg>& legs = answer.routes.front().legs;
  out += '\n';
  for (std::size_t i = 0; i < legs.size(); ++i) {
    out += fmt::format("{} departs {} and arrives {}.\n",
                       legs.size() == 1 ? "Route 1" : fmt::format("Leg {} of route 1", i + 1),
                       second_text(legs[i].departs), second_text(legs[i].arrives()));
  }
}

void table_directions(OutputBuffer& buffer, const Answer& answer) {
  if (answer.routes.empty()) return;
  directions::Guide guide(answer);
  for (std::size_t i = 0; i < answer.routes.size(); ++i) {
    buffer.text += fmt::format("\nRoute {}\n", i + 1);
    for (const auto& step : guide.instructions(answer.routes[i])) {
      const std::string length = step.type == "arrive" ? "" : length_words(step.length);
      append_wrapped(buffer.text += fmt::format("{:>10}  ", length), step.text, 2);
    }
    buffer.spill();
  }
}

std::string ending_words(const Answer& answer, const OutputSettings& settings) {
  const std::string stretch = settings.max_stretch ? fmt::format(" {}", *settings.max_stretch) : "";
  const std::string overlap = settings.max_overlap ? fmt::format(" {}", *settings.max_overlap) : "";
  switch (answer.ended) {
    case Ended::count:
      break;
    case Ended::exhausted:
      return answer.approximate ? "The heuristic finds no other route." : "No other route exists.";
    case Ended::stretch:
      return fmt::format("Any further route costs more than --max-stretch{} allows.", stretch);
    case Ended::none_different:
      return fmt::format("No further route passed --max-overlap{} and --max-stretch{}.", overlap, stretch);
    case Ended::work_limit:
      return "The search reached its work limit, so more may exist; see --work-limit.";
  }
  return "";
}

/// What the cost column means, and why the first route is not the quickest, if it is not.
std::string penalty_words(const Graph& graph, const Answer& answer) {
  const bool likes_quiet = graph.profile == Profile::bike || graph.profile == Profile::foot;
  if (!likes_quiet || answer.metric != Metric::time || !has_penalties(answer)) return {};
  std::string meaning = "Routes are ranked by cost: the time, with busy roads counted as longer.";
  const auto quickest = std::ranges::min_element(answer.routes, {}, &Route::duration);
  const Milliseconds saved = answer.routes.front().duration - quickest->duration;
  if (saved < 1_s) return meaning;
  return fmt::format("{} Route {} is {} quicker, but route 1 is quieter.", meaning,
                     quickest - answer.routes.begin() + 1, duration_words(saved));
}

/// What each name was taken to be, and what else it could have meant.
void table_names(std::string& out, const Answer& answer) {
  for (std::size_t i = 0; i < answer.names.size(); ++i) {
    const NameMatch* match = answer.name_at(i);
    if (match == nullptr) continue;
    append_wrapped(out += waypoint_words(i, answer.names.size()) + ": ", place_words(match->taken));
    for (const NamedPlace& other : match->others) append_wrapped(out += "  not ", place_words(other));
    if (const std::size_t more = match->other_count - match->others.size(); more > 0)
      out += fmt::format("  nor {} more of that name\n", more);
  }
  if (!answer.names.empty()) out += '\n';
}

void table_notes(OutputBuffer& buffer, const Answer& answer) {
  constexpr double kAlike = 0.9;
  constexpr std::size_t kShortEnding = 40;
  std::string& out = buffer.text;
  const std::size_t count = answer.routes.size();
  out += fmt::format("\n{} route{} in {:.2f} ms.", count, count == 1 ? "" : "s", answer.search_ms);
  // Where the lines break must not depend on the time taken.
  const std::string ending = ending_words(answer, buffer.settings);
  if (!ending.empty()) out += ending.size() <= kShortEnding ? ' ' : '\n';
  append_wrapped(out, ending);
  if (const std::string why = penalty_words(buffer.graph, answer); !why.empty()) append_wrapped(out, why);
  if (answer.approximate) out += "This list is approximate: a cheaper route may have been left out.\n";
  for (std::size_t i = 0; i < answer.places.size(); ++i) {
    if (const double snap_m = answer.places[i].snap_m; snap_m >= kFarSnapM && !answer.places[i].blocked_by) {
      out += fmt::format("{} moved {} to reach a road.\n", waypoint_words(i, answer.places.size()),
                         length_words(Centimetres::rounded(100 * snap_m)));
    }
  }
  for (const std::string& words : blocked_warnings(answer))
    append_wrapped(out, fmt::format("Warning: {}.", printable(words)));
  for (const std::string& hint : answer.hints) append_wrapped(out, fmt::format("Note: {}.", hint));
  if (!answer.diverse &&
      std::ranges::any_of(answer.routes, [](const Route& route) { return route.overlap > kAlike; })) {
    out += "Some overlap by more than 90%. For visibly different routes, add --diverse.\n";
  }
}

void table_body(OutputBuffer& buffer, const Answer& answer, const BatchRow* row) {
  if (row != nullptr)
    buffer.text += fmt::format("{}Pair {}\n", row->number > 0 ? "\n" : "", printable(row->id));
  if (answer.status != Status::ok) {
    append_wrapped(buffer.text, answer.message);
    return;
  }
  table_names(buffer.text, answer);
  explain_as_text(buffer, answer);
  if (!answer.routes.empty()) table_rows(buffer, answer);
  table_times(buffer.text, answer);
  table_rules(buffer, answer);
  ModelFields(buffer.graph, buffer.settings, answer).append_paragraphs(buffer.text);
  if (buffer.settings.directions) table_directions(buffer, answer);
  table_notes(buffer, answer);
}

}  // namespace

const Writer kTableWriter{.body = table_body};

}  // namespace ksp
