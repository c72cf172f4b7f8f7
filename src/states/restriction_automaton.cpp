#include "states/restriction_automaton.hpp"

#include <algorithm>
#include <numeric>

namespace ksp {
namespace {

std::uint64_t child_key(RestrictionAutomaton::Context context, ArcId next) {
  return std::uint64_t{context} << 32U | index(next);
}

}  // namespace

RestrictionAutomaton::RestrictionAutomaton(const Graph& graph)
    : arc_count_(graph.arc_count()), ends_longer_(arc_count_) {
  const RuleTable::Bans& bans = graph.rules.bans;
  std::vector<bool> has_no_rule;
  for (std::size_t ban = 0; ban < bans.rule.size(); ++ban) {
    const auto [first, last] = range_of(bans.first_arc, ban);
    auto reached = static_cast<Context>(bans.arcs[first]);
    for (std::size_t i = first + 1; i < last; ++i) reached = extend(reached, bans.arcs[i]);
    whole_.push_back(reached);
    has_no_rule.push_back(bans.rule[ban] == 0);
  }
  ever_ = in_force(std::vector<bool>(whole_.size(), true));
  always_ = in_force(has_no_rule);

  std::vector<Context> shortest_first(longer_.size());
  std::iota(shortest_first.begin(), shortest_first.end(), arc_count_);
  std::ranges::stable_sort(shortest_first, {}, [&](Context id) { return longer(id).length; });
  std::vector<bool> illegal = always_.forbidden;
  for (const Context id : shortest_first) {
    Longer& own = longer_[id - arc_count_];
    own.fallback = is_single_arc(own.parent) ? static_cast<Context>(own.arc)
                                             : follow(longer(own.parent).fallback, own.arc);
    if (illegal[own.fallback] || illegal[own.parent]) illegal[id] = true;
    if (illegal[id] || !ever_.begins[id]) continue;
    std::vector<Context>& alike = by_last_arc_[own.arc];
    alike.push_back(id);
    own.position = alike.size();
    ends_longer_[index(own.arc)] = true;
  }
}

RestrictionAutomaton::InForce RestrictionAutomaton::in_force(const std::vector<bool>& holds) const {
  const std::size_t contexts = arc_count_ + longer_.size();
  InForce bans{std::vector<bool>(contexts), std::vector<bool>(contexts)};
  for (std::size_t ban = 0; ban < whole_.size(); ++ban) {
    if (!holds[ban]) continue;
    bans.forbidden[whole_[ban]] = true;
    for (Context id = whole_[ban]; !is_single_arc(id); id = longer(id).parent)
      bans.begins[longer(id).parent] = true;
  }
  return bans;
}

const std::vector<RestrictionAutomaton::Context>& RestrictionAutomaton::longer_contexts(ArcId arc) const {
  static const std::vector<Context> kNone;
  return ends_longer_[index(arc)] ? by_last_arc_.at(arc) : kNone;
}

RestrictionAutomaton::Context RestrictionAutomaton::extend(Context context, ArcId next) {
  const auto unused = static_cast<Context>(arc_count_ + longer_.size());
  const auto [child, added] = children_.try_emplace(child_key(context, next), unused);
  if (added) longer_.push_back({context, next, is_single_arc(context) ? 2 : longer(context).length + 1});
  return child->second;
}

/// The longest context that ends the route, whatever is in force. Its fallbacks are all the shorter ones.
RestrictionAutomaton::Context RestrictionAutomaton::follow(Context context, ArcId next) const {
  for (;; context = longer(context).fallback) {
    if (ever_.begins[context]) {
      if (const auto child = children_.find(child_key(context, next)); child != children_.end())
        return child->second;
    }
    if (is_single_arc(context)) return static_cast<Context>(next);
  }
}

std::optional<RestrictionAutomaton::Context> RestrictionAutomaton::take(const InForce& bans, Context context,
                                                                        ArcId next) const {
  std::optional<Context> longest;
  for (Context end = follow(context, next); !is_single_arc(end); end = longer(end).fallback) {
    if (bans.forbidden[end]) return std::nullopt;
    if (!longest && bans.begins[end]) longest = end;
  }
  return longest.value_or(static_cast<Context>(next));
}

void RestrictionAutomaton::add_outcomes(Context context, ArcId next, std::vector<Context>& outcomes) const {
  const auto shortest = take(always_, context, next);
  if (!shortest) return;
  for (Context end = follow(context, next); end != *shortest; end = longer(end).fallback) {
    if (longer(end).position > 0) outcomes.push_back(end);
  }
  outcomes.push_back(*shortest);
}

}  // namespace ksp
