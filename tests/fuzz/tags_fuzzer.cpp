#include <cstdint>
#include <string_view>
#include <vector>

#include "fuzz.hpp"
#include "graph/settings_file.hpp"
#include "profiles/profile.hpp"

namespace {

using ksp::fuzz::require;
using ksp::operator""_ms;

void check_tag_value(std::string_view value) {
  using namespace ksp::osm;
  const auto kmh = parse_maxspeed(value).value_or(kSlowestLimitKmh);
  require(kmh >= kSlowestLimitKmh && kmh <= kFastestLimitKmh, "a limit is in range");
  const auto duration = parse_duration(value).value_or(1_ms);
  require(duration > 0_ms && duration <= kLongestDuration, "a duration is in range");
  require(!list_has(value, "yes") || parse_access(value) == Access::open, "a list with yes is open");
  parse_oneway(value);
}

void check_tag_rules(ksp::Profile profile, const ksp::osm::Tags& tags) {
  using namespace ksp::osm;
  node_rules(profile, tags);
  turn_rule(profile, tags);
  const auto verdict = way_rules(ksp::Settings(profile, ksp::default_settings()), tags);
  const auto* rules = std::get_if<WayRules>(&verdict);
  if (rules == nullptr) return;
  require(rules->travel[0].access != Access::closed || rules->travel[1].access != Access::closed,
          "a kept way has an open direction");
  for (const auto& travel : rules->travel) {
    require(travel.kmh > 0 && travel.kmh <= kFastestLimitKmh && travel.penalty >= 1,
            "speeds and penalties are in range");
  }
}

}  // namespace

/// The input is lines of key=value; a line without "=" is a value alone.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::vector<ksp::osm::Tag> tags;
  for (std::string_view text(reinterpret_cast<const char*>(data), size); !text.empty();) {
    const auto line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    const auto equals = line.find('=');
    tags.push_back(
        {line.substr(0, equals), equals == std::string_view::npos ? line : line.substr(equals + 1)});
    check_tag_value(tags.back().value);
  }
  for (const auto profile :
       {ksp::Profile::car, ksp::Profile::truck, ksp::Profile::bike, ksp::Profile::foot}) {
    check_tag_rules(profile, ksp::osm::Tags(tags));
  }
  return 0;
}
