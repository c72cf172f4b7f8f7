#pragma once

#include <cstddef>
#include <initializer_list>
#include <optional>

#include "import/plain/link_table.hpp"
#include "import/plain/measure_column.hpp"

namespace ksp {

/// Reads the costs, lengths, times and speeds of a table of links, and chooses which of them are the cost.
class LinkMeasures {
 public:
  /// The rows must have found their columns. Throws InputError.
  LinkMeasures(Rows& rows, const LinkContext& context, const PlainOptions& options);

  /// Whether the header has a cost, or a time without a length, so that shapes would measure nothing.
  bool has_own_cost() const;
  /// Whether any column holds an amount for the whole of a link.
  bool has_amounts() const;

  /// Beside a reverse cost, `open` says which of the two to read.
  void add_row(Passage open);
  /// Gives the edges their costs, or leaves in the survey what those are to be made from.
  void finish(bool has_lines, PlainImport& result);
  /// The column that finish() took the costs from, if it took any.
  std::optional<std::size_t> cost_column() const { return forward_ ? forward_ : taken_; }

 private:
  bool uses_speeds() const;
  void take_as_cost(MeasureColumn& column, PlainImport& result);
  void keep_lengths(bool needed, PlainImport& result) const;
  /// Leaves those columns to be named as unused.
  void pass_over(std::initializer_list<std::size_t> columns);
  void note_idle_columns(PlainImport& result) const;

  Rows& row_;
  const LinkContext& context_;
  const PlainOptions& options_;
  MeasureColumn cost_{kLinkCost}, weight_{kLinkWeight}, length_{kLinkLength}, time_{kLinkTime},
      speed_{kLinkSpeed};
  /// Beside a reverse cost: the column of the forward one, and both in turn.
  std::optional<std::size_t> forward_;
  DecimalCosts both_ways_{true};
  std::optional<std::size_t> taken_;
};

}  // namespace ksp
