#include "import/osm/extract.hpp"

#include <fmt/core.h>

#include <boost/sort/pdqsort/pdqsort.hpp>
#include <limits>
#include <tuple>
#include <utility>

#include "base/error.hpp"
#include "import/osm/antimeridian.hpp"
#include "import/osm/lenders.hpp"
#include "import/osm/limits.hpp"
#include "import/osm/localities.hpp"
#include "import/water/water.hpp"
#include "profiles/lanes.hpp"
#include "profiles/rules/sizes.hpp"

namespace ksp::osm {
namespace {

Skip skip_for(Unused reason) {
  switch (reason) {
    case Unused::no_access:
      return Skip::way_no_access;
    case Unused::unbuilt:
      return Skip::way_unbuilt;
    case Unused::impassable:
      return Skip::way_impassable;
    case Unused::reversible:
      return Skip::way_reversible;
    case Unused::area:
      return Skip::way_area;
    default:
      return Skip::way_other_traffic;
  }
}

/// Sorts by id and keeps the copy of each that `better` puts first. Returns how many went.
template <class Item, class Better>
std::size_t keep_best_copies(std::vector<Item>& items, Better better) {
  const auto before = [&](const Item& a, const Item& b) { return a.id != b.id ? a.id < b.id : better(a, b); };
  if (!std::is_sorted(items.begin(), items.end(), before)) std::sort(items.begin(), items.end(), before);
  const auto count = items.size();
  items.erase(
      std::unique(items.begin(), items.end(), [](const Item& a, const Item& b) { return a.id == b.id; }),
      items.end());
  return count - items.size();
}

void give_southern_ways_their_seasons(Extract& extract) {
  const auto is_southern = [&](std::uint32_t node) { return extract.nodes[node].point.lat < 0; };
  for (Extract::Way& way : extract.ways) {
    if (way.rules.rule != kNo<RuleId> && std::ranges::any_of(extract.nodes_of(way), is_southern))
      way.rules.rule = extract.rule_book.in_the_south(way.rules.rule);
  }
}

class ExtractReader {
 public:
  ExtractReader(const std::shared_ptr<const Settings>& settings, SkipCounts& skipped)
      : extract_(settings), skipped_(skipped), lenders_(*settings) {}

  void first_pass(const Object& object) {
    auto& last = last_id_[object.kind == Kind::way ? 0 : 1];
    may_repeat_ = may_repeat_ || object.id <= last;
    last = object.id;
    if (object.kind == Kind::relation) lenders_.add(object);
    water_.first_pass(object);
    if (object.deleted) {
      skipped_.add(Skip::deleted_object);
    } else if (object.kind == Kind::way) {
      add_way(object);
    } else {
      add_relation(object);
    }
  }

  /// Relations come after their ways, so the ways that they lend tags to are read again. Drops those ways,
  /// and returns whether there are any to look for.
  bool begin_lending_pass() {
    lenders_.index_members();
    std::erase_if(extract_.ways, [&](const Extract::Way& way) { return lenders_.lends_to(way.id); });
    return !lenders_.empty();
  }

  void lending_pass(Object object) {
    if (object.kind != Kind::way || object.deleted || !lenders_.lends_to(object.id)) return;
    const auto alone = RuleBook(extract_.settings).read_way(object.tags);
    const auto* unused = std::get_if<Unused>(&alone);
    if (unused != nullptr && *unused != Unused::not_a_road) skipped_.take_back(skip_for(*unused));
    const auto tags = lenders_.tags_for(object);
    object.tags = Tags(tags);
    add_way(object);
  }

  void between_passes() {
    water_.between_passes(std::max(limits::kLeastWaterNodes, references_.size()));
    drop_copies();
    keep_closed_targets();
    number_nodes();
  }

  /// Unless ids only rose, an object that was kept may have a newer copy that is deleted or of no use. To
  /// look for those in the second pass saves remembering every building from the first.
  bool may_repeat() const { return may_repeat_; }

  void second_pass(const Object& object) {
    if (object.kind == Kind::node) {
      add_node(object);
      localities_.add(object);
      water_.second_pass(object);
    } else if (object.kind == Kind::way) {
      if (supersedes(object, find_by_id(extract_.ways, object.id))) outdated_ways_.push_back(object.id);
    } else if (supersedes(object, find_by_id(extract_.restrictions, object.id))) {
      outdated_restrictions_.push_back(object.id);
    }
  }

  Extract finish() && {
    drop_outdated(extract_.ways, outdated_ways_);
    drop_outdated(extract_.restrictions, outdated_restrictions_);
    std::erase_if(extract_.exit_numbers,
                  [&](const auto& exit) { return find_node(exit.first)->revision > exit.second.first; });
    join_at_antimeridian(extract_);
    lenders_.share_durations(extract_);
    give_southern_ways_their_seasons(extract_);
    extract_.localities = std::move(localities_).finish();
    extract_.water = std::move(water_).finish();
    return std::move(extract_);
  }

