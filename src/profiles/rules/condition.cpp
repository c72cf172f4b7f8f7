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

/// The parts that "and" joins, without their brackets.
void add_conjuncts(std::string_view text, std::vector<std::string_view>& conjuncts) {
  const auto parts = split_outside_brackets(text, " and ");
  const auto first = parts.front();
  if (parts.size() > 1) {
    for (const auto part : parts) add_conjuncts(part, conjuncts);
  } else if (first.starts_with('(') && first.ends_with(')')) {
    add_conjuncts(first.substr(1, first.size() - 2), conjuncts);
  } else {
    conjuncts.push_back(first);
  }
}

/// Gathers the times of a condition. Two that cannot both hold, as in "Sa AND Su", can only mean either, and
/// are read as the list "Sa,Su".
class ConditionTimes {
 public:
  /// False if the text is no times.
  bool add(std::string_view text) {
    const auto hours = parse_opening_hours(text);
    if (!hours) return false;
    for (auto& [earlier_text, earlier] : times_) {
      if (!earlier.exclude(*hours)) continue;
      const auto either = parse_opening_hours(earlier_text.append(",").append(text));
      if (either) earlier = *either;
      return either.has_value();
    }
    times_.emplace_back(text, *hours);
    return true;
  }

  std::vector<OpeningHours> that_need_a_clock() const {
    std::vector<OpeningHours> timed;
    for (const auto& [text, hours] : times_) {
      if (!hours.always_hold()) timed.push_back(hours);
    }
    return timed;
  }

 private:
  std::vector<std::pair<std::string, OpeningHours>> times_;
};

/// With a semicolon for each comma that parts two clauses, as in "no @ (Mo), yes @ (Tu)".
std::string with_semicolons(std::string_view clauses) {
  std::string text(clauses);
  for (auto at = text.find("),"); at != std::string::npos; at = text.find("),", at + 1)) {
    const auto next_mark = text.find_first_of("@();", at + 1);
    if (next_mark != std::string::npos && text[next_mark] == '@') text[at + 1] = ';';
  }
  return text;
}

}  // namespace

bool Condition::suits(Profile profile, const Vehicle& vehicle, Purpose purpose) const {
  if (for_others || (local && purpose != Purpose::local)) return false;
  if (hazmat && !(vehicle.hazmat && is_motorised(profile))) return false;
  const auto in_range = [&](const SizeRange& range) {
    const Size size = size_of(profile, vehicle, range.dimension);
    return range.least <= size && size <= range.most;
  };
  return std::ranges::all_of(sizes, in_range);
}

bool Condition::holds(Profile profile, const Situation& situation, Purpose purpose) const {
  const auto in_force = [&](const OpeningHours& times) {
    return situation.depart && times.hold_at(*situation.depart, situation.holiday);
  };
  return suits(profile, situation.vehicle, purpose) && std::ranges::all_of(hours, in_force);
}

std::optional<Condition> parse_condition(std::string_view text) {
  if (text.size() > kLongestConditionBytes) return std::nullopt;
  const std::string folded = lower_case(text);
  std::vector<std::string_view> conjuncts;
  add_conjuncts(folded, conjuncts);

  Condition condition;
  ConditionTimes times;
  for (const auto part : conjuncts) {
    if (part == "hazmat") {
      condition.hazmat = true;
    } else if (const auto range = parse_comparison(part)) {
      condition.sizes.push_back(*range);
    } else if (!times.add(part) && !add_traffic(std::string(part), condition)) {
      return std::nullopt;
    }
  }
  condition.hours = times.that_need_a_clock();
  return condition;
}

std::vector<Clause> parse_clauses(std::string_view text) {
  if (text.size() > kLongestConditionBytes) return {Clause{}};
  // Where brackets are left out, a piece without "@" is more of the hours before it, or of the next value:
  // "no @ Mo 07:00-09:00; Sa 08:00-10:00; delivery;customers @ Su".
  std::vector<Clause> clauses;
  std::string value, condition;
  const std::string list = with_semicolons(text);
  for (const auto piece : split_outside_brackets(list, ";")) {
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
