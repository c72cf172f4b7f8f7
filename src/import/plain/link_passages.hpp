#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "import/plain/link_table.hpp"

namespace ksp {

/// Reads from a table of links who may take each, and in which directions.
class LinkPassages {
 public:
  /// The rows must have found their columns. `oneway_counts` is false where each row is one direction anyway.
  LinkPassages(Rows& rows, const LinkContext& context, const PlainOptions& options, bool oneway_counts);

  /// Returns the directions that the row's `direction` leaves open; both without one. Throws InputError.
  Passage add_row();
  /// Gives the survey its passages, with notes. The network must have its edges.
  void finish(PlainImport& result);

 private:
  std::optional<Passage> stated_direction();
  Passage directions_by_words() const;
  void note_unfollowed_oneway(PlainImport& result) const;

  Rows& row_;
  const Uses& uses_;
  const PlainOptions& options_;
  bool has_ends_, follows_oneway_;
  /// Whether the column of uses is `modes`, whose letters each model defines for itself.
  bool by_modes_;
  bool has_directions_ = false;
  std::vector<Passage> passages_;
  /// The rows that the profile may not use, and those that say that they are not one-way.
  std::vector<std::size_t> barred_rows_, two_way_rows_;
};

}  // namespace ksp
