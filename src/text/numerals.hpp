#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

/// Numbers as people and spreadsheets write them, whatever the locale.
namespace ksp {

/// Nothing unless the whole text is a number as C reads it: for text that programs write.
template <class Number>
std::optional<Number> from_all_chars(std::string_view text) {
  Number value{};
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (fault != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

/// A number's text, rewritten in the form that C reads.
struct Numeral {
  /// Such as "-1234.5" or "1e-05".
  std::string text;
  /// '.' or ',': the decimal mark that the spelling shows its writer to use; 0 if it shows none.
  char decimal_mark = 0;
  /// The mark in "1,234" or "1.234", which may as well separate thousands; else 0. `text` has it as decimal.
  char doubtful_mark = 0;
};

/// Takes either decimal mark, exponents, the Unicode minus, and thousands set apart by commas, points,
/// spaces or apostrophes. Nothing for other text, "nan" and "inf" included.
std::optional<Numeral> parse_numeral(std::string_view text);

/// Whether a cell for a number is blank, or has a program's word for none, such as NA or NULL.
bool says_nothing(std::string_view cell);

/// A warning for a table with semicolons, whose writers mostly use a point for thousands.
std::string doubtful_point_words(std::string_view example);

/// A finite number, for quantities too small to have thousands: a doubtful mark is the decimal one.
std::optional<double> parse_real(std::string_view text);

/// An id or a count, also as "12.0", which is how tables of floats save them, or as "1,234,567". Nothing for
/// "1.234", or for "1.23E+11", in which a spreadsheet has dropped digits.
std::optional<std::int64_t> parse_whole(std::string_view text);
/// What is wrong with text that parse_whole() refuses, to follow that text in a message.
std::string_view why_not_whole(std::string_view text);

}  // namespace ksp
