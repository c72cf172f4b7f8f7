#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "base/limits.hpp"
#include "import/plain/formats.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {

/// Reads a file word by word, and holds its arcs to its header's counts. Nothing is allocated on the word
/// of the header alone.
class CountedFile {
 public:
  explicit CountedFile(LineReader& lines) : lines_(lines) {}

  /// Moves to the next line that has words.
  bool next() {
    while (const auto line = lines_.next()) {
      split_words(text = *line, words);
      if (!words.empty() && !words[0].starts_with("```")) return true;
    }
    return false;
  }

  bool at_comment() const { return words[0][0] == '#' || words[0][0] == '%' || words[0].starts_with("//"); }

  [[noreturn]] void expected(std::string_view what) const {
    lines_.fail(fmt::format("expected {}, but found {}", what, excerpt(text)));
  }

  std::int64_t whole(std::string_view word, std::string_view what) const {
    const auto value = parse_whole(word);
    if (!value) lines_.fail(fmt::format("the {} {} {}", what, excerpt(word), why_not_whole(word)));
    return *value;
  }

  void declare_nodes(std::string_view word) { nodes = count(word, "nodes", limits::kNodes); }
  void declare_arcs(std::string_view word) { arcs = count(word, "arcs", limits::kEdges); }

  /// The node with an id from `first` to the header's count, as an id from 0 up.
  NodeId node(std::string_view word, std::int64_t first) const {
    const auto id = whole(word, "node");
    if (id < first || id > static_cast<std::int64_t>(*nodes)) {
      lines_.fail(fmt::format("there is no node {}: the header declares nodes 1 to {}", id, *nodes));
    }
    return static_cast<NodeId>(id);
  }

  void add_cost(std::string_view word) {
    if (arcs && read_ == *arcs)
      lines_.fail(fmt::format("more arcs than the {} that the header declares", *arcs));
    if (++read_ > limits::kEdges) lines_.fail(fmt::format("more arcs than the limit of {}", limits::kEdges));
    if (const auto fault = costs_.add(word, lines_.line()); !fault.empty()) {
      lines_.fail(fmt::format("the cost {} {}", excerpt(word), fault));
    }
  }

  void check_complete() const {
    if (arcs && read_ < *arcs) {
      lines_.fail(
          fmt::format("the file ends after {} of the {} arcs that its header declares; it may be truncated",
                      read_, *arcs));
    }
  }

  /// Makes the header's nodes, with ids from `first`. The edges' ends are still those ids.
  void number_nodes(std::int64_t first) {
    if (*nodes == 0) lines_.fail_file("the header declares no nodes");
    if (*nodes > 2 * read_ + limits::kNodesWithoutArcs) {
      lines_.fail_file(
          fmt::format("the header declares {} nodes for {} arcs, which leaves more nodes without arcs "
                      "than the limit of {}",
                      *nodes, read_, limits::kNodesWithoutArcs));
    }
    result.network.node_ids.resize(*nodes);
    std::iota(result.network.node_ids.begin(), result.network.node_ids.end(), first);
    for (auto& edge : result.network.edges) {
      edge.from = static_cast<NodeId>(index(edge.from) - first);
      edge.to = static_cast<NodeId>(index(edge.to) - first);
    }
  }

  PlainImport finish() {
    assign_costs(std::move(costs_), false, lines_, result);
    return std::move(result);
  }

  std::string_view text;
  std::vector<std::string_view> words;
  std::optional<std::size_t> nodes, arcs;
  PlainImport result;

 private:
  std::size_t count(std::string_view word, std::string_view what, std::size_t limit) const {
    const auto value = parse_whole(word);
    if (value ? *value > static_cast<std::int64_t>(limit) : std::ranges::all_of(word, is_digit)) {
      lines_.fail(fmt::format("the header declares {} {}, more than the limit of {}", word.substr(0, 30),
                              what, limit));
    }
    if (!value || *value < 0) lines_.fail(fmt::format("{} is not a number of {}", excerpt(word), what));
    return *value;
  }

  LineReader& lines_;
  DecimalCosts costs_;
  std::size_t read_ = 0;
};

}  // namespace ksp
