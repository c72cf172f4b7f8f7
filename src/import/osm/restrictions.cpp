#include "import/osm/restrictions.hpp"

#include <algorithm>
#include <optional>

#include "base/buckets.hpp"
#include "import/osm/limits.hpp"

namespace ksp::osm {
namespace {

using ArcSequence = std::vector<ArcId>;

/// From the junction where a restriction's `from` way ends to the one where its `to` way begins.
struct ViaPath {
  NodeId entry, exit;
  ArcSequence arcs;
};

/// What came of a restriction, or of one choice among its members; the whole gets the best of its choices.
enum class Resolution : std::uint8_t { malformed, off_network, into_closed, applied };

class RestrictionResolver {
 public:
  RestrictionResolver(const Extract& extract, const SplitWays& split)
      : extract_(extract), split_(split), exits_(split.network.junctions.size(), [&](auto put) {
          for (const auto arc : ids<ArcId>(2 * split.network.edges.size())) {
            if (is_open(arc)) put(index(tail(arc)), arc);
          }
        }) {}

  /// Resolves a conditional restriction as each of the plain ones that it may amount to.
  Resolution resolve_conditional(Extract::Restriction restriction) {
    auto best = Resolution::malformed;
    for (const TurnRule rule : extract_.rule_book.rules()[index(restriction.conditions)]->possible_turns()) {
      restriction.rule = rule;
      if (forbids_turns(rule)) best = std::max(best, resolve(restriction));
    }
    return best;
  }

  Resolution resolve(const Extract::Restriction& restriction) {
    if (!well_formed(restriction)) return Resolution::malformed;
    const bool conditional = restriction.conditions != kNo<RuleId>;
    label_ = conditional ? RoadNetwork::Restriction{.rule = restriction.conditions,
                                                    .kind = static_cast<std::uint8_t>(restriction.rule),
                                                    .relation = restriction.id}
                         : RoadNetwork::Restriction{};
    const auto absent = [&](std::int64_t way) { return along(way).empty(); };
    if (std::any_of(restriction.via_ways.begin(), restriction.via_ways.end(), absent) ||
        std::all_of(restriction.from.begin(), restriction.from.end(), absent)) {
      return Resolution::off_network;
    }
    // Where a member is absent or clipped, that may be all that keeps the others from joining.
    auto best = all_whole(restriction) ? Resolution::malformed : Resolution::off_network;
    for (const auto& via : via_paths(restriction)) {
      for (const auto from : restriction.from) {
        for (const auto to : restriction.to) best = std::max(best, resolve(restriction.rule, from, via, to));
      }
    }
    return best;
  }

  std::vector<RoadNetwork::Restriction> bans() && {
    std::sort(banned_.begin(), banned_.end());
    banned_.erase(std::unique(banned_.begin(), banned_.end()), banned_.end());
    return std::move(banned_);
  }

 private:
  const RoadNetwork::Edge& edge(ArcId arc) const { return split_.network.edges[index(edge_of(arc))]; }
  NodeId tail(ArcId arc) const { return is_backward(arc) ? edge(arc).to : edge(arc).from; }
  NodeId head(ArcId arc) const { return tail(opposite(arc)); }
  bool is_open(ArcId arc) const { return edge(arc).directions[is_backward(arc) ? 1 : 0].open; }

  /// Empty for a way that is not in the network.
  std::span<const ArcId> along(std::int64_t id) const {
    const auto* way = find_by_id(extract_.ways, id);
    if (way == nullptr || way->rules.is_only_seen()) return {};
    return split_.along(static_cast<std::size_t>(way - extract_.ways.data()));
  }

  bool is_whole(std::int64_t id) const {
    const auto* way = find_by_id(extract_.ways, id);
    if (way == nullptr || way->rules.is_only_seen()) return false;
    const auto nodes = extract_.nodes_of(*way);
    return std::all_of(nodes.begin(), nodes.end(), [&](auto node) { return extract_.nodes[node].present(); });
  }

