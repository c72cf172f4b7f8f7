#include "import/osm/lenders.hpp"

#include <algorithm>
#include <optional>
#include <variant>

#include "profiles/modes.hpp"
#include "profiles/rules/open_times.hpp"

namespace ksp::osm {
namespace {

bool is_walkable_area(const Settings& settings, const Tags& tags) {
  const bool walks = settings.profile == Profile::foot || settings.profile == Profile::bike;
  return walks && tags["type"] == "multipolygon" &&
         std::holds_alternative<WayRules>(way_rules(settings, tags));
}

Access best_access(const Settings& settings, const Tags& tags) {
  const auto verdict = way_rules(settings, tags);
  const auto* rules = std::get_if<WayRules>(&verdict);
  return rules != nullptr ? std::min(rules->travel[0].access, rules->travel[1].access) : Access::closed;
}

/// Nothing when a node is absent.
std::optional<Centimetres> whole_length(const Extract& extract, const Extract::Way& way) {
  const auto nodes = extract.nodes_of(way);
  Centimetres length{};
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (!extract.nodes[nodes[i]].present()) return std::nullopt;
    if (i > 0) length += segment_length(extract.nodes[nodes[i - 1]].point, extract.nodes[nodes[i]].point);
  }
  return length;
}

void share_duration(Milliseconds duration, const std::vector<std::int64_t>& ids, Extract& extract) {
  std::vector<std::pair<WayRules*, Centimetres>> crossings;
  Centimetres total{};
  for (const auto id : ids) {
    auto* way = find_by_id(extract.ways, id);
    if (way == nullptr) return;
    if (way->rules.road_class != RoadClass::ferry) continue;
    const auto length = whole_length(extract, *way);
    if (!length) return;
    crossings.emplace_back(&way->rules, *length);
    total += *length;
  }
  for (const auto& [rules, length] : crossings) {
    if (rules->duration > 0_s || length == 0_m) continue;
    rules->duration = Milliseconds::rounded(duration.as_double() * length.as_double() / total.as_double());
  }
}

}  // namespace

void Lenders::add(const Object& relation) {
  if (const auto held = lenders_.find(relation.id); held != lenders_.end()) {
    if (held->second.revision > relation.revision) return;
    lenders_.erase(held);
  }
  const bool ferry = is_ferry(relation.tags);
  if (relation.deleted || !(ferry || is_walkable_area(settings_, relation.tags))) return;

  Lender lender{relation.revision, ferry, parse_duration(relation.tags["duration"]).value_or(0_s)};
  for (const auto& [key, value] : relation.tags.all()) {
    // These two speak of the whole, whose ways may be drawn in any direction.
    if (!among(key, {"duration", "oneway"})) lender.tags.emplace_back(key, value);
  }
  for (const Member& member : relation.members) {
    const bool is_stop = member.role.starts_with("platform") || member.role.starts_with("stop");
    if (member.kind == Kind::way && !is_stop) lender.ways.push_back(member.id);
  }
  std::ranges::sort(lender.ways);
  lender.ways.erase(std::unique(lender.ways.begin(), lender.ways.end()), lender.ways.end());
  lenders_.emplace(relation.id, std::move(lender));
}

void Lenders::index_members() {
  for (const auto& [id, lender] : lenders_) {
    for (const auto way : lender.ways) members_.emplace(way, &lender);
  }
}

std::vector<Tag> Lenders::merged_tags(const Lender& lender, const Tags& own) {
  std::vector<Tag> tags;
  // The first of two equal keys counts. An outline's own tags are of something else, such as a building.
  if (lender.ferry) tags.assign(own.all().begin(), own.all().end());
  for (const auto& [key, value] : lender.tags) tags.push_back({key, value});
  return tags;
}

std::vector<Tag> Lenders::tags_for(const Object& way) const {
  std::vector<Tag> best(way.tags.all().begin(), way.tags.all().end());
  const bool own_ferry = is_ferry(way.tags);
  if (!own_ferry && !way_kind(way.tags).empty()) return best;

  // Of equals, one that keeps no hours or season is the more permissive.
  std::optional<std::pair<Access, bool>> best_so_far;
  const auto [first, last] = members_.equal_range(way.id);
  for (auto member = first; member != last; ++member) {
    const Lender& lender = *member->second;
    if (own_ferry && !lender.ferry) continue;
    auto tags = merged_tags(lender, way.tags);
    const auto shuts = [&](const Tag& tag) { return shuts_at_times(RuleSubject::way, Tags(tags), tag); };
    const std::pair access(best_access(settings_, Tags(tags)), std::ranges::any_of(tags, shuts));
    if (best_so_far && *best_so_far <= access) continue;
    best_so_far = access;
    best = std::move(tags);
  }
  return best;
}

void Lenders::share_durations(Extract& extract) const {
  for (const auto& [id, lender] : lenders_) {
    if (lender.ferry && lender.duration > 0_s) share_duration(lender.duration, lender.ways, extract);
  }
}

}  // namespace ksp::osm
