#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <mutex>
#include <string_view>
#include <vector>

#include "describe/named_place.hpp"
#include "graph/graph.hpp"

namespace ksp {

namespace limits {
/// A name, as it is typed.
inline constexpr std::size_t kNameBytes = 200;
/// The places that one search may ask for.
inline constexpr std::size_t kSuggestedPlaces = 100;
}  // namespace limits

inline constexpr std::size_t kUsualSuggestions = 10;

/// Finds a graph's streets and localities by name, whatever the case, accents, punctuation and spacing.
/// "STREET, TOWN" chooses among those that share one. It reads the names on first use. Threads may share it.
class Gazetteer {
 public:
  explicit Gazetteer(std::shared_ptr<const Graph> graph);
  ~Gazetteer();

  const Graph& graph() const { return *graph_; }
  /// Whether the graph is of a kind that has names, and coordinates for them.
  bool has_names() const { return graph_->has_ways() && graph_->has_coordinates(); }
  /// Whether the names have been read, which takes a pass over the graph.
  bool is_ready() const { return ready_; }

  /// The most prominent place of this very name. Throws UsageError, with suggestions, when there is none.
  NameMatch find(std::string_view text) const;
  /// For a name that may be unfinished or misspelt: up to `count` places, the likeliest first. Throws
  /// UsageError past the limits.
  std::vector<NamedPlace> suggest(std::string_view text, std::size_t count) const;

 private:
  class Search;
  const Search& search() const;

  std::shared_ptr<const Graph> graph_;
  mutable std::mutex making_;
  mutable std::unique_ptr<const Search> search_;
  mutable std::atomic<bool> ready_ = false;
};

}  // namespace ksp
