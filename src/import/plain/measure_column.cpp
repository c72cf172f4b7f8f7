#include "import/plain/measure_column.hpp"

#include <cmath>
#include <limits>
#include <utility>

#include "base/error.hpp"
#include "text/numerals.hpp"

namespace ksp {

void MeasureColumn::add(const Rows& row) {
  if (!row.has(column_) || !is_sound()) return;
  const auto text = row.value(column_);
  blank_.push_back(text.empty());
  if (text.empty() && first_blank_.empty()) first_blank_ = row.fault(column_, "is not a finite number");
  numbers_.set_delimiter(row.delimiter());
  const auto fault = numbers_.add(text.empty() ? "0" : text, row.line());
  if (!fault.empty()) fault_ = row.fault(column_, fault);
  if (!says_something_ && !text.empty()) says_something_ = parse_real(text) != 0;
}

void MeasureColumn::refuse_blanks() const {
  if (!first_blank_.empty()) throw InputError(first_blank_);
}

void MeasureColumn::check(const Rows& rows) const {
  rows.require_one(column_);
  if (!is_sound()) throw InputError(fault_);
}

std::vector<double> MeasureColumn::values(const Rows& rows, std::vector<std::string>& notes) const {
  check(rows);
  const ScaledCosts scaled = DecimalCosts(numbers_).finish(rows.lines(), notes);
  const double scale = std::pow(10.0, scaled.decimals);
  std::vector<double> values;
  for (std::size_t i = 0; i < blank_.size(); ++i) {
    if (blank_[i]) {
      values.push_back(std::numeric_limits<double>::quiet_NaN());
    } else if (scaled.costs[i] == kInfinite) {
      values.push_back(std::numeric_limits<double>::infinity());
    } else {
      values.push_back(static_cast<double>(scaled.costs[i]) / scale);
    }
  }
  return values;
}

void MeasureColumn::assign(const Rows& rows, PlainImport& result) && {
  check(rows);
  assign_costs(std::move(numbers_), false, rows.lines(), result);
}

}  // namespace ksp
