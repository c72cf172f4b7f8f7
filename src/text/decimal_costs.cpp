#include "text/decimal_costs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <optional>

#include "base/error.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

constexpr int kCostPlaces = 6;
constexpr std::array<Cost, kCostPlaces + 1> kCostPowers{1, 10, 100, 1000, 10'000, 100'000, 1'000'000};
constexpr std::string_view kCostTooLarge = "is too large: sums of such costs could overflow";

struct ExactCost {
  Cost units = 0;
  int decimals = 0;
};

/// Rounds a numeral without a sign to six places, halves up, and drops trailing zeros. Nothing if too large.
std::optional<ExactCost> exact_cost(std::string_view numeral) {
  int exponent = 0;
  if (const auto e = numeral.find('e'); e != std::string_view::npos) {
    std::from_chars(numeral.data() + e + 1, numeral.data() + numeral.size(), exponent);
    numeral = numeral.substr(0, e);
  }
  // Counts down the digits to be kept, so that it ends as the number of zeros still to append.
  auto wanted =
      static_cast<std::ptrdiff_t>(std::min(numeral.find('.'), numeral.size())) + exponent + kCostPlaces;
  constexpr auto kMost = static_cast<__uint128_t>(kMaxTotalCost) * kCostPowers.back();
  __uint128_t millionths = 0;
  for (const char digit : numeral) {
    if (digit == '.') continue;
    if (wanted <= 0) {
      if (wanted == 0 && digit >= '5') ++millionths;
      break;
    }
    millionths = millionths * 10 + (digit - '0');
    if (millionths >= kMost) return std::nullopt;
    --wanted;
  }
  int decimals = kCostPlaces;
  for (; wanted > 0 && decimals > 0; --wanted) --decimals;
  for (; wanted > 0 && millionths < kMost; --wanted) millionths *= 10;
  for (; decimals > 0 && millionths % 10 == 0; --decimals) millionths /= 10;
  if (millionths >= kMaxTotalCost) return std::nullopt;
  return ExactCost{static_cast<Cost>(millionths), decimals};
}

bool spells_infinity(std::string_view text) {
  consume(text, "+");
  const auto word = lower_case(text);
  return word == "inf" || word == "infinity" || word == "∞" || word == "1.#inf";
}

}  // namespace

std::string_view DecimalCosts::add(std::string_view text, std::size_t place) {
  Cost whole = 0;
  const char* const last = text.data() + text.size();
  if (const auto [end, fault] = std::from_chars(text.data(), last, whole);
      fault == std::errc{} && end == last) {
    if (whole >= kMaxTotalCost) return kCostTooLarge;
    push(whole, 0, 0, place);
    return {};
  }
  const auto numeral = parse_numeral(text);
  if (!numeral) {
    if (!spells_infinity(text)) return "is not a finite number";
    push_closed();
    return {};
  }
  if (numeral->decimal_mark != 0) sure_[numeral->decimal_mark == ',' ? 1 : 0] = true;
  std::string_view digits = numeral->text;
  if (consume(digits, "-") && digits.find_first_of("123456789") < digits.find('e')) {
    if (!negative_closes_) return "is negative";
    push_closed();
    return {};
  }
  const auto cost = exact_cost(digits);
  if (!cost) return kCostTooLarge;
  const int doubt = numeral->doubtful_mark == 0 ? 0 : numeral->doubtful_mark == '.' ? 1 : 2;
  if (doubt > 0 && doubted_[doubt - 1].text.empty()) doubted_[doubt - 1] = {std::string(text), place};
  push(cost->units, cost->decimals, doubt, place);
  return {};
}

void DecimalCosts::push_closed() {
  units_.push_back(kInfinite);
  spellings_.push_back({});
}

void DecimalCosts::push(Cost units, int decimals, int doubt, std::size_t place) {
  units_.push_back(units);
  spellings_.push_back({static_cast<std::uint8_t>(decimals), static_cast<std::uint8_t>(doubt)});
  if (const auto size = static_cast<long double>(units) / kCostPowers[decimals]; size > largest_) {
    largest_ = size;
    largest_place_ = place;
  }
}

void DecimalCosts::settle_marks(const LineReader& lines, std::vector<std::string>& notes) {
  if (const auto& [text, place] = doubted_[0]; delimiter_ == ';' && !text.empty() && !sure_[0] && !sure_[1])
    notes.push_back(fmt::format("{}: {}", lines.where(place), doubtful_point_words(text)));
  for (const int mark : {0, 1}) {
    const auto& [text, place] = doubted_[mark];
    const bool is_decimal = sure_[mark], other_is_decimal = sure_[1 - mark];
    // A point is the decimal mark until something suggests otherwise; a comma has to be shown to be.
    if (text.empty() || (!other_is_decimal && (is_decimal || mark == 0))) continue;
    const std::string_view name = mark == 0 ? "point" : "comma";
    if (is_decimal == other_is_decimal) {
      throw InputError(
          fmt::format("{}: the {} in {} could mark decimals or thousands; write every cost with a "
                      "decimal point and no thousands separator",
                      lines.where(place), name, excerpt(text)));
    }
    notes.push_back(
        fmt::format("{}: the {} in costs such as {} was taken to separate thousands, as other costs "
                    "have a decimal {}",
                    lines.where(place), name, excerpt(text), mark == 0 ? "comma" : "point"));
    for (std::size_t at = 0; at < units_.size(); ++at) {
      if (spellings_[at].doubt != mark + 1) continue;
      units_[at] *= kCostPowers[3 - spellings_[at].decimals];
      spellings_[at] = {};
    }
  }
}

ScaledCosts DecimalCosts::finish(const LineReader& lines, std::vector<std::string>& notes) && {
  settle_marks(lines, notes);
  int decimals = 0;
  for (const auto spelling : spellings_) decimals = std::max<int>(decimals, spelling.decimals);
  if (largest_ * kCostPowers[decimals] >= kMaxTotalCost) {
    throw InputError(fmt::format("{}: beside the decimals of other costs, this one {}",
                                 lines.where(largest_place_), kCostTooLarge));
  }
  for (std::size_t at = 0; at < units_.size(); ++at) {
    if (units_[at] != kInfinite) units_[at] *= kCostPowers[decimals - spellings_[at].decimals];
  }
  return {std::move(units_), decimals};
}

}  // namespace ksp
