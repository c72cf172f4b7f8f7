#include "output/explain.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "output/explanation_view.hpp"
#include "text/escape.hpp"

namespace ksp {
namespace {

/// A path with more spur nodes than the first figure has only its cheapest candidates shown.
constexpr std::size_t kMostSpursShown = 20, kCheapestSpursShown = 5;
constexpr std::size_t kMostWaitingShown = 5;

/// "[a, b, c]", with the middle of a long list left out.
template <class Word>
std::string bracketed(std::size_t size, std::size_t at_each_end, Word word) {
  std::string text = "[";
  for (std::size_t i = 0; i < size; ++i) {
    if (i == at_each_end && size > 2 * at_each_end + 1) {
      i = size - at_each_end;
      text += fmt::format(", ({} more)", i - at_each_end);
    }
    if (i > 0) text += ", ";
    text += word(i);
  }
  return text + ']';
}

class ExplanationText {
 public:
  ExplanationText(OutputBuffer& buffer, const ExplanationView& view)
      : buffer_(buffer), view_(view), graph_(view.graph) {}

  void write() {
    const Explanation& explanation = view_.explanation;
    if (explanation.direct_paths > 0)
      buffer_.text += "A route that passes no junction needs no search, and is not shown.\n\n";
    for (std::size_t i = 0; i < explanation.iterations.size(); ++i) write_iteration(i);
    if (explanation.interrupted) buffer_.text += "The search reached its work limit in this iteration.\n\n";
    if (explanation.cut) {
      buffer_.text += fmt::format(
          "The explanation is cut here, and the search went on: it holds at most {} iterations and {} "
          "arcs.\n\n",
          Explanation::kMostIterations, Explanation::kMostArcs);
    }
    if (!explanation.tree.empty()) write_tree();
  }

 private:
  using Arcs = std::span<const ArcId>;

  /// OSM ids are long.
  std::size_t at_each_end() const { return graph_.from_osm() ? 2 : 6; }

  /// The first `count` nodes of a path.
  std::string nodes(Arcs arcs, std::size_t count) const {
    return bracketed(count, at_each_end(), [&](std::size_t i) {
      return view_.node_words(i == 0 ? graph_.tail(arcs.front()) : view_.end_of(arcs[i - 1]));
    });
  }
  std::string nodes(Arcs arcs) const { return nodes(arcs, arcs.size() + 1); }

  /// " by arc 7" or " by way 7", when its two nodes do not say which arc is meant.
  std::string which_arc(ArcId arc) const {
    bool parallel = false;
    graph_.for_each_arc(graph_.tail(arc), [&](ArcId other) {
      parallel = parallel ||
                 (other != arc && view_.weights.permits(other) && graph_.head(other) == graph_.head(arc));
    });
    if (!parallel) return "";
    return graph_.from_osm() ? fmt::format(" by way {}", graph_.labels.way_id[graph_.way(arc)])
                             : " by arc " + printable(graph_.edge_label(graph_.label_of(arc)));
  }

  std::string arc_list(Arcs arcs) const {
    return bracketed(arcs.size(), at_each_end() - 1, [&](std::size_t i) {
      return fmt::format("({}, {}){}", view_.node_words(graph_.tail(arcs[i])),
                         view_.node_words(view_.end_of(arcs[i])), which_arc(arcs[i]));
    });
  }

  void write_iteration(std::size_t number) {
    const Explanation::Iteration& iteration = view_.explanation.iterations[number];
    std::string& out = buffer_.text;
    out += fmt::format("Iteration {}\n", number + 1);
    out += fmt::format("  Path{}: {}, cost {}\n", iteration.rank ? ' ' + view_.path_name(number) : "",
                       nodes(iteration.arcs), view_.cost_words(iteration.cost));
    if (!iteration.rank)
      out += "  It has a loop that can be cut out, so it is not a route. Only its beginning is deviated.\n";
    out += fmt::format("  Deviation vertex: {} (index {}; the path has {} arc{})\n",
                       view_.node_words(graph_.tail(iteration.arcs[iteration.deviation])),
                       iteration.deviation, iteration.arcs.size(), iteration.arcs.size() == 1 ? "" : "s");
    out += fmt::format("  Deviation arcs: {}\n\n", arc_list(iteration.deviation_arcs));

    const auto& spurs = iteration.spurs;
    std::vector<std::size_t> shown(spurs.size());
    std::iota(shown.begin(), shown.end(), 0);
    if (spurs.size() > kMostSpursShown) {
      std::erase_if(shown, [&](std::size_t i) { return spurs[i].arcs.empty(); });
      const std::size_t candidates = shown.size();
      std::ranges::stable_sort(shown, {}, [&](std::size_t i) { return spurs[i].cost; });
      shown.resize(std::min(candidates, kCheapestSpursShown));
      std::ranges::sort(shown);
      out += fmt::format(
          "  Of {} spur nodes, {} gave a candidate. Shown: the cheapest {}; JSON has them all.\n\n",
          spurs.size(), candidates, shown.size());
    }
    for (const std::size_t i : shown) write_spur(iteration.arcs, spurs[i]);
    write_heap(iteration);
    buffer_.spill();
  }

