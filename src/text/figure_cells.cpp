#include "text/figure_cells.hpp"

#include <cmath>
#include <limits>

#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {

FigureCell read_figure(std::string_view cell, FigureKind kind, char delimiter) {
  using Limits = std::numeric_limits<double>;
  if (says_nothing(cell)) return {Limits::quiet_NaN()};
  const bool is_capacity = kind == FigureKind::capacity;
  if (is_capacity && (lower_case(cell) == "inf" || lower_case(cell) == "infinity"))
    return {Limits::infinity()};
  const auto numeral = parse_numeral(cell);
  const auto figure = parse_real(cell);
  if (!numeral || !figure) return {Limits::quiet_NaN(), "is not a number"};
  if (*figure < 0) return {Limits::quiet_NaN(), "is negative"};
  const bool has_thousands =
      is_capacity && (numeral->doubtful_mark == ',' || (numeral->doubtful_mark == '.' && delimiter == ';'));
  return {has_thousands ? std::round(1000 * *figure) : *figure};
}

}  // namespace ksp
