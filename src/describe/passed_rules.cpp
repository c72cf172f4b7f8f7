#include "describe/passed_rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <span>

#include "states/rulings.hpp"

namespace ksp {
namespace {

/// A driver who runs this late still meets only rules that were listed.
constexpr Moment kRunningLate = 15 * kMinuteMs;

/// A stop inside an arc does not make two of it.
std::vector<ArcId> arcs_of_whole_route(const Route& route) {
  std::vector<ArcId> arcs;
  for (const Leg& leg : route.legs) {
    const bool goes_on = !arcs.empty() && !leg.arcs.empty() && arcs.back() == leg.arcs.front();
    arcs.insert(arcs.end(), leg.arcs.begin() + (goes_on ? 1 : 0), leg.arcs.end());
  }
  return arcs;
}

class RuleCollector {
 public:
  RuleCollector(const Graph& graph, const Route& route) : graph_(graph), table_(graph.rules), route_(route) {}

  /// Looks at the first of the arcs that the route has still to drive.
  void visit(std::span<const ArcId> ahead) {
    const ArcId arc = ahead.front();
    const WayId way = graph_.way(arc);
    street_ = graph_.name(way).empty() ? graph_.ref(way) : graph_.name(way);
    if (const auto i = position_in_sorted(table_.arcs.arc, arc)) {
      add(table_.arcs.rule[*i], graph_.labels.way_id[way],
          table_.arcs.against_way[*i] ? ":forward" : ":backward");
    }
    if (ahead.size() == 1) return;
    const NodeId node = graph_.head(arc);
    if (const auto i = position_in_sorted(table_.nodes.node, node))
      add(table_.nodes.rule[*i], graph_.labels.node_id[node]);
    visit_bans(ahead);
  }

  std::vector<PassedRule> result() && { return std::move(passed_); }

 private:
  void visit_bans(std::span<const ArcId> ahead) {
    const RuleTable::Bans& bans = table_.bans;
    const auto first_arc = [&](std::size_t ban) { return bans.arcs[bans.first_arc[ban]]; };
    auto ban =
        partition_point(bans.rule.size(), [&](std::size_t at) { return first_arc(at) < ahead.front(); });
    for (; ban < bans.rule.size() && first_arc(ban) == ahead.front(); ++ban) {
      const auto [first, last] = range_of(bans.first_arc, ban);
      bool taken = bans.rule[ban] > 0 && last - first <= ahead.size();
      for (auto i = first; taken && i < last; ++i) taken = bans.arcs[i] == ahead[i - first];
      if (taken) add(static_cast<RuleId>(bans.rule[ban] - 1), bans.relation[ban]);
    }
  }

  /// Leaves out the keys that have `other_direction` in them.
  void add(RuleId rule, std::int64_t id, std::string_view other_direction = {}) {
    for (const auto tag : range_of(table_.first_tag, rule)) {
      if (table_.tag_note[tag] == TagNote::none) continue;
      const PassedRule found{table_.subject[rule],
                             id,
                             street_,
                             table_.text[table_.tag_key[tag]],
                             table_.text[table_.tag_value[tag]],
                             table_.tag_note[tag]};
      if (!other_direction.empty() && found.key.find(other_direction) != std::string_view::npos) continue;
      const auto same = [&](const PassedRule& earlier) {
        return earlier.id == id && earlier.subject == found.subject && earlier.key == found.key;
      };
      if (std::ranges::none_of(passed_, same) && is_of_concern(rule, tag)) passed_.push_back(found);
    }
  }

  bool is_of_concern(RuleId rule, std::size_t tag) {
    if (table_.tag_note[tag] == TagNote::unread) return true;
    const auto [known, added] = concerns_.try_emplace(tag);
    if (added) {
      known->second =
          rule_of(graph_, rule)
              .concerns(table_.text[table_.tag_key[tag]], route_.situation, route_.departs().value_or(0),
                        route_.arrives().value_or(0) + kRunningLate);
    }
    return known->second;
  }

  const Graph& graph_;
  const RuleTable& table_;
  const Route& route_;
  /// By tag.
  std::map<std::size_t, bool> concerns_;
  std::string_view street_;
  std::vector<PassedRule> passed_;
};

}  // namespace

std::string_view name_of(RuleSubject subject) {
  constexpr std::array<std::string_view, 3> kNames{"way", "node", "relation"};
  return kNames.at(index(subject));
}

std::string_view name_of(TagNote note) { return note == TagNote::unread ? "unread" : "timed"; }

std::vector<PassedRule> passed_rules(const Graph& graph, const Route& route) {
  const auto is_noted = [&](ArcId arc) { return graph.rules.noted[arc]; };
  const auto has_noted = [&](const Leg& leg) { return std::ranges::any_of(leg.arcs, is_noted); };
  if (graph.rules.noted.empty() || std::ranges::none_of(route.legs, has_noted)) return {};

  const std::vector<ArcId> arcs = arcs_of_whole_route(route);
  RuleCollector collector(graph, route);
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    if (is_noted(arcs[i])) collector.visit(std::span(arcs).subspan(i));
  }
  return std::move(collector).result();
}

std::string rules_as_text(const std::vector<PassedRule>& rules) {
  std::string text;
  for (const PassedRule& rule : rules) {
    if (!text.empty()) text += " | ";
    text += fmt::format("{} {} {}={}", name_of(rule.subject), rule.id, rule.key, rule.value);
    if (rule.note == TagNote::unread) text += " (unread)";
  }
  return text;
}

}  // namespace ksp
