#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "base/error.hpp"
#include "import/added/added_roads.hpp"
#include "import/added/plain_edges.hpp"
#include "import/plain/formats.hpp"
#include "import/plain/link_table.hpp"
#include "import/plain/node_index.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

/// What the added lines must have to be costed as the network's links are; empty if they have it.
std::string_view lacking_measure(const PlainImport& base, const Survey& added) {
  const CostBasis basis = base.survey.basis;
  if (basis == added.basis) return {};
  if (basis == CostBasis::speed) return "a speed";
  if (basis == CostBasis::length) return "a length";
  if (basis == CostBasis::line) return "no length but that of its line";
  return added.basis == CostBasis::given || added.basis == CostBasis::time ? "" : "a cost or a time";
}

/// As many as leave the costs room, since a link that is split shares its cost.
int decimals_with_room(const PlainNetwork& network) {
  constexpr int kMostDecimals = 6;
  constexpr double kRoomyCost = 1e9;
  if (network.two_metrics && network.durations.empty()) return network.cost_decimals;
  double largest = 0;
  for (const PlainNetwork::Edge& edge : network.edges) {
    for (const Cost cost : {edge.cost, edge.reverse_cost}) {
      if (cost != kInfinite) largest = std::max(largest, static_cast<double>(cost));
    }
  }
  int decimals = network.cost_decimals;
  for (; decimals < kMostDecimals && largest < kRoomyCost; ++decimals) largest *= 10;
  return decimals;
}

class PlainRoadAdder {
 public:
  PlainRoadAdder(const std::filesystem::path& file, PlainImport& base)
      : file_(file), base_(base), network_(base.network), first_added_(base.network.edges.size()) {}

  void add(const PlainOptions& options) {
    read_table(options);
    if (network_.edge_ids.empty() && network_.edge_names.empty()) {
      network_.edge_ids.resize(first_added_);
      std::iota(network_.edge_ids.begin(), network_.edge_ids.end(), 1);
    }
    const int decimals = std::max(decimals_with_room(network_), added_.network.cost_decimals);
    set_cost_decimals(network_, decimals);
    set_cost_decimals(added_.network, decimals);
    for (std::size_t i = 0; i < lines_.size(); ++i) append_edge(i);
    if (names_nodes_) {
      for (std::size_t i = 0; i < lines_.size(); ++i) join_named_nodes(i);
    } else {
      join_on_map();
    }
    for (std::size_t i = 0; i < lines_.size(); ++i) measure(i);

    std::vector<std::size_t> edges(lines_.size());
    std::iota(edges.begin(), edges.end(), first_added_);
    edges.insert(edges.end(), nearby_edges_.begin(), nearby_edges_.end());
    lines_.insert(lines_.end(), nearby_lines_.begin(), nearby_lines_.end());
    redraw_edges(network_, edges, lines_);
    allow_movements();
  }

 private:
  [[noreturn]] void fail(std::size_t line, std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", lines_[line].where, cause));
  }

  /// The names that the user has given to columns hold here too, where the file has them.
  void read_table(const PlainOptions& given) {
    Rows& rows = file_.features.rows;
    PlainOptions options{.columns = given.columns, .undirected = given.undirected};
    std::erase_if(options.columns,
                  [&](const auto& named) { return !file_.features.rows.has_column(named.second); });
    const LinkContext context{.source = LinkSource::geojson,
                              .uses = Uses(given.profile),
                              .basis = base_.survey.basis,
                              .capacity_per_lane = base_.survey.capacity_per_lane.value_or(false)};
    const CsvLayout layout = link_table_layout(options.columns);
    added_ = read_link_table(rows, layout, context, options);
    names_nodes_ = rows.has(kLinkSource) && rows.has(kLinkTarget);
    if (!names_nodes_ && network_.points.empty())
      file_.lines.fail_file(
          "the network has no coordinates in degrees, so give each line a source and a target node");
    if (const auto lacking = lacking_measure(base_, added_.survey); !lacking.empty())
      file_.lines.fail_file(fmt::format("each line must have {}, as the network's links do", lacking));
    if (network_.two_metrics && rows.has(kLinkReverseCost))
      file_.lines.fail_file("this network has one time for each link; draw a line for each direction");
    keep_notes_of_gaps();

    options.units = base_.survey.units;
    options.units.coordinates = network_.points.empty() ? Coordinates::plane : Coordinates::degrees;
    refuse_other_units(options.units);
    for (const std::size_t line : added_.survey.rows) lines_.push_back({.where = file_.lines.where(line)});
    settle(added_, file_.lines, options);
    keep_notes_of_gaps();
    if (!names_nodes_ && added_.network.points.empty())
      file_.lines.fail_file("the coordinates are not a longitude and a latitude in degrees");
  }

