#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "graph/graph.hpp"
#include "weights/link_key.hpp"

namespace ksp {

/// Finds the arcs that the rows of a file speak of, among those that some vehicle may take. The graph must
/// outlive it.
class LinkFinder {
 public:
  explicit LinkFinder(const Graph& graph) : graph_(graph) {}

  /// | The key has      | Its arcs                                                                         |
  /// | a road and nodes | those along the road from the one to the other, in order: several, where this    |
  /// |                  | import has split the link. Its `link` only chooses between two ways round a ring |
  /// | nodes            | those that join them, or of these its `link`                                     |
  /// | a link           | that one, unless it is not on the key's road                                     |
  /// | a road           | all of it, in both directions                                                    |
  ///
  /// A key that matches nothing is counted for warn_of_unmatched().
  std::vector<ArcId> find(const LinkKey& key);

  /// Adds "2 of 90 cost rows matched no link, the first being that of way 7", given "cost", if any did not.
  void warn_of_unmatched(std::string_view kind, std::vector<std::string>& warnings) const;

 private:
  std::vector<ArcId> arcs_for(const LinkKey& key);
  std::vector<ArcId> whole_road(const std::string& road);

  const Graph& graph_;
  /// Each arc after a number that its road's id gives, in order. Made when a whole road is first asked for.
  std::vector<std::pair<std::int64_t, ArcId>> by_road_;
  std::size_t asked_ = 0, unmatched_ = 0;
  LinkKey first_unmatched_;
};

/// The key that ksp's own files give an arc.
LinkKey key_of_link(const Graph& graph, ArcId arc);
/// "link 12", "way 7", or "way 7 from node 1 to node 2".
std::string link_words(const Graph& graph, const LinkKey& key);

}  // namespace ksp