  bool all_whole(const Extract::Restriction& restriction) const {
    const auto whole = [&](const std::vector<std::int64_t>& ways) {
      return std::all_of(ways.begin(), ways.end(), [&](auto way) { return is_whole(way); });
    };
    return whole(restriction.from) && whole(restriction.via_ways) && whole(restriction.to);
  }

  static bool well_formed(const Extract::Restriction& r) {
    return (r.from.size() == 1 || (r.from.size() > 1 && r.rule == TurnRule::no_entry)) &&
           (r.to.size() == 1 || (r.to.size() > 1 && r.rule == TurnRule::no_exit)) &&
           r.via_nodes.size() == (r.via_ways.empty() ? 1 : 0);
  }

  /// The via ways joined end to end from `entry`, in the members' order as far as that allows.
  std::optional<ViaPath> chain(NodeId entry, std::vector<std::int64_t> ways) const {
    ViaPath path{entry, entry};
    while (!ways.empty()) {
      const auto next = std::find_if(ways.begin(), ways.end(), [&](std::int64_t way) {
        return tail(along(way).front()) == path.exit || head(along(way).back()) == path.exit;
      });
      if (next == ways.end()) return std::nullopt;
      const auto arcs = along(*next);
      if (path.arcs.size() + arcs.size() > limits::kRestrictionViaEdges) return std::nullopt;
      const bool backward =
          head(arcs.back()) == path.exit && (tail(arcs.front()) != path.exit || !is_open(arcs.front()));
      for (std::size_t i = 0; i < arcs.size(); ++i) {
        const auto arc = backward ? opposite(arcs[arcs.size() - 1 - i]) : arcs[i];
        if (tail(arc) != path.exit) return std::nullopt;
        path.arcs.push_back(arc);
        path.exit = head(arc);
      }
      ways.erase(next);
    }
    return path;
  }

  std::vector<ViaPath> via_paths(const Extract::Restriction& restriction) const {
    const auto& junctions = split_.network.junctions;
    std::vector<NodeId> entries;
    for (const auto id : restriction.via_nodes) {
      if (const auto* found = find_by_id(junctions, id))
        entries.push_back(static_cast<NodeId>(found - junctions.data()));
    }
    for (const auto way : restriction.via_ways) {
      for (const auto end : {tail(along(way).front()), head(along(way).back())}) {
        if (std::find(entries.begin(), entries.end(), end) == entries.end()) entries.push_back(end);
      }
    }
    std::vector<ViaPath> paths;
    for (const auto entry : entries) {
      if (auto path = chain(entry, restriction.via_ways)) paths.push_back(std::move(*path));
    }
    return paths;
  }

  /// The open arcs by which a member way arrives at a junction, or leaves it. Nothing if the way is not
  /// there, or runs through it so that either side could be meant.
  std::optional<ArcSequence> arcs_at(std::int64_t way, NodeId junction, bool arriving) const {
    const auto arcs = along(way);
    ArcSequence at_ends, inside;  // as they leave the junction
    for (std::size_t i = 0; i < arcs.size(); ++i) {
      if (tail(arcs[i]) == junction) (i == 0 ? at_ends : inside).push_back(arcs[i]);
      if (head(arcs[i]) == junction) (i + 1 == arcs.size() ? at_ends : inside).push_back(opposite(arcs[i]));
    }
    auto found = at_ends.empty() ? inside : at_ends;
    if (found.empty()) return std::nullopt;
    if (arriving) std::transform(found.begin(), found.end(), found.begin(), opposite);
    std::erase_if(found, [&](ArcId arc) { return !is_open(arc); });
    if (at_ends.empty() && found.size() > 1) return std::nullopt;
    return found;
  }

