#pragma once

#include <array>
#include <compare>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "graph/rule_table.hpp"
#include "profiles/profile.hpp"
#include "profiles/rules/condition.hpp"
#include "profiles/rules/old_hours.hpp"
#include "profiles/rules/rule_keys.hpp"

namespace ksp::osm {

/// What a rule amounts to in one situation. Only the member for its subject is set.
struct Ruling {
  std::array<Travel, 2> travel;
  NodeRules node;
  TurnRule turn = TurnRule::none;
  bool operator==(const Ruling&) const = default;
};

/// The tags of a way, a node or a turn restriction whose meaning depends on the vehicle or the time.
///
/// The profiles know nothing of conditions. A rule works out the plain tags that stand in a situation, and
/// asks the profile about those:
///
///     access=yes, access:conditional=no @ (Su)  ──on a Sunday──►  access=no  ──way_rules()──►  closed
class Rule {
 public:
  /// Nothing if the object means the same to every vehicle of the profile at all times.
  static std::optional<Rule> find(const std::shared_ptr<const Settings>& settings, RuleSubject subject,
                                  const Tags& tags);
  /// From the tags() of a rule that was found.
  Rule(std::shared_ptr<const Settings> settings, RuleSubject subject, TagMap tags);

  RuleSubject subject() const { return subject_; }
  const TagMap& tags() const { return tags_; }
  TagNote note(const std::string& key) const;

  Ruling in(const Situation& situation) const;
  /// The minutes of the day at which its ruling may change, in order. None if it needs no clock.
  std::vector<int> minutes_of_change() const;
  /// Whether a timed tag has a condition that holds for the vehicle at some time: in a situation with a time,
  /// between the two moments.
  bool concerns(std::string_view key, const Situation& situation, Moment from, Moment to) const;
  /// The tags by which a way's `direction`, or a node or a turn, is shut in the situation although it is open
  /// without any limit or condition. As "key=value".
  std::vector<std::string> obstacles(const Situation& situation, std::size_t direction) const;
  /// A rule that is found has the seasons of the north. Nothing if it has no season.
  std::optional<Rule> south_of_the_equator() const;

  /// Of a way: open in each direction that some situation opens.
  WayVerdict widest_way() const;
  /// Of a turn restriction: all that it may amount to, even under a condition that cannot be read.
  std::vector<TurnRule> possible_turns() const;

 private:
  /// "KEY:conditional=VALUE @ CONDITION"
  struct Override {
    std::string key;
    Clause clause;
  };

  /// Whether it gives the dates between which the way is shut, or open, to traffic at large.
  bool shuts_by_date(const Override& candidate) const;
  /// Adds the override for one of the tags of open_times.hpp, if the rule has it.
  void shut_outside(std::string_view key);
  std::vector<Tag> plain_tags() const;
  Ruling in(const Situation& situation, Purpose purpose) const;

  std::shared_ptr<const Settings> settings_;
  Profile profile_;
  RuleSubject subject_;
  TagMap tags_;
  std::vector<Override> overrides_;
};

}  // namespace ksp::osm
