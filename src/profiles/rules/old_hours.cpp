#include "profiles/rules/old_hours.hpp"

#include <algorithm>
#include <string_view>
#include <vector>

#include "profiles/rules/opening_hours.hpp"
#include "profiles/rules/rule_keys.hpp"
#include "text/strings.hpp"

namespace ksp::osm {
namespace {

std::string take_old_tag(TagMap& tags, const std::string& key) {
  auto taken = tags.extract(key);
  return taken ? std::move(taken.mapped()) : "";
}

/// "7;16:30" as "7:00" and "16:30". Lists are written with dashes too.
std::vector<std::string> listed_clock_times(std::string_view list) {
  std::vector<std::string> times;
  while (!list.empty()) {
    const auto item = list.substr(0, list.find_first_of(";,-"));
    list.remove_prefix(std::min(list.size(), item.size() + 1));
    std::string& time = times.emplace_back(trimmed(item));
    if (std::ranges::all_of(time, is_digit)) time += ":00";
  }
  return times;
}

std::string old_range(const std::string& on, const std::string& off) {
  return off.empty() ? on : on + "-" + off;
}

std::string old_spans(const std::string& on, const std::string& off) {
  const auto begins = listed_clock_times(on), ends = listed_clock_times(off);
  if (begins.size() != ends.size()) return old_range(on, off);
  std::string spans;
  for (std::size_t i = 0; i < begins.size(); ++i) spans += (i > 0 ? "," : "") + begins[i] + "-" + ends[i];
  return spans;
}

/// Removes the old tags whose keys begin with `prefix`, and returns them as opening hours.
std::string take_old_hours(TagMap& tags, const std::string& prefix) {
  const auto take = [&](const char* key) { return take_old_tag(tags, prefix + key); };
  std::string hours;
  for (const std::string& part :
       {old_range(take("date_on"), take("date_off")), old_range(take("day_on"), take("day_off")),
        old_spans(take("hour_on"), take("hour_off"))}) {
    if (!part.empty()) hours += (hours.empty() ? "" : " ") + part;
  }
  return hours;
}

/// A conditional tag that is there already is newer, and stands.
void make_conditional(TagMap& tags, const std::string& key, const std::string& hours) {
  const std::string conditional = key + std::string(kConditionalSuffix);
  if (tags.contains(conditional)) return;
  const std::string value = take_old_tag(tags, key);
  tags[conditional] = hours.empty() ? value : value + " @ (" + hours + ")";
}

std::vector<std::string> plain_keys_of_kind(Profile profile, const TagMap& tags, RuleKey::Kind kind) {
  std::vector<std::string> keys;
  for (const auto& tag : tags) {
    const auto meaning = rule_key(profile, tag.first);
    if (meaning && meaning->kind == kind && !tag.first.ends_with(kConditionalSuffix))
      keys.push_back(tag.first);
  }
  return keys;
}

void modernise_restriction(Profile profile, TagMap& tags, std::string hours) {
  if (tags["type"] == "restriction:conditional") tags["type"] = "restriction";
  const std::string time = take_old_tag(tags, "time");
  if (hours.empty()) hours = time;
  for (const std::string& key : plain_keys_of_kind(profile, tags, RuleKey::Kind::restriction)) {
    if (tags[key].find('@') != std::string::npos) {
      make_conditional(tags, key, "");
    } else if (!hours.empty()) {
      make_conditional(tags, key, hours);
    }
  }
}

void modernise_access(Profile profile, TagMap& tags, const std::string& hours) {
  auto keys = plain_keys_of_kind(profile, tags, RuleKey::Kind::access);
  std::erase_if(keys, [&](const auto& key) { return parse_access(tags[key]) <= Access::open; });
  // Beside a ban on traffic at large, the hours are that ban's, and one on trucks or bikes holds all day.
  const auto is_general = [](std::string_view key) {
    return among(key.substr(0, key.find(':')), {"access", "vehicle", "motor_vehicle", "motorcar"});
  };
  const auto bans_at_large = [&](const auto& tag) {
    return is_general(tag.first) && parse_access(tag.second) > Access::open;
  };
  const auto bans_one_mode = [](const auto& tag) {
    return among(tag.first, {"hgv", "motorcycle", "bicycle", "horse", "foot"}) &&
           parse_access(tag.second) > Access::open;
  };
  if (std::ranges::any_of(tags, bans_at_large)) {
    std::erase_if(keys, [&](const auto& key) { return !is_general(key); });
    if (keys.empty()) return;
  } else if (std::ranges::count_if(tags, bans_one_mode) > 1) {
    keys.clear();  // there is no telling which of them is meant
  }
  if (keys.empty() || !parse_opening_hours(hours)) {
    tags["hour_on"] = hours;
    return;
  }
  for (const std::string& key : keys) make_conditional(tags, key, hours);
}

}  // namespace

void modernise_hours(Profile profile, TagMap& tags) {
  const std::string hours = take_old_hours(tags, "");
  if (const auto type = tags.find("type"); type != tags.end() && type->second.starts_with("restriction")) {
    return modernise_restriction(profile, tags, hours);
  }
  if (!hours.empty()) modernise_access(profile, tags, hours);
  const std::string oneway_hours = take_old_hours(tags, "oneway:");
  if (tags.contains("oneway") && parse_opening_hours(oneway_hours))
    make_conditional(tags, "oneway", oneway_hours);
}

}  // namespace ksp::osm
