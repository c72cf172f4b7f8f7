#include "import/osm/rule_book.hpp"

#include <algorithm>

#include "profiles/rules/open_times.hpp"

namespace ksp::osm {

WayVerdict RuleBook::read_way(const Tags& tags) {
  auto rule = Rule::find(settings_, RuleSubject::way, tags);
  if (!rule) return way_rules(*settings_, tags);
  WayVerdict verdict = rule->widest_way();
  if (auto* way = std::get_if<WayRules>(&verdict)) {
    for (Travel& travel : way->travel) {
      if (travel.access != Access::closed) travel.access = Access::open;
    }
    way->rule = enter(*std::move(rule));
  } else if (std::get<Unused>(verdict) == Unused::no_access) {
    enter(*std::move(rule));  // only to be counted: what cannot be read might have opened it
  }
  return verdict;
}

NodeRules RuleBook::read_node(const Tags& tags) {
  auto rule = Rule::find(settings_, RuleSubject::node, tags);
  if (!rule) return node_rules(profile_, tags);
  const NodeRules plain = node_rules(profile_, tags);
  return {.signal = plain.signal, .rule = enter(*std::move(rule)), .mini_roundabout = plain.mini_roundabout};
}

std::pair<TurnRule, RuleId> RuleBook::read_relation(const Tags& tags) {
  auto rule = Rule::find(settings_, RuleSubject::relation, tags);
  if (!rule || std::ranges::none_of(rule->possible_turns(), forbids_turns)) {
    return {turn_rule(profile_, tags), kNo<RuleId>};
  }
  return {TurnRule::conditional, enter(*std::move(rule))};
}

RuleId RuleBook::enter(Rule rule) {
  for (const auto& [key, value] : rule.tags()) {
    const auto meaning = rule_key(profile_, key);
    const bool unread = rule.note(key) == TagNote::unread;
    if (key.ends_with(kConditionalSuffix) ? meaning.has_value()
                                          : key == "hour_on" || is_open_times_key(key)) {
      ++(unread ? unread_conditions_ : conditions_);
    } else if (meaning && meaning->limits_vehicle()) {
      ++(unread ? unread_limits_ : limits_);
    }
  }
  return id_of(std::move(rule));
}

RuleId RuleBook::in_the_south(RuleId rule) {
  auto southern = rules_[index(rule)]->south_of_the_equator();
  return southern ? id_of(*std::move(southern)) : rule;
}

RuleId RuleBook::id_of(Rule rule) {
  const auto [entry, added] =
      ids_.try_emplace({rule.subject(), rule.tags()}, static_cast<RuleId>(rules_.size()));
  if (added) rules_.push_back(std::make_shared<const Rule>(std::move(rule)));
  return entry->second;
}

void RuleBook::report(ImportSummary& summary) const {
  const auto add = [](std::vector<Tally>& tallies, std::uint64_t count, const char* what) {
    if (count > 0) tallies.push_back({count, what});
  };
  add(summary.kept, limits_, "limits on size or load");
  add(summary.kept, conditions_, "conditional tags");
  add(summary.skipped, unread_limits_, "limits that cannot be read");
  add(summary.skipped, unread_conditions_, "conditional tags that cannot be read in full");
}

}  // namespace ksp::osm