 private:
  using Seen = Extract::Node::Seen;

  void add_way(const Object& object) {
    auto verdict = extract_.rule_book.read_way(object.tags);
    if (const auto* unused = std::get_if<Unused>(&verdict)) {
      if (*unused == Unused::not_a_road) return;
      skipped_.add(skip_for(*unused));
      if (is_motorised(extract_.profile) && !object.nodes.empty()) {
        extract_.closed_ways.push_back({object.id, object.nodes.front().id, object.nodes.back().id});
      }
      const auto seen = road_for_cars_only(*extract_.settings, object.tags);
      if (!seen) return;
      verdict = *seen;
    }
    const auto first = references_.size();
    for (const auto& node : object.nodes) {
      if (references_.size() == first || references_.back() != node.id) references_.push_back(node.id);
      if (node.point) points_on_ways_.emplace_back(node.id, *node.point);
    }
    if (references_.size() > limits::kOsmWayNodes) {
      throw InputError(
          fmt::format("the roads have more than {} nodes; cut a smaller extract", limits::kOsmWayNodes));
    }
    extract_.ways.push_back({object.id, object.revision, static_cast<std::uint32_t>(first),
                             static_cast<std::uint32_t>(references_.size() - first),
                             std::get<WayRules>(verdict), std::string(object.tags["name"]),
                             std::string(object.tags["ref"]),
                             half_lanes(object.tags, std::get<WayRules>(verdict)), signs_of(object.tags)});
  }

  void add_relation(const Object& object) {
    const auto [rule, conditions] = extract_.rule_book.read_relation(object.tags);
    Extract::Restriction restriction{
        .id = object.id, .revision = object.revision, .rule = rule, .conditions = conditions};
    if (restriction.rule == TurnRule::none) return;
    if (object.members.size() > limits::kRestrictionMembers) restriction.rule = TurnRule::malformed;
    for (const auto& [kind, id, role] : object.members) {
      if (restriction.rule == TurnRule::malformed || !among(role, {"from", "via", "to"})) continue;
      if (kind == Kind::way) {
        (role == "from" ? restriction.from
         : role == "to" ? restriction.to
                        : restriction.via_ways)
            .push_back(id);
      } else if (kind == Kind::node && role == "via") {
        restriction.via_nodes.push_back(id);
      } else {
        restriction.rule = TurnRule::malformed;
      }
    }
    for (auto* ids : {&restriction.from, &restriction.via_nodes, &restriction.to}) {
      std::sort(ids->begin(), ids->end());
      ids->erase(std::unique(ids->begin(), ids->end()), ids->end());
    }
    extract_.restrictions.push_back(std::move(restriction));
  }

  /// The newest copy stays; of equals, the one that clipping left most of. The rest only breaks ties.
  void drop_copies() {
    const auto better_way = [&](const Extract::Way& a, const Extract::Way& b) {
      const auto key = [](const Extract::Way& way) {
        static const WaySigns kNoSigns;
        return std::tie(way.revision, way.node_count, way.rules, way.name, way.ref, way.half_lanes,
                        way.signs ? *way.signs : kNoSigns);
      };
      if (key(a) != key(b)) return key(a) > key(b);
      const auto *of_a = references_.data() + a.first_node, *of_b = references_.data() + b.first_node;
      return std::lexicographical_compare(of_a, of_a + a.node_count, of_b, of_b + b.node_count);
    };
    const auto better_restriction = [](const Extract::Restriction& a, const Extract::Restriction& b) {
      const auto key = [](const Extract::Restriction& r) {
        return std::pair(r.revision, r.from.size() + r.via_nodes.size() + r.via_ways.size() + r.to.size());
      };
      return key(a) != key(b) ? key(a) > key(b) : a < b;
    };
    skipped_.add(Skip::repeated_object, keep_best_copies(extract_.ways, better_way));
    skipped_.add(Skip::repeated_object, keep_best_copies(extract_.restrictions, better_restriction));
  }

  void keep_closed_targets() {
    std::vector<std::int64_t> targets;
    for (const auto& restriction : extract_.restrictions) {
      if (restriction.rule == TurnRule::only || restriction.rule == TurnRule::conditional)
        targets.insert(targets.end(), restriction.to.begin(), restriction.to.end());
    }
    std::sort(targets.begin(), targets.end());
    auto& closed = extract_.closed_ways;
    std::erase_if(
        closed, [&](const auto& way) { return !std::binary_search(targets.begin(), targets.end(), way.id); });
    std::sort(closed.begin(), closed.end());
    closed.shrink_to_fit();
  }

