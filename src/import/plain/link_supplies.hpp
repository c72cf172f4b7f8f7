#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "import/plain/link_table.hpp"

namespace ksp {

/// Reads from a table of links what an equilibrium needs, at full precision. Routes need none of it, so a
/// cell that cannot be read is a blank, with a note.
class LinkSupplies {
 public:
  /// The rows must have found their columns.
  LinkSupplies(Rows& rows, const LinkContext& context, const PlainOptions& options);

  void add_row();
  /// Gives the network its figures, once its costs have been taken from `cost_column`, if from any.
  void finish(std::optional<std::size_t> cost_column, PlainImport& result);

 private:
  /// Empty if the table lacks the column.
  std::vector<double> take(std::size_t column);
  bool capacity_is_per_lane();
  void finish_capacities(PlainImport& result);

  Rows& row_;
  const LinkContext& context_;
  const PlainOptions& options_;
  /// By LinkColumn, for those that the table has.
  std::map<std::size_t, std::vector<double>> values_;
  std::map<std::size_t, std::string> first_faults_;
};

}  // namespace ksp
