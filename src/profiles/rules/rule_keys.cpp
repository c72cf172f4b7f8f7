#include "profiles/rules/rule_keys.hpp"

#include <algorithm>
#include <functional>
#include <ranges>
#include <string>

#include "profiles/modes.hpp"
#include "profiles/rules/sizes.hpp"
#include "text/strings.hpp"

namespace ksp::osm {
namespace {

struct LimitKey {
  std::string_view name;
  Dimension dimension;
};

/// A vehicle must pass them all. Its one weight stands for what it weighs and for what it may weigh.
constexpr LimitKey kLimitKeys[] = {
    {"maxheight", Dimension::height},        {"maxheight:physical", Dimension::height},
    {"maxheight:legal", Dimension::height},  {"maxwidth", Dimension::width},
    {"maxwidth:physical", Dimension::width}, {"maxlength", Dimension::length},
    {"maxweight", Dimension::weight},        {"maxweightrating", Dimension::weight},
    {"maxgcweight", Dimension::weight},      {"maxgcweightrating", Dimension::weight},
    {"maxaxleload", Dimension::axle_load},   {"maxheight:lanes", Dimension::height},
    {"maxwidth:lanes", Dimension::width},    {"maxweight:lanes", Dimension::weight}};

/// A query does not say what its load is, so the ban on any kind binds it. The letters are tunnel categories.
constexpr std::string_view kHazmatKeys[] = {"hazmat",   "hazmat:water", "hazmat:explosive", "hazmat:A",
                                            "hazmat:B", "hazmat:C",     "hazmat:D",         "hazmat:E"};

/// Removes `suffix` from the end of `text`, if it is there.
void drop_suffix(std::string_view& text, std::string_view suffix) {
  if (text.ends_with(suffix)) text.remove_suffix(suffix.size());
}

bool names_mode(Profile profile, std::string_view word) {
  // Whether a bike may be pushed depends on the rules for walkers.
  if (profile == Profile::bike && word == "foot") return true;
  return std::ranges::count(modes_of(profile), word) + std::ranges::count(lighter_modes(profile), word) > 0;
}

/// By the most specific key under `name` whose value `parse` understands. A van's key counts for a truck
/// where it is `stricter`; a car's never does.
template <class Parse, class Stricter>
auto most_specific_value(Profile profile, const Tags& tags, std::string_view name, std::size_t direction,
                         Parse parse, Stricter stricter) {
  const auto read = [&](std::string_view key) {
    const auto directed = parse(tags.joined(key, kDirectionSuffixes[direction]));
    return directed ? directed : parse(tags[key]);
  };
  const auto read_for = [&](std::string_view mode) {
    return read(std::string(name).append(":").append(mode));
  };
  auto value = read(name);
  for (const auto mode : std::views::reverse(modes_of(profile))) {
    if (const auto own = read_for(mode)) value = own;
  }
  const auto for_vans = profile == Profile::truck && !read_for("hgv") ? read_for("goods") : std::nullopt;
  return for_vans && (!value || stricter(*for_vans, *value)) ? for_vans : value;
}

}  // namespace

bool RuleKey::understands(std::string_view value) const {
  switch (kind) {
    case Kind::oneway:
      return parse_oneway(value).has_value();
    case Kind::speed:
      return parse_maxspeed(value).has_value();
    case Kind::limit:
      return parse_limit(dimension, value).has_value();
    case Kind::restriction:
      return value == "none" || value.starts_with("no_") || value.starts_with("only_");
    case Kind::car_pool:
    case Kind::exception:
      return !value.empty();
    case Kind::lock:
      return value == "yes" || value == "no";
    default:
      return parse_access(value).has_value();
  }
}

std::optional<RuleKey> rule_key(Profile profile, std::string_view key) {
  using Kind = RuleKey::Kind;
  drop_suffix(key, kConditionalSuffix);
  for (const auto direction : kDirectionSuffixes) drop_suffix(key, direction);
  if (key == "access" || names_mode(profile, key)) return RuleKey{Kind::access};
  if (key == "locked") return RuleKey{Kind::lock};

  const auto colon = key.rfind(':');
  const bool for_mode = colon != std::string_view::npos && names_mode(profile, key.substr(colon + 1));
  if (for_mode) key = key.substr(0, colon);
  if (profile == Profile::foot && !for_mode) return std::nullopt;
  if (key == "oneway") return RuleKey{Kind::oneway};
  if (key == "restriction") return RuleKey{Kind::restriction};
  if (key == "except") return RuleKey{Kind::exception};
  if (key == "maxspeed" && (for_mode || is_motorised(profile))) return RuleKey{Kind::speed};

  if (!is_motorised(profile)) return std::nullopt;
  if (key == "hov" || key == "hov:lanes") return RuleKey{Kind::car_pool};
  if (const auto* limit = row_named(kLimitKeys, key)) return RuleKey{Kind::limit, limit->dimension};
  if (std::ranges::find(kHazmatKeys, key) != std::end(kHazmatKeys)) return RuleKey{Kind::hazmat};
  return std::nullopt;
}

std::pair<std::string, std::string> usual_spelling(const Tag& tag) {
  if (among(tag.key, {"hazmat:adr_tunnel_cat", "hazmat:tunnel_cat"}) &&
      among(tag.value, {"B", "C", "D", "E"}))
    return {std::string("hazmat:").append(tag.value), "no"};
  std::string key(tag.key);
  for (const auto suffix : {kDirectionSuffixes[0], kDirectionSuffixes[1], kConditionalSuffix}) {
    const auto at = key.find(std::string(suffix) + ':');
    if (at != std::string::npos) key.erase(at, suffix.size()).append(suffix);
  }
  return {std::move(key), std::string(tag.value)};
}

Access access_by_limits(Profile profile, const Tags& tags, const Vehicle& vehicle, std::size_t direction) {
  if (!is_motorised(profile)) return Access::open;
  for (const LimitKey& key : kLimitKeys) {
    if (!tags.any_key_starts(key.name)) continue;
    const auto parse = [&](std::string_view value) { return parse_limit(key.dimension, value); };
    const auto limit = most_specific_value(profile, tags, key.name, direction, parse, std::less{});
    if (limit && size_of(profile, vehicle, key.dimension) > *limit) return Access::closed;
  }
  Access access = Access::open;
  if (!vehicle.hazmat) return access;
  const auto parse = [](std::string_view value) { return parse_access(value); };
  for (const auto key : kHazmatKeys) {
    const auto for_load = most_specific_value(profile, tags, key, direction, parse, std::greater{});
    access = std::max(access, for_load.value_or(access));
  }
  return access;
}

}  // namespace ksp::osm