  /// Turns the ways' references into positions among the distinct ids.
  void number_nodes() {
    struct Use {
      std::int64_t id;
      std::size_t position;
    };
    std::vector<Use> uses(references_.size());
    for (std::size_t i = 0; i < uses.size(); ++i) uses[i] = {references_[i], i};
    references_ = std::vector<std::int64_t>();
    boost::sort::pdqsort_branchless(uses.begin(), uses.end(),
                                    [](const Use& a, const Use& b) { return a.id < b.id; });

    auto& ids = extract_.node_ids;
    ids.reserve(uses.size());
    extract_.way_nodes.resize(uses.size());
    for (const auto& [id, position] : uses) {
      if (ids.empty() || ids.back() != id) ids.push_back(id);
      extract_.way_nodes[position] = static_cast<std::uint32_t>(ids.size() - 1);
    }
    uses = std::vector<Use>();
    extract_.nodes.resize(ids.size());
    for (const auto& [id, point] : std::exchange(points_on_ways_, {}))
      offer(*find_node(id), {point, 0, Seen::on_way});
  }

  /// Takes constant time while ids rise.
  Extract::Node* find_node(std::int64_t id) {
    const auto& ids = extract_.node_ids;
    if (cursor_ < ids.size() && ids[cursor_] < id) ++cursor_;
    if ((cursor_ < ids.size() && ids[cursor_] < id) || (cursor_ > 0 && ids[cursor_ - 1] >= id)) {
      cursor_ = static_cast<std::size_t>(std::lower_bound(ids.begin(), ids.end(), id) - ids.begin());
    }
    return cursor_ < ids.size() && ids[cursor_] == id ? &extract_.nodes[cursor_] : nullptr;
  }

  static void offer(Extract::Node& held, const Extract::Node& copy) {
    const auto key = [](const Extract::Node& node) {
      return std::tie(node.revision, node.seen, node.rules, node.point.lat, node.point.lon);
    };
    if (key(copy) > key(held)) held = copy;
  }

  void add_node(const Object& object) {
    if (object.deleted) skipped_.add(Skip::deleted_object);
    auto* held = find_node(object.id);
    if (held == nullptr || (!object.point && !object.deleted)) return;
    if (held->seen > Seen::on_way) skipped_.add(Skip::repeated_object);
    const auto seen = object.deleted ? Seen::deleted : object.tags.empty() ? Seen::bare : Seen::tagged;
    offer(*held, {object.point.value_or(FixedPoint{}), object.revision, seen,
                  extract_.rule_book.read_node(object.tags)});
    if (std::string numbers = exit_numbers_of(object.tags); !numbers.empty()) {
      auto& newest = extract_.exit_numbers[object.id];
      newest = std::max(newest, {object.revision, std::move(numbers)});
    }
  }

  template <class Item>
  static bool supersedes(const Object& object, const Item* held) {
    return held != nullptr &&
           (object.revision > held->revision || (object.revision == held->revision && object.deleted));
  }

  template <class Item>
  void drop_outdated(std::vector<Item>& items, std::vector<std::int64_t>& ids) {
    std::sort(ids.begin(), ids.end());
    const auto outdated = [&](const Item& item) {
      return std::binary_search(ids.begin(), ids.end(), item.id);
    };
    skipped_.add(Skip::repeated_object, std::erase_if(items, outdated));
  }

  static constexpr std::int64_t kBeforeAnyId = std::numeric_limits<std::int64_t>::min();

  Extract extract_;
  SkipCounts& skipped_;
  Lenders lenders_;
  LocalityReader localities_;
  WaterReader water_;
  std::vector<std::int64_t> references_, outdated_ways_, outdated_restrictions_;
  std::vector<std::pair<std::int64_t, FixedPoint>> points_on_ways_;
  std::array<std::int64_t, 2> last_id_{kBeforeAnyId, kBeforeAnyId};  // of a way, of a relation
  bool may_repeat_ = false;
  std::size_t cursor_ = 0;
};

}  // namespace

Extract read_extract(const std::filesystem::path& path, Format format,
                     const std::shared_ptr<const Settings>& settings, SkipCounts& skipped,
                     const Progress& progress) {
  const auto scan = format == Format::pbf ? scan_pbf : scan_xml;
  const auto reporting = [&](std::string_view stage) {
    return [&progress, stage](double share) {
      if (progress) progress(stage, share);
    };
  };
  ExtractReader reader(settings, skipped);
  std::uint32_t latest = 0;
  scan(path, {.ways_and_relations = true,
              .visit = [&](const Object& object) { reader.first_pass(object); },
              .progress = reporting("reading ways"),
              .dated = [&](std::uint32_t time) { latest = std::max(latest, time); }});
  if (reader.begin_lending_pass()) {
    scan(path, {.ways_and_relations = true,
                .visit = [&](const Object& object) { reader.lending_pass(object); },
                .progress = reporting("reading the ways of relations")});
  }
  reader.between_passes();
  scan(path, {.nodes = true,
              .ways_and_relations = reader.may_repeat(),
              .visit = [&](const Object& object) { reader.second_pass(object); },
              .progress = reporting("reading nodes")});
  Extract extract = std::move(reader).finish();
  extract.map_time = latest;
  return extract;
}

}  // namespace ksp::osm