  /// The nodes of the root and then of the spur path.
  std::string candidate_nodes(Arcs path, const Explanation::Spur& spur) const {
    std::vector<ArcId> candidate(path.begin(), path.begin() + spur.position);
    candidate.insert(candidate.end(), spur.arcs.begin(), spur.arcs.end());
    return nodes(candidate);
  }

  std::string waiting_words(const Explanation::Waiting& waiting) const {
    const std::string cost = view_.cost_words(waiting.cost);
    if (!waiting.iteration) return fmt::format("The best path by the other first junction, cost {}", cost);
    const Explanation::Iteration& source = view_.explanation.iterations[*waiting.iteration];
    const auto spur = std::ranges::find(source.spurs, waiting.position, &Explanation::Spur::position);
    const std::string path =
        spur == source.spurs.end() ? "Cut from the explanation" : candidate_nodes(source.arcs, *spur);
    return fmt::format("{}, cost {}, from iteration {}", path, cost, *waiting.iteration + 1);
  }

  void write_heap(const Explanation::Iteration& iteration) {
    std::string& out = buffer_.text;
    if (iteration.heap.empty()) {
      out += "  Heap of candidates: empty\n\n";
      return;
    }
    out += "  Heap of candidates, the next path first\n";
    const std::size_t shown = std::min(iteration.heap.size(), kMostWaitingShown);
    for (const auto& waiting : std::span(iteration.heap).first(shown))
      out += fmt::format("    {}\n", waiting_words(waiting));
    if (iteration.heap_size > shown) out += fmt::format("    ({} more)\n", iteration.heap_size - shown);
    out += '\n';
  }

  void write_spur(Arcs path, const Explanation::Spur& spur) {
    std::string& out = buffer_.text;
    const std::size_t at = spur.position;
    out += fmt::format("  Spur node {} (index {})\n", view_.node_words(graph_.tail(path[at])), at);
    out += fmt::format("    Root: {}\n", nodes(path, at + 1));
    out += fmt::format("    Removed: {} {}, arcs {}\n", graph_.has_turns() ? "exits of" : "nodes",
                       nodes(path, at), arc_list(spur.removed));
    if (spur.arcs.empty()) {
      out += "    No spur path, so no candidate\n\n";
      return;
    }
    const ArcId exit = spur.arcs.front();
    const std::string_view street = graph_.has_ways() ? graph_.name(graph_.way(exit)) : "";
    out += fmt::format("    Spur path: {}{}\n",
                       bracketed(spur.arcs.size(), at_each_end(),
                                 [&](std::size_t i) { return view_.node_words(view_.end_of(spur.arcs[i])); }),
                       street.empty() ? which_arc(exit) : ", leaving by " + printable(street));
    out += fmt::format("    Candidate: {}, cost {}\n\n", candidate_nodes(path, spur),
                       view_.cost_words(spur.cost));
  }

  void write_tree() {
    const auto& tree = view_.explanation.tree;
    const auto words = [&](std::size_t vertex) { return view_.node_words(view_.node_of(tree[vertex])); };
    std::string& out = buffer_.text;
    out += "Pseudo-tree, with the vertices that each path added\n";
    std::size_t skipped = 0;
    for (std::size_t i = 0; i < tree.size(); ++i) {
      const Explanation::Vertex& vertex = tree[i];
      if (i == 0 || vertex.iteration != tree[i - 1].iteration)
        out += fmt::format("  Iteration {}: {}\n", vertex.iteration + 1, view_.path_name(vertex.iteration));
      if (!view_.is_notable(vertex)) {
        ++skipped;
        continue;
      }
      if (skipped > 0) out += fmt::format("    ({} more with 1 branch)\n", std::exchange(skipped, 0));
      const std::size_t count = vertex.children.size();
      out += fmt::format("    Vertex {}: {} branch{}", words(i), count, count == 1 ? "" : "es");
      if (count > 0)
        out += ", to " +
               bracketed(count, at_each_end(), [&](std::size_t j) { return words(vertex.children[j]); });
      out += '\n';
    }
    out += '\n';
  }

  OutputBuffer& buffer_;
  const ExplanationView& view_;
  const Graph& graph_;
};

}  // namespace

void explain_as_text(OutputBuffer& buffer, const Answer& answer) {
  for (std::size_t leg = 0; leg < answer.explanations.size(); ++leg) {
    if (answer.explanations.size() > 1)
      buffer.text += fmt::format("Leg {} of {}\n\n", leg + 1, answer.explanations.size());
    const ExplanationView view(answer, leg);
    ExplanationText(buffer, view).write();
  }
}

}  // namespace ksp