  /// Of all that is said on reading a table, only what was left out or made up concerns the network.
  void keep_notes_of_gaps() {
    for (const std::string& note : std::exchange(added_.notes, {})) {
      const auto says = [&](std::string_view words) { return note.find(words) != std::string::npos; };
      if (says("left out") || says("not used") || says("were given") || says("check the unit"))
        base_.notes.push_back(note);
    }
  }

  void refuse_other_units(const StatedUnits& own) const {
    for (const auto quantity : {&StatedUnits::length, &StatedUnits::time, &StatedUnits::speed}) {
      const std::optional<Unit>& ours = own.*quantity;
      const std::optional<Unit>& theirs = added_.survey.units.*quantity;
      if (ours && theirs && ours->name != theirs->name)
        file_.lines.fail_file(
            fmt::format("a column is in {}, but the network's is in {}", theirs->name, ours->name));
    }
  }

  /// It keeps its own id, unless it has none or the network has that one.
  void append_edge(std::size_t i) {
    const PlainNetwork& added = added_.network;
    append_edge_like(network_, added, i);
    if (network_.edge_ids.empty()) {
      const bool has_id = !added.edge_ids.empty() || !added.edge_names.empty();
      std::string name = has_id ? edge_id_text(added, i) : fmt::format("added-{}", i + 1);
      while (std::ranges::count(network_.edge_names, name) > 0) name.insert(0, "added-");
      network_.edge_names.push_back(std::move(name));
    } else {
      const bool is_free =
          !added.edge_ids.empty() && std::ranges::count(network_.edge_ids, added.edge_ids[i]) == 0;
      network_.edge_ids.push_back(is_free ? added.edge_ids[i] : std::ranges::max(network_.edge_ids) + 1);
    }
    lines_[i].words = fmt::format("arc {}", edge_id_text(network_, first_added_ + i));
    lines_[i].points = added.points.empty() ? std::vector<LinePoint>(2) : edge_line(added, i);
  }

  void join_named_nodes(std::size_t i) {
    const auto end_at = [&](NodeId added_node) {
      const std::string id = node_id_text(added_.network, added_node);
      const auto node = node_with_id(network_, id);
      if (!node) fail(i, fmt::format("the line is loose: the network has no node {}", excerpt(id)));
      return LinePoint{network_.points.empty() ? FixedPoint{} : network_.points[index(*node)], *node};
    };
    const PlainNetwork::Edge& edge = added_.network.edges[i];
    auto& points = lines_[i].points;
    const LinePoint start = end_at(edge.from);
    const LinePoint end = end_at(edge.to);
    // A line may be drawn in either direction.
    const auto gap = [](const LinePoint& a, const LinePoint& b) { return segment_length(a.point, b.point); };
    if (gap(start, points.back()) + gap(end, points.front()) <
        gap(start, points.front()) + gap(end, points.back()))
      std::ranges::reverse(points);
    points.front() = start;
    points.back() = end;
    base_.notes.push_back(fmt::format("the added {} joins node {} to node {}", lines_[i].words,
                                      node_id_text(network_, start.node), node_id_text(network_, end.node)));
  }

  /// A centroid's connector is no road to join.
  void find_nearby_edges() {
    const LooseEnds ends(lines_);
    const auto is_near = [&](const LinePoint& a, const LinePoint& b) {
      return ends.may_reach(a.point, b.point);
    };
    const auto is_zone = [&](NodeId node) {
      return !network_.ends_only.empty() && network_.ends_only[index(node)];
    };
    for (std::size_t i = 0; i < first_added_; ++i) {
      const PlainNetwork::Edge& edge = network_.edges[i];
      if (std::min(edge.cost, edge.reverse_cost) == kInfinite || is_zone(edge.from) || is_zone(edge.to))
        continue;
      std::vector<LinePoint> line = edge_line(network_, i);
      if (std::ranges::adjacent_find(line, is_near) == line.end()) continue;
      nearby_edges_.push_back(i);
      nearby_lines_.push_back({std::move(line), fmt::format("arc {}", edge_id_text(network_, i))});
    }
  }