  /// Whether a way begins at the junction although none of our arcs follows it: it leaves the map at once, or
  /// is not for cars. A sign that sends drivers there still forbids the other turns.
  bool leads_off_network(std::int64_t id, NodeId junction) const {
    const auto node = split_.network.junctions[index(junction)].id;
    if (const auto* way = find_by_id(extract_.ways, id); way != nullptr && way->node_count >= 2) {
      const auto nodes = extract_.nodes_of(*way);
      return extract_.node_ids[nodes.front()] == node || extract_.node_ids[nodes.back()] == node;
    }
    const auto* closed = find_by_id(extract_.closed_ways, id);
    return closed != nullptr && (closed->first_node == node || closed->last_node == node);
  }

  Resolution resolve(TurnRule rule, std::int64_t from, const ViaPath& via, std::int64_t to) {
    const bool only = rule == TurnRule::only;
    const auto firsts = arcs_at(from, via.entry, true), lasts = arcs_at(to, via.exit, false);
    if (!firsts) return Resolution::malformed;
    if (!lasts && !(only && leads_off_network(to, via.exit))) {
      return only && along(to).empty() ? Resolution::into_closed : Resolution::malformed;
    }
    if (firsts->empty()) return Resolution::off_network;
    if ((lasts && lasts->empty()) ||
        !std::all_of(via.arcs.begin(), via.arcs.end(), [&](ArcId arc) { return is_open(arc); })) {
      return only ? Resolution::into_closed : Resolution::off_network;
    }
    for (const auto first : *firsts) {
      ArcSequence path{first};
      for (const auto arc : via.arcs) {
        if (only) ban_all_but(path, {arc});
        path.push_back(arc);
      }
      if (only) {
        ban_all_but(path, lasts.value_or(ArcSequence()));
      } else if (rule == TurnRule::no_u_turn && from == to && via.arcs.empty() && is_open(opposite(first))) {
        ban(path, opposite(first));  // a closed way may still go on round
      } else {
        for (const auto last : *lasts) ban(path, last);
      }
    }
    return Resolution::applied;
  }

  void ban(const ArcSequence& path, ArcId next) {
    ArcSequence& arcs = banned_.emplace_back(label_).arcs;
    arcs = path;
    arcs.push_back(next);
  }

  void ban_all_but(const ArcSequence& path, const ArcSequence& allowed) {
    for (const auto arc : exits_[index(head(path.back()))]) {
      if (std::find(allowed.begin(), allowed.end(), arc) == allowed.end()) ban(path, arc);
    }
  }

  const Extract& extract_;
  const SplitWays& split_;
  Buckets<ArcId> exits_;
  /// What the bans of the restriction in hand have in common.
  RoadNetwork::Restriction label_;
  std::vector<RoadNetwork::Restriction> banned_;
};

std::optional<Skip> apply_restriction(const Extract::Restriction& restriction,
                                      RestrictionResolver& resolver) {
  if (restriction.rule == TurnRule::other_traffic) return Skip::restriction_other_traffic;
  const bool has_conditions = restriction.conditions != kNo<RuleId>;
  if (restriction.rule == TurnRule::conditional && !has_conditions) return Skip::restriction_conditional;
  if (restriction.rule == TurnRule::malformed) return Skip::restriction_malformed;
  const auto resolution =
      has_conditions ? resolver.resolve_conditional(restriction) : resolver.resolve(restriction);
  if (resolution == Resolution::applied) return std::nullopt;
  if (resolution == Resolution::malformed) return Skip::restriction_malformed;
  return resolution == Resolution::off_network ? Skip::restriction_off_network
                                               : Skip::restriction_into_closed;
}

}  // namespace

std::size_t add_restrictions(const Extract& extract, SplitWays& split, SkipCounts& skipped) {
  RestrictionResolver resolver(extract, split);
  std::size_t applied = 0;
  for (const auto& restriction : extract.restrictions) {
    if (const auto reason = apply_restriction(restriction, resolver)) {
      skipped.add(*reason);
    } else {
      ++applied;
    }
  }
  split.network.restrictions = std::move(resolver).bans();
  return applied;
}

}  // namespace ksp::osm
