#pragma once

#include "ranking/textbook/backward_tree.hpp"
#include "ranking/textbook/frontier.hpp"
#include "ranking/workspace.hpp"

namespace ksp {

/// The part of a workspace that only the textbook algorithms need.
struct TextbookMemory {
  /// One direction of a bidirectional search.
  struct Half {
    SearchLabels labels;
    SpurFrontier frontier;
  };

  explicit TextbookMemory(const Graph& graph)
      : removals(graph),
        forward{SearchLabels(graph.state_count())},
        backward{SearchLabels(graph.state_count())},
        tree(graph.state_count()) {}

  Removals removals;
  Half forward, backward;
  BackwardTree tree;
};

/// Made on first use.
inline TextbookMemory& textbook_memory(const Task& task) {
  auto& memory = task.workspace.textbook;
  if (!memory) memory = std::make_shared<TextbookMemory>(task.weights.graph());
  return *memory;
}

}  // namespace ksp
