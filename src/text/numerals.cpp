#include "text/numerals.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "text/strings.hpp"

namespace ksp {
namespace {

std::string_view take_digits(std::string_view& text) {
  const auto digits = text.substr(0, std::ranges::find_if_not(text, is_digit) - text.begin());
  text.remove_prefix(digits.size());
  return digits;
}

/// Takes the mark at the front: '.' or ',', or ' ' for one that can only separate thousands; else 0.
char take_number_mark(std::string_view& text) {
  if (consume(text, ".")) return '.';
  if (consume(text, ",")) return ',';
  if (consume(text, "'") || consume(text, "\u2019")) return ' ';
  const auto blank = blank_length(text);
  text.remove_prefix(blank);
  return blank > 0 ? ' ' : 0;
}

}  // namespace

std::optional<Numeral> parse_numeral(std::string_view text) {
  Numeral numeral;
  if (consume(text, "-") || consume(text, "\u2212") || consume(text, "\u2013")) {
    numeral.text = "-";
  } else {
    consume(text, "+");
  }
  const auto lead = take_digits(text);
  numeral.text += lead;
  const bool may_group = !lead.empty() && lead.size() <= 3 && lead.front() != '0';

  char mark = take_number_mark(text);
  auto digits = take_digits(text);
  if (lead.empty() && digits.empty()) return std::nullopt;
  if (may_group && mark != 0 && digits.size() == 3) {
    auto rest = text;
    if (mark == ' ' || take_number_mark(rest) != 0) {
      const char group = mark;
      for (; mark == group; mark = take_number_mark(text), digits = take_digits(text)) {
        if (digits.size() != 3) return std::nullopt;
        numeral.text += digits;
      }
      if (group != ' ') numeral.decimal_mark = group == '.' ? ',' : '.';
    } else if (text.empty()) {
      numeral.doubtful_mark = mark;
    }
  }
  if (mark == ' ') return std::nullopt;
  if (mark != 0 && !digits.empty()) {
    if (numeral.doubtful_mark == 0) numeral.decimal_mark = mark;
    numeral.text += '.';
    numeral.text += digits;
  }
  if (consume(text, "e") || consume(text, "E")) {
    numeral.text += consume(text, "-") ? "e-" : "e";
    if (numeral.text.back() == 'e') consume(text, "+");
    const auto exponent = take_digits(text);
    if (exponent.empty() || exponent.size() > 3) return std::nullopt;
    numeral.text += exponent;
  }
  if (!text.empty()) return std::nullopt;
  return numeral;
}

bool says_nothing(std::string_view cell) {
  constexpr std::array<std::string_view, 10> kNothing{"na",  "n/a",  "#n/a", "<na>", "nan",
                                                      "nat", "null", "none", "\\n",  "-"};
  if (cell.empty()) return true;
  return !is_digit(cell.back()) && std::ranges::find(kNothing, lower_case(cell)) != kNothing.end();
}

std::string doubtful_point_words(std::string_view example) {
  return "the point in numbers such as " + excerpt(example) +
         " was taken as a decimal mark; if it separates thousands, save them without it";
}

std::optional<double> parse_real(std::string_view text) {
  auto value = from_all_chars<double>(text);
  if (!value) {
    if (const auto numeral = parse_numeral(text)) value = from_all_chars<double>(numeral->text);
  }
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<std::int64_t> parse_whole(std::string_view text) {
  if (const auto value = from_all_chars<std::int64_t>(text)) return value;
  const auto numeral = parse_numeral(text);
  if (!numeral || numeral->doubtful_mark != 0) return std::nullopt;
  if (const auto exponent = numeral->text.find('e'); exponent != std::string::npos) {
    // R writes 100000 as 1e+05, and NumPy 12 as 1.200000000000000000e+01. Both have kept every digit.
    const auto value = from_all_chars<double>(numeral->text);
    if (!value || std::abs(*value) > 0x1p53 || *value != std::floor(*value)) return std::nullopt;
    const auto whole = static_cast<std::int64_t>(*value);
    const auto written = std::ranges::count_if(numeral->text.substr(0, exponent), is_digit);
    const bool spelt_out = written >= std::ssize(std::to_string(std::abs(whole)));
    if (text.find('E') != std::string_view::npos && !spelt_out) return std::nullopt;
    return whole;
  }
  const auto point = std::min(numeral->text.find('.'), numeral->text.size());
  if (numeral->text.find_first_not_of('0', point + 1) != std::string::npos) return std::nullopt;
  return from_all_chars<std::int64_t>(std::string_view(numeral->text).substr(0, point));
}

std::string_view why_not_whole(std::string_view text) {
  const auto numeral = parse_numeral(text);
  if (numeral && text.find("E+") != std::string_view::npos) {
    return "has lost digits, as long ids do in a spreadsheet; format the column as text";
  }
  if (numeral && numeral->doubtful_mark != 0) return "is ambiguous; write it with digits alone";
  return numeral && numeral->text.find('.') == std::string::npos ? "is too large" : "is not a whole number";
}

}  // namespace ksp
