#include "profiles/rules/condition.hpp"

#include <algorithm>
#include <utility>

#include "profiles/rules/sizes.hpp"
#include "profiles/tags.hpp"
#include "text/strings.hpp"

namespace ksp::osm {
namespace {

/// OSM allows 255 characters. The bound keeps a crafted value from taking long.
constexpr std::size_t kLongestConditionBytes = 1020;

struct NamedDimension {
  std::string_view name;
  Dimension dimension;
};

constexpr NamedDimension kConditionDimensions[] = {
    {"height", Dimension::height}, {"width", Dimension::width},         {"length", Dimension::length},
    {"weight", Dimension::weight}, {"weightrating", Dimension::weight}, {"axleload", Dimension::axle_load}};

/// Splits at the separators that stand outside brackets, and trims the pieces.
std::vector<std::string_view> split_outside_brackets(std::string_view text, std::string_view separator) {
  std::vector<std::string_view> pieces;
  std::size_t begin = 0;
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '(') ++depth;
    if (text[i] == ')') --depth;
    if (depth > 0 || i < begin || !text.substr(i).starts_with(separator)) continue;
    pieces.push_back(trimmed(text.substr(begin, i - begin)));
    begin = i + separator.size();
  }
  pieces.push_back(trimmed(text.substr(begin)));
  return pieces;
}

/// "weight>7.5"
std::optional<Condition::SizeRange> parse_comparison(std::string_view text) {
  const auto sign = text.find_first_of("<>=");
  if (sign == std::string_view::npos) return std::nullopt;
  auto name = trimmed(text.substr(0, sign));
  consume(name, "max");
  const auto* named = row_named(kConditionDimensions, name);
  if (named == nullptr) return std::nullopt;

  text.remove_prefix(sign);
  const bool above = consume(text, ">");
  const bool below = !above && consume(text, "<");
  const Size margin(consume(text, "=") ? 0 : 1);
  const auto size = parse_limit(named->dimension, text);
  if (!size || *size == kNoLimit) return std::nullopt;
  return Condition::SizeRange{named->dimension, below ? Size{} : *size + margin,
                              above ? kNoLimit : *size - margin};
}

/// Reads a list of kinds of traffic, of which any one is enough.
bool add_traffic(std::string text, Condition& condition) {
  std::ranges::replace(text, ',', ';');
  bool local = false;
  for (const auto word : split_outside_brackets(text, ";")) {
    if (among(word, {"destination", "delivery", "customers", "customer", "residents", "private"})) {
      local = true;
    } else if (!among(word, {"agricultural", "forestry", "emergency", "disabled", "permit", "permit_holder",
                             "psv", "bus", "taxi", "military"})) {
      return false;
    }
  }
  (local ? condition.local : condition.for_others) = true;
  return true;
}

/// False if the text, which is in lower case, cannot be read.
bool add_condition_parts(std::string_view text, Condition& condition) {
  const auto parts = split_outside_brackets(text, " and ");
  if (parts.size() > 1) {
    return std::ranges::all_of(parts, [&](auto part) { return add_condition_parts(part, condition); });
  }
  text = parts.front();
  if (text.starts_with('(') && text.ends_with(')')) {
    return add_condition_parts(text.substr(1, text.size() - 2), condition);
  }
  if (text == "hazmat") {
    condition.hazmat = true;
  } else if (const auto range = parse_comparison(text)) {
    condition.sizes.push_back(*range);
  } else if (auto hours = parse_opening_hours(text)) {
    if (!hours->always_hold()) condition.hours.push_back(*std::move(hours));
  } else {
    return add_traffic(std::string(text), condition);
  }
  return true;
}

}  // namespace

bool Condition::holds(Profile profile, const Situation& situation, Purpose purpose) const {
  if (for_others || (local && purpose != Purpose::local)) return false;
  if (hazmat && !(situation.vehicle.hazmat && is_motorised(profile))) return false;
  const auto in_range = [&](const SizeRange& range) {
    const Size size = size_of(profile, situation.vehicle, range.dimension);
    return range.least <= size && size <= range.most;
  };
  const auto in_force = [&](const OpeningHours& times) {
    return situation.depart && times.hold_at(*situation.depart, situation.holiday);
  };
  return std::ranges::all_of(sizes, in_range) && std::ranges::all_of(hours, in_force);
}

std::optional<Condition> parse_condition(std::string_view text) {
  Condition condition;
  if (text.size() > kLongestConditionBytes || !add_condition_parts(lower_case(text), condition)) {
    return std::nullopt;
  }
  return condition;
}

std::vector<Clause> parse_clauses(std::string_view text) {
  if (text.size() > kLongestConditionBytes) return {Clause{}};
  // Where brackets are left out, a piece without "@" is more of the hours before it, or of the next value:
  // "no @ Mo 07:00-09:00; Sa 08:00-10:00; delivery;customers @ Su".
  std::vector<Clause> clauses;
  std::string value, condition;
  for (const auto piece : split_outside_brackets(text, ";")) {
    if (const auto at = piece.find('@'); at != std::string_view::npos) {
      value += trimmed(piece.substr(0, at));
      condition = piece.substr(at + 1);
      clauses.push_back({std::exchange(value, {}), parse_condition(condition)});
    } else if (!clauses.empty() && value.empty() && parse_opening_hours(piece)) {
      condition.append(";").append(piece);
      clauses.back().condition = parse_condition(condition);
    } else if (!piece.empty()) {
      value.append(piece).append(";");
    }
  }
  if (!value.empty()) clauses.push_back({value, std::nullopt});
  return clauses;
}

}  // namespace ksp::osm
