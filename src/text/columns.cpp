#include "text/columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/error.hpp"
#include "text/choices.hpp"
#include "text/strings.hpp"
#include "text/words.hpp"

namespace ksp {
namespace {

bool fits_pattern(std::string_view name, std::string_view pattern) {
  const auto star = pattern.find('*');
  if (star == std::string_view::npos) return name == pattern;
  if (!consume(name, pattern.substr(0, star))) return false;
  for (std::size_t skipped = 0; skipped <= name.size(); ++skipped) {
    if (fits_pattern(name.substr(skipped), pattern.substr(star + 1))) return true;
  }
  return false;
}

bool fits_any(std::string_view name, const Synonyms& patterns) {
  return std::ranges::any_of(patterns, [&](const auto& pattern) { return fits_pattern(name, pattern); });
}

/// The first of the column's groups that has the name, or kNoField.
std::size_t rank_of_name(const ColumnSpec& column, const std::string& name, bool by_pattern) {
  const auto group = std::ranges::find_if(column.names, [&](const Synonyms& names) {
    return by_pattern ? fits_any(name, names) : std::ranges::find(names, name) != names.end();
  });
  return group == column.names.end() ? kNoField : static_cast<std::size_t>(group - column.names.begin());
}

/// The column with a name that begins with `start`; kNoField unless there is just one.
std::size_t column_begun_by(std::string_view start, std::span<const ColumnSpec> columns) {
  const auto is_begun = [&](const ColumnSpec& column) {
    return std::ranges::any_of(column.names, [&](const Synonyms& names) {
      return std::ranges::any_of(names, [&](const std::string& name) { return name.starts_with(start); });
    });
  };
  if (std::ranges::count_if(columns, is_begun) != 1) return kNoField;
  return std::ranges::find_if(columns, is_begun) - columns.begin();
}

bool may_be_cut(std::string_view heading) {
  constexpr std::size_t kShapefileLetters = 10;
  const auto is_plain = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
  return heading.size() == kShapefileLetters && is_letter(heading[0]) &&
         std::ranges::all_of(heading, is_plain);
}

}  // namespace

std::string bare_column_name(std::string_view name) {
  constexpr std::size_t kLongestName = 64;
  name = name.substr(0, kLongestName);
  std::string bare = lower_case(name.substr(0, name.find_first_of("([", 1)));
  // Letters beyond ASCII stay, or "Ñx" would be taken for "x".
  std::erase_if(bare,
                [](char c) { return static_cast<unsigned char>(c) < 0x80 && !is_letter(c) && !is_digit(c); });
  for (std::size_t at = 0; at < bare.size(); ++at) {
    while (const auto blank = blank_length(std::string_view(bare).substr(at))) bare.erase(at, blank);
  }
  return bare;
}

Synonyms joined_names(const Synonyms& starts, const Synonyms& ends) {
  Synonyms names;
  for (const auto& start : starts) {
    for (const auto& end : ends) {
      names.push_back(start + end);
      names.push_back(end + start);
    }
  }
  return names;
}

const Synonyms& start_words() {
  static const Synonyms words{"from", "source", "src",    "origin", "orig", "o", "start",
                              "init", "tail",   "pickup", "u",      "a",    "1"};
  return words;
}

const Synonyms& end_words() {
  static const Synonyms words{"to",  "target", "tgt",  "destination", "dest", "dst", "d",
                              "end", "term",   "head", "dropoff",     "v",    "b",   "2"};
  return words;
}

std::vector<Synonyms> end_id_names(Synonyms end) {
  auto nodes = joined_names(end, {"node", "nodeid", "osmid", "osmnodeid", "vertex", "vid"});
  auto ids = joined_names(end, {"id"});
  // Alone, these would make a header of a row of data.
  std::erase_if(end, [](const auto& word) { return word.size() == 1 && word != "u" && word != "v"; });
  return {std::move(nodes), std::move(ids), std::move(end)};
}

std::vector<ColumnMatch> match_columns(std::span<const std::string_view> header,
                                       std::span<const ColumnSpec> columns) {
  std::vector<ColumnMatch> matches(columns.size());
  std::vector<std::size_t> ranks(columns.size(), kNoField);
  // Returns whether any column goes by the name, even if another field has a better claim to it.
  const auto offer = [&](std::size_t field, const std::string& name, bool by_pattern) {
    bool known = false;
    for (std::size_t column = 0; column < columns.size(); ++column) {
      const std::size_t rank = rank_of_name(columns[column], name, by_pattern);
      if (rank == kNoField) continue;
      known = true;
      if (rank == ranks[column]) matches[column].rival = field;
      if (rank < ranks[column]) {
        matches[column] = {field};
        ranks[column] = rank;
      }
    }
    return known;
  };
  std::vector<std::size_t> cut_fields;
  for (std::size_t field = 0; field < header.size(); ++field) {
    if (header[field].empty()) continue;
    const auto name = bare_column_name(header[field]);
    // What fits several columns' patterns is likely a whole header, split at the wrong delimiter.
    const auto fits = [&](const ColumnSpec& column) { return rank_of_name(column, name, true) != kNoField; };
    const bool known =
        offer(field, name, false) || (std::ranges::count_if(columns, fits) == 1 && offer(field, name, true));
    if (!known && may_be_cut(header[field])) cut_fields.push_back(field);
  }
  for (const std::size_t field : cut_fields) {
    const std::size_t column = column_begun_by(bare_column_name(header[field]), columns);
    if (column != kNoField && matches[column].field == kNoField) matches[column] = {field};
  }
  return matches;
}

std::vector<std::string> unused_headings(std::span<const std::string> header,
                                         std::span<const ColumnMatch> matches, const Concern& concern) {
  std::vector<std::string> unused;
  for (std::size_t field = 0; field < header.size(); ++field) {
    if (header[field].empty() || std::ranges::count(matches, field, &ColumnMatch::field) > 0) continue;
    const std::string name = bare_column_name(header[field]);
    if (fits_any(name, concern.suspects) && !fits_any(name, concern.harmless))
      unused.push_back(header[field]);
  }
  return unused;
}

std::string unused_words(std::span<const std::string> headings) {
  constexpr std::size_t kMostNamed = 60;
  std::vector<std::string> items(std::min(headings.size(), kMostNamed));
  std::ranges::transform(headings.first(items.size()), items.begin(), excerpt);
  if (headings.size() > kMostNamed) items.push_back(fmt::format("{} more", headings.size() - kMostNamed));
  if (items.size() == 1) return fmt::format("the column {} was not used", items.front());
  return fmt::format("the columns {} were not used", list_words(items, "and"));
}

bool labels_totals(std::string_view label) {
  constexpr std::array<std::string_view, 7> kLabels{"total", "totals", "grandtotal", "subtotal",
                                                    "sum",   "summe",  "all"};
  if (label.empty() || is_digit(label.back())) return false;
  std::string word = bare_column_name(label);
  // A spreadsheet labels the subtotal of zone 7 as "7 Total".
  word.erase(0, word.find_first_not_of("0123456789"));
  return std::ranges::find(kLabels, word) != kLabels.end();
}

ByRole parse_by_role(std::string_view flag, const std::vector<std::string>& values) {
  ByRole given;
  for (const std::string_view value : values) {
    const auto equals = value.find('=');
    if (equals == std::string_view::npos || trimmed(value.substr(equals + 1)).empty()) {
      throw UsageError(fmt::format("{}: {} is not of the form ROLE=NAME", flag, excerpt(value)));
    }
    const auto role = lower_case(trimmed(value.substr(0, equals)));
    if (!given.emplace(role, trimmed(value.substr(equals + 1))).second) {
      throw UsageError(fmt::format("{}: {} is given twice", flag, excerpt(role)));
    }
  }
  return given;
}

void name_columns(std::span<ColumnSpec> columns, std::size_t public_roles, const ByRole& names) {
  const auto roles = columns.first(public_roles);
  for (const auto& [role, name] : names) {
    if (std::ranges::find(roles, role, &ColumnSpec::name) != roles.end()) continue;
    std::string known;
    std::vector<std::string_view> words(roles.size());
    std::ranges::transform(roles, words.begin(), &ColumnSpec::name);
    for (const std::string_view word : words) known += fmt::format("{}{}", known.empty() ? "" : ", ", word);
    throw UsageError(fmt::format("column: {} is not a role; the roles are {}{}", excerpt(role), known,
                                 did_you_mean(role, words)));
  }
  for (ColumnSpec& column : columns) {
    if (const auto own = names.find(column.name); own != names.end()) {
      column.names = {{bare_column_name(own->second)}};
      continue;
    }
    for (const auto& [role, name] : names) {
      for (Synonyms& group : column.names) std::erase(group, bare_column_name(name));
    }
  }
}

}  // namespace ksp
