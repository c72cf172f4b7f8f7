#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "import/plain/plain.hpp"
#include "text/rows.hpp"

namespace ksp {

/// A column of costs, lengths, times or speeds. Whether it is needed is known only when the table has been
/// read, so its faults wait until then.
class MeasureColumn {
 public:
  explicit MeasureColumn(std::size_t column) : column_(column) {}

  std::size_t column() const { return column_; }
  /// Takes the current row's cell, if the table has the column.
  void add(const Rows& row);

  /// False for a column that is absent, or all zeros and blanks.
  bool says_something() const { return says_something_; }
  bool is_sound() const { return fault_.empty(); }
  /// Throws InputError for the first blank.
  void refuse_blanks() const;

  /// With NaN for a blank. Throws InputError for the first fault.
  std::vector<double> values(const Rows& rows, std::vector<std::string>& notes) const;
  /// Makes the column the edges' costs, with 0 for a blank. Throws InputError for the first fault.
  void assign(const Rows& rows, PlainImport& result) &&;

 private:
  void check(const Rows& rows) const;

  std::size_t column_;
  DecimalCosts numbers_;
  std::vector<bool> blank_;
  std::string fault_, first_blank_;
  bool says_something_ = false;
};

}  // namespace ksp
