#include "import/build/rule_packing.hpp"

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "import/build/text_table.hpp"
#include "profiles/rules/rule.hpp"

namespace ksp {
namespace {

using NetworkDirection = RoadNetwork::Direction;
using NetworkJunction = RoadNetwork::Junction;

// In the order of the bits of arc_fact and node_fact.
constexpr std::array kArcFacts{&NetworkDirection::local, &NetworkDirection::private_use,
                               &NetworkDirection::pushed, &NetworkDirection::ferry};
constexpr std::array kNodeFacts{&NetworkJunction::blocked, &NetworkJunction::signal,
                                &NetworkJunction::turning_place};

template <class Facts, class Object>
unsigned packed_facts(const Facts& facts, const Object& object) {
  unsigned bits = 0;
  for (std::size_t i = 0; i < facts.size(); ++i) bits |= object.*facts[i] ? 1U << i : 0U;
  return bits;
}

/// Numbers the rules in the order in which the network uses them, which is not that of the input file.
class RulePacker {
 public:
  explicit RulePacker(const RoadNetwork& network)
      : network_(network), new_id_(network.rules.size(), kNo<RuleId>), noted_(2 * network.edges.size()) {}

  RuleTable pack() && {
    pack_arcs();
    pack_nodes();
    pack_bans();
    pack_tags();
    const auto& junctions = network_.junctions;
    table_.node_facts = {junctions.size(),
                         [&](std::size_t i) { return packed_facts(kNodeFacts, junctions[i]); }};
    table_.arc_facts = {noted_.size(), [&](std::size_t i) {
                          return packed_facts(kArcFacts, network_.direction(static_cast<ArcId>(i)));
                        }};
    if (std::ranges::count(noted_, 1) > 0) table_.noted = Column<ArcId, bool>(noted_);
    return std::move(table_);
  }

 private:
  RuleId use(RuleId rule) {
    if (new_id_[index(rule)] == kNo<RuleId>) {
      new_id_[index(rule)] = static_cast<RuleId>(used_.size());
      const osm::Rule& used = *used_.emplace_back(network_.rules[index(rule)].get());
      const auto has_note = [&](const auto& tag) { return used.note(tag.first) != TagNote::none; };
      has_notes_.push_back(std::ranges::any_of(used.tags(), has_note));
    }
    return new_id_[index(rule)];
  }

  void note(ArcId arc, RuleId rule) {
    if (rule != kNo<RuleId> && has_notes_[index(use(rule))]) noted_[index(arc)] = 1;
  }

  void pack_arcs() {
    std::vector<ArcId> arcs;
    for (const auto arc : ids<ArcId>(noted_.size())) {
      const RoadNetwork::Edge& edge = network_.edges[index(edge_of(arc))];
      note(arc, network_.junctions[index(is_backward(arc) ? edge.from : edge.to)].rule);
      note(arc, network_.direction(arc).rule);
      if (network_.direction(arc).rule != kNo<RuleId>) arcs.push_back(arc);
    }
    const auto direction = [&](std::size_t i) { return network_.direction(arcs[i]); };
    table_.arcs = {
        Column<std::size_t, ArcId>(arcs),
        {arcs.size(), [&](std::size_t i) { return use(direction(i).rule); }},
        {arcs.size(), [&](std::size_t i) { return direction(i).against_way; }},
        {arcs.size(), [&](std::size_t i) { return direction(i).fixed_time ? direction(i).duration : 0_s; }}};
  }

  void pack_nodes() {
    const auto rule_at = [&](NodeId node) { return network_.junctions[index(node)].rule; };
    std::vector<NodeId> nodes;
    for (const auto node : ids<NodeId>(network_.junctions.size())) {
      if (rule_at(node) != kNo<RuleId>) nodes.push_back(node);
    }
    table_.nodes = {Column<std::size_t, NodeId>(nodes),
                    {nodes.size(), [&](std::size_t i) { return use(rule_at(nodes[i])); }}};
  }

  void pack_bans() {
    auto bans = network_.restrictions;
    std::ranges::stable_sort(bans, {}, [](const auto& ban) { return ban.arcs.front(); });
    std::vector<std::size_t> first{0}, rules;
    std::vector<ArcId> arcs;
    for (const auto& ban : bans) {
      arcs.insert(arcs.end(), ban.arcs.begin(), ban.arcs.end());
      first.push_back(arcs.size());
      rules.push_back(ban.rule == kNo<RuleId> ? 0 : index(use(ban.rule)) + 1);
      note(ban.arcs.front(), ban.rule);
    }
    table_.bans = {Column<std::size_t, std::size_t>(first),
                   Column<std::size_t, ArcId>(arcs),
                   Column<std::size_t, std::size_t>(rules),
                   {bans.size(), [&](std::size_t i) { return bans[i].kind; }},
                   {bans.size(), [&](std::size_t i) { return bans[i].relation; }}};
  }

  void pack_tags() {
    TextTable text;
    std::vector<std::size_t> first{0}, keys, values;
    std::vector<TagNote> notes;
    for (const osm::Rule* rule : used_) {
      for (const auto& [key, value] : rule->tags()) {
        keys.push_back(text.position_of(key));
        values.push_back(text.position_of(value));
        notes.push_back(rule->note(key));
      }
      first.push_back(keys.size());
    }
    table_.subject = {used_.size(), [&](std::size_t i) { return used_[i]->subject(); }};
    table_.first_tag = Column<RuleId, std::size_t>(first);
    table_.tag_key = Column<std::size_t, std::size_t>(keys);
    table_.tag_value = Column<std::size_t, std::size_t>(values);
    table_.tag_note = Column<std::size_t, TagNote>(notes);
    table_.text = text.packed();
  }

  const RoadNetwork& network_;
  std::vector<RuleId> new_id_;
  /// By new id.
  std::vector<const osm::Rule*> used_;
  std::vector<bool> has_notes_;
  /// By arc.
  std::vector<std::uint8_t> noted_;
  RuleTable table_;
};

}  // namespace

RuleTable pack_rules(const RoadNetwork& network) { return RulePacker(network).pack(); }

}  // namespace ksp
