#include <algorithm>
#include <cstdint>
#include <string_view>
#include <vector>

#include "fuzz.hpp"
#include "graph/settings_file.hpp"
#include "profiles/rules/rule.hpp"
#include "profiles/rules/sizes.hpp"
#include "text/local_time.hpp"

namespace {

using ksp::fuzz::require;
using namespace ksp;
using namespace ksp::osm;

void check_rule_value(std::string_view value, const Situation& situation) {
  for (const Dimension dimension : kDimensions) {
    const Size limit = parse_limit(dimension, value).value_or(kNoLimit);
    require(limit > Size{} && limit <= kNoLimit, "a limit is in range");
  }
  if (const auto hours = parse_opening_hours(value); hours && hours->always_hold() && situation.depart) {
    require(hours->hold_at(*situation.depart, false), "what always holds holds now");
  }
  parse_clauses(value);
}

void check_rule(Profile profile, RuleSubject subject, const Tags& tags, const Situation& situation) {
  const auto settings = std::make_shared<const Settings>(profile, default_settings());
  const auto rule = Rule::find(settings, subject, tags);
  if (!rule) return;
  const Ruling ruling = rule->in(situation);
  require(Rule(settings, subject, rule->tags()).in(situation) == ruling, "a rule means the same once stored");
  for (const auto& tag : rule->tags()) rule->note(tag.first);
  for (const Travel& travel : ruling.travel) {
    require(travel.access == Access::closed || travel.kmh > 0, "an open direction has a speed");
  }
  rule->widest_way();
  rule->possible_turns();
}

}  // namespace

/// The input is lines of key=value. A line that is a local time sets the departure.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  Situation situation{.vehicle = {.hazmat = size % 2 == 0}};
  std::vector<Tag> tags;
  for (std::string_view text(reinterpret_cast<const char*>(data), size); !text.empty();) {
    const auto line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    if (const auto time = parse_local_time(line)) situation.depart = time;
    const auto equals = line.find('=');
    tags.push_back(
        {line.substr(0, equals), equals == std::string_view::npos ? line : line.substr(equals + 1)});
    check_rule_value(tags.back().value, situation);
  }
  for (const auto profile : {Profile::car, Profile::truck, Profile::bike, Profile::foot}) {
    for (const auto subject : {RuleSubject::way, RuleSubject::node, RuleSubject::relation}) {
      check_rule(profile, subject, Tags(tags), situation);
    }
  }
  return 0;
}
