#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "import/summary.hpp"
#include "profiles/rules/rule.hpp"

namespace ksp::osm {

/// Stands between the reader of an extract and the profile, and collects the rules. An object that has one is
/// read as open to all wherever some vehicle at some time may pass; apply_rulings() narrows that later.
class RuleBook {
 public:
  explicit RuleBook(std::shared_ptr<const Settings> settings)
      : settings_(std::move(settings)), profile_(settings_->profile) {}

  WayVerdict read_way(const Tags& tags);
  NodeRules read_node(const Tags& tags);
  /// TurnRule::conditional and the rule, if there is one.
  std::pair<TurnRule, RuleId> read_relation(const Tags& tags);

  /// The rule that a way has instead if it turns out to lie south of the equator.
  RuleId in_the_south(RuleId rule);

  /// By RuleId.
  const std::vector<std::shared_ptr<const Rule>>& rules() const { return rules_; }
  /// Adds the counts of the tags that were read, and of those that could not be.
  void report(ImportSummary& summary) const;

 private:
  /// Counts its tags too.
  RuleId enter(Rule rule);
  RuleId id_of(Rule rule);

  std::shared_ptr<const Settings> settings_;
  Profile profile_;
  std::vector<std::shared_ptr<const Rule>> rules_;
  std::map<std::pair<RuleSubject, TagMap>, RuleId> ids_;
  std::uint64_t limits_ = 0, conditions_ = 0, unread_limits_ = 0, unread_conditions_ = 0;
};

/// Whether it forbids any turn.
constexpr bool forbids_turns(TurnRule rule) { return rule >= TurnRule::no_turn; }

}  // namespace ksp::osm
