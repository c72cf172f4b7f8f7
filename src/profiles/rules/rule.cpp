#include "profiles/rules/rule.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "profiles/modes.hpp"
#include "profiles/rules/open_times.hpp"
#include "profiles/rules/sizes.hpp"

namespace ksp::osm {
namespace {

constexpr std::string_view kHazmatRestriction = "restriction:hazmat";
/// The plain tags that stand outside the open times of a gate, and of a way.
constexpr std::string_view kShutGateKey = "locked", kShutWayKey = "impassable";

/// A quick test that spares most objects any further look.
bool hints_at_rule(const Tag& tag) {
  const auto key = tag.key;
  return (key.starts_with("max") && !key.starts_with("maxspeed")) || key.starts_with("hazmat") ||
         key.find(kConditionalSuffix) != std::string_view::npos || key.ends_with("_on") || key == "time" ||
         key == kHazmatRestriction || tag.value == kHazmatRestriction ||
         (key.starts_with("restriction") && tag.value.find('@') != std::string_view::npos);
}

/// A ban on a turn for hazardous loads is one under the condition "hazmat".
void make_hazmat_ban_conditional(TagMap& tags) {
  const auto type = tags.find("type");
  const bool by_type = type != tags.end() && type->second == kHazmatRestriction;
  if (by_type) type->second = "restriction";
  auto ban = tags.extract(std::string(kHazmatRestriction));
  if (by_type && !ban) ban = tags.extract("restriction");
  if (!ban) return;
  std::string& clauses = tags["restriction:conditional"];
  clauses += (clauses.empty() ? "" : "; ") + ban.mapped() + " @ hazmat";
}

/// No profile reads these. Without them, many objects are tagged alike.
bool only_describes(std::string_view key) {
  if (key == "source:maxspeed") return false;
  const auto first_word = key.substr(0, key.find(':'));
  return first_word.ends_with("name") || first_word.ends_with("ref") ||
         among(first_word, {"source", "note", "fixme", "FIXME", "description", "wikidata", "wikipedia",
                            "addr", "tiger", "created_by", "check_date", "lit", "parking", "turn",
                            "destination", "operator", "mapillary"});
}

bool depends_on_situation(Profile profile, std::string_view key, std::string_view value) {
  if (key == "hour_on" || is_open_times_key(key)) return true;
  const auto meaning = rule_key(profile, key);
  if (!meaning) return false;
  if (key.ends_with(kConditionalSuffix)) return true;
  if (meaning->kind == RuleKey::Kind::limit) return parse_limit(meaning->dimension, value) != kNoLimit;
  return meaning->kind == RuleKey::Kind::hazmat && parse_access(value) != Access::open;
}

void set_plain_tag(std::vector<Tag>& tags, std::string_view key, std::string_view value) {
  std::erase_if(tags, [&](const Tag& tag) { return tag.key == key; });
  tags.push_back({key, value});
}

/// Of the clauses that hold the last wins, but "delivery @ X; disabled @ X" is the list "delivery;disabled @
/// X".
std::vector<Clause> with_lists_joined(std::vector<Clause> clauses) {
  const auto admits_only_some = [](const Clause& clause) {
    return clause.value != "no" && parse_access(clause.value).value_or(Access::open) != Access::open;
  };
  for (std::size_t i = 1; i < clauses.size(); ++i) {
    const Clause& before = clauses[i - 1];
    if (clauses[i].condition == before.condition && admits_only_some(before) && admits_only_some(clauses[i]))
      clauses[i].value.append(";").append(before.value);
  }
  return clauses;
}

bool may_hold(const Clause& clause) { return clause.condition && !clause.condition->for_others; }

void widen_way(WayVerdict& widest, const WayVerdict& other) {
  const auto* more = std::get_if<WayRules>(&other);
  auto* held = std::get_if<WayRules>(&widest);
  if (more == nullptr) return;
  if (held == nullptr) {
    widest = other;
    return;
  }
  for (const std::size_t direction : {0, 1}) {
    if (held->travel[direction].access == Access::closed) held->travel[direction] = more->travel[direction];
  }
}

}  // namespace

std::optional<Rule> Rule::find(const std::shared_ptr<const Settings>& settings, RuleSubject subject,
                               const Tags& tags) {
  const Profile profile = settings->profile;
  const auto shuts = [&](const Tag& tag) { return shuts_at_times(subject, tags, tag); };
  if (std::ranges::none_of(tags.all(), hints_at_rule) && std::ranges::none_of(tags.all(), shuts))
    return std::nullopt;
  TagMap kept;
  for (const Tag& tag : tags.all()) {
    if (only_describes(tag.key) || tag.value.empty() || (is_open_times_key(tag.key) && !shuts(tag))) continue;
    kept.insert(usual_spelling(tag));
    if (is_open_times_key(tag.key) && tag.key != kHoursKey) kept.emplace(kHemisphereKey, "north");
  }
  modernise_hours(profile, kept);
  if (subject == RuleSubject::relation) make_hazmat_ban_conditional(kept);
  const auto matters = [&](const auto& tag) { return depends_on_situation(profile, tag.first, tag.second); };
  if (std::ranges::none_of(kept, matters)) return std::nullopt;
  return Rule(settings, subject, std::move(kept));
}

Rule::Rule(std::shared_ptr<const Settings> settings, RuleSubject subject, TagMap tags)
    : settings_(std::move(settings)),
      profile_(settings_->profile),
      subject_(subject),
      tags_(std::move(tags)) {
  for (const auto& [key, value] : tags_) {
    const auto meaning = rule_key(profile_, key);
    if (!meaning || !key.ends_with(kConditionalSuffix)) continue;
    for (Clause& clause : with_lists_joined(parse_clauses(value))) {
      if (!meaning->understands(clause.value)) clause.condition.reset();
      overrides_.push_back({key.substr(0, key.size() - kConditionalSuffix.size()), std::move(clause)});
    }
  }
  shut_outside(kHoursKey);
  // A season's months are a guess, so any dates that are tagged take their place.
  if (std::ranges::none_of(overrides_, [this](const Override& each) { return shuts_by_date(each); })) {
    for (const auto* key : {"seasonal", "ice_road", "winter_road"}) shut_outside(key);
  }
}

bool Rule::shuts_by_date(const Override& candidate) const {
  const auto& [key, clause] = candidate;
  if (!clause.condition || std::ranges::none_of(clause.condition->hours, &OpeningHours::name_dates))
    return false;
  const auto plain = tags_.find(key);
  const bool bans = clause.value == "no" || (plain != tags_.end() && plain->second == "no");
  return key == kShutWayKey || (bans && among(key, {"access", "vehicle", "motor_vehicle", "motorcar"}));
}

void Rule::shut_outside(std::string_view key) {
  auto hours = tags_.contains(key) ? open_times(tags_, key) : std::nullopt;
  if (!hours) return;
  hours->inverted = true;
  Condition shut;
  if (!hours->always_hold()) shut.hours.push_back(*std::move(hours));
  overrides_.push_back(
      {std::string(subject_ == RuleSubject::node ? kShutGateKey : kShutWayKey), {"yes", shut}});
}

std::optional<Rule> Rule::south_of_the_equator() const {
  if (!tags_.contains(kHemisphereKey)) return std::nullopt;
  TagMap southern = tags_;
  southern[std::string(kHemisphereKey)] = "south";
  return Rule(settings_, subject_, std::move(southern));
}

TagNote Rule::note(const std::string& key) const {
  if (key == "hour_on") return TagNote::unread;
  if (is_open_times_key(key)) return open_times(tags_, key) ? TagNote::timed : TagNote::unread;
  const auto meaning = rule_key(profile_, key);
  if (!meaning) return TagNote::none;
  if (!key.ends_with(kConditionalSuffix)) {
    return meaning->limits_vehicle() && !meaning->understands(tags_.at(key)) ? TagNote::unread
                                                                             : TagNote::none;
  }
  TagNote note = TagNote::none;
  for (const auto& [overridden, clause] : overrides_) {
    if (overridden + std::string(kConditionalSuffix) != key) continue;
    if (!clause.condition) return TagNote::unread;
    if (!clause.condition->hours.empty()) note = TagNote::timed;
  }
  return note;
}

std::vector<Tag> Rule::plain_tags() const {
  std::vector<Tag> plain;
  for (const auto& [key, value] : tags_) {
    // A toll at any time marks the way for all times, so the profile reads those conditions itself.
    if (!key.ends_with(kConditionalSuffix) || key.starts_with("toll")) plain.push_back({key, value});
  }
  return plain;
}

Ruling Rule::in(const Situation& situation, Purpose purpose) const {
  std::vector<Tag> standing = plain_tags();
  for (const auto& [key, clause] : overrides_) {
    if (clause.condition && clause.condition->holds(profile_, situation, purpose))
      set_plain_tag(standing, key, clause.value);
  }

  const Tags tags(standing);
  const auto by_limits = [&](std::size_t direction) {
    return access_by_limits(profile_, tags, situation.vehicle, direction);
  };
  if (subject_ == RuleSubject::relation) return {.turn = turn_rule(profile_, tags)};
  if (subject_ == RuleSubject::node) {
    NodeRules node = node_rules(profile_, tags);
    node.access = std::max({node.access, by_limits(0), by_limits(1)});  // a node has no direction of its own
    return {.node = node};
  }
  Ruling ruling;
  const WayVerdict verdict = way_rules(*settings_, tags);
  const auto* rules = std::get_if<WayRules>(&verdict);
  for (std::size_t direction = 0; rules != nullptr && direction < 2; ++direction) {
    Travel travel = rules->travel[direction];
    travel.access = std::max(travel.access, by_limits(direction));
    if (travel.access != Access::closed) ruling.travel[direction] = travel;
  }
  return ruling;
}

Ruling Rule::in(const Situation& situation) const {
  Ruling ruling = in(situation, Purpose::through);
  const auto for_local = [](const Override& o) { return o.clause.condition && o.clause.condition->local; };
  if (std::ranges::none_of(overrides_, for_local)) return ruling;

  // What is closed but "@ destination" is for local traffic.
  const Ruling local = in(situation, Purpose::local);
  ruling.node.access = std::min(ruling.node.access, std::max(local.node.access, Access::local));
  for (const std::size_t direction : {0, 1}) {
    Travel travel = local.travel[direction];
    travel.access = std::max(travel.access, Access::local);
    if (travel.access < ruling.travel[direction].access) ruling.travel[direction] = travel;
  }
  return ruling;
}

std::vector<int> Rule::minutes_of_change() const {
  std::set<int> minutes;
  for (const auto& [key, clause] : overrides_) {
    if (!may_hold(clause)) continue;
    for (const OpeningHours& hours : clause.condition->hours) hours.add_minutes_of_change(minutes);
  }
  return {minutes.begin(), minutes.end()};
}

bool Rule::concerns(std::string_view key, const Situation& situation, Moment from, Moment to) const {
  std::vector<Moment> moments{from};
  const std::vector<int> minutes = situation.depart ? minutes_of_change() : std::vector<int>{};
  for (Moment midnight = rounded_down(from, kDayMs); midnight <= to; midnight += kDayMs) {
    for (const int minute : minutes) {
      if (const Moment moment = midnight + minute * kMinuteMs; from < moment && moment <= to)
        moments.push_back(moment);
    }
  }
  const auto applies = [&](const Override& each) {
    const bool is_own = is_open_times_key(key) ? among(each.key, {kShutGateKey, kShutWayKey})
                                               : each.key + std::string(kConditionalSuffix) == key;
    const std::optional<Condition>& condition = each.clause.condition;
    if (!is_own || !condition || !condition->suits(profile_, situation.vehicle, Purpose::local)) return false;
    if (condition->hours.empty()) return is_open_times_key(key);
    const auto holds_at = [&](Moment moment) {
      return condition->holds(profile_, situation.at(moment), Purpose::local);
    };
    return !situation.depart || std::ranges::any_of(moments, holds_at);
  };
  return std::ranges::any_of(overrides_, applies);
}

std::vector<std::string> Rule::obstacles(const Situation& situation, std::size_t direction) const {
  const auto is_shut = [&](TagMap tags) {
    const Ruling ruling = Rule(settings_, subject_, std::move(tags)).in(situation);
    if (subject_ == RuleSubject::relation) return ruling.turn >= TurnRule::no_turn;
    return (subject_ == RuleSubject::node ? ruling.node.access : ruling.travel[direction].access) ==
           Access::closed;
  };
  TagMap plain = tags_;
  std::erase_if(plain,
                [&](const auto& tag) { return depends_on_situation(profile_, tag.first, tag.second); });
  if (!is_shut(tags_) || is_shut(plain)) return {};

  std::vector<std::string> alone, together;
  for (const auto& [key, value] : tags_) {
    if (plain.contains(key)) continue;
    TagMap with_one = plain;
    with_one.emplace(key, value);
    (is_shut(std::move(with_one)) ? alone : together).push_back(fmt::format("{}={}", key, value));
  }
  return alone.empty() ? together : alone;
}

WayVerdict Rule::widest_way() const {
  std::vector<Tag> opened = plain_tags();
  WayVerdict widest = way_rules(*settings_, Tags(opened));
  for (const auto& [key, clause] : overrides_) {
    if (!may_hold(clause) || key.starts_with("oneway") || key == kShutWayKey) continue;
    // With hov=no a road is no longer kept for car pools.
    if (!key.starts_with("hov") && parse_access(clause.value, modes_of(profile_)) == Access::closed) continue;
    set_plain_tag(opened, key, clause.value);
    widen_way(widest, way_rules(*settings_, Tags(opened)));
  }
  // One-ways come last, as each direction needs all the access there is.
  for (const auto& [key, clause] : overrides_) {
    if (!may_hold(clause) || !key.starts_with("oneway")) continue;
    set_plain_tag(opened, key, clause.value);
    widen_way(widest, way_rules(*settings_, Tags(opened)));
  }
  return widest;
}

std::vector<TurnRule> Rule::possible_turns() const {
  std::vector<TurnRule> turns{turn_rule(profile_, Tags(plain_tags()))};
  for (const auto& [key, clause] : overrides_) {
    std::vector<Tag> tags = plain_tags();
    set_plain_tag(tags, key, clause.value);
    turns.push_back(turn_rule(profile_, Tags(tags)));
  }
  std::ranges::sort(turns);
  turns.erase(std::ranges::unique(turns).begin(), turns.end());
  return turns;
}

}  // namespace ksp::osm