  void join_on_map() {
    find_nearby_edges();
    const std::size_t first_new = network_.node_count();
    std::size_t nodes = first_new;
    join_ends(lines_, nearby_lines_, nodes, base_.notes);
    std::map<NodeId, NodeId> appended;
    for (auto* lines : {&lines_, &nearby_lines_}) {
      for (RoadLine& line : *lines) {
        for (LinePoint& point : line.points) {
          if (point.node == kNo<NodeId> || index(point.node) < first_new) continue;
          if (!appended.contains(point.node)) appended[point.node] = append_node(network_, point.point);
          point.node = appended[point.node];
        }
      }
    }
  }

  /// Gives the edge the length and the duration that the network's have.
  void measure(std::size_t i) {
    const std::size_t edge = first_added_ + i;
    const StatedUnits& units = base_.survey.units;
    const double drawn_m = network_.points.empty() ? kNoFigure : metres(length_along(lines_[i].points));
    double length_m = drawn_m;
    if (auto& lengths = network_.figures.of(LinkFigure::length); !lengths.empty()) {
      const double unit_m = units.length ? units.length->size : kNoFigure;
      if (std::isnan(lengths[edge])) lengths[edge] = drawn_m / unit_m;
      if (std::isnan(lengths[edge]))
        base_.notes.push_back(fmt::format("the added {} has no length", lines_[i].words));
      if (network_.two_metrics && !std::isnan(lengths[edge] * unit_m)) length_m = lengths[edge] * unit_m;
    }
    if (!network_.lengths.empty()) {
      if (!(length_m < static_cast<double>(kMaxTotalCost) / 100)) fail(i, "the line needs a length");
      network_.lengths.push_back(Centimetres::rounded(100 * length_m));
    }
    if (network_.durations.empty()) return;
    const Cost cost = std::min(network_.edges[edge].cost, network_.edges[edge].reverse_cost);
    const double time =
        cost == kInfinite ? 0 : static_cast<double>(cost) / std::pow(10.0, network_.cost_decimals);
    network_.durations.push_back(Milliseconds::rounded(1000 * time * units.time.value_or(Unit{}).size));
  }

  /// A link whose movements are listed may take no other, so those onto the added roads are listed too.
  void allow_movements() {
    std::set<std::string> added_ids;
    for (std::size_t i = 0; i < added_.network.edges.size(); ++i)
      added_ids.insert(edge_id_text(network_, first_added_ + i));
    std::multimap<NodeId, ArcId> leaving;
    for (std::size_t i = first_added_; i < network_.edges.size(); ++i) {
      if (!added_ids.contains(edge_id_text(network_, i))) continue;
      leaving.emplace(network_.edges[i].from, forward_arc(static_cast<EdgeId>(i)));
      leaving.emplace(network_.edges[i].to, backward_arc(static_cast<EdgeId>(i)));
    }
    std::set<ArcId> listed;
    for (const PlainNetwork::Movement& movement : network_.movements) listed.insert(movement.from);
    for (const ArcId from : listed) {
      const PlainNetwork::Edge& edge = network_.edges[index(edge_of(from))];
      const auto [first, last] = leaving.equal_range(is_backward(from) ? edge.from : edge.to);
      for (auto onward = first; onward != last; ++onward)
        network_.movements.push_back({from, onward->second});
    }
  }

  AddedFile file_;
  PlainImport& base_;
  PlainNetwork& network_;
  const std::size_t first_added_;
  PlainImport added_;
  bool names_nodes_ = false;
  /// One for each added edge, and for each of `nearby_edges_`.
  std::vector<RoadLine> lines_, nearby_lines_;
  std::vector<std::size_t> nearby_edges_;
};

}  // namespace

void add_plain_roads(const std::filesystem::path& file, const PlainOptions& options, PlainImport& base) {
  PlainRoadAdder(file, base).add(options);
}

}  // namespace ksp
