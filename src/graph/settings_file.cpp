#include "graph/settings_file.hpp"

#include <fmt/core.h>

#define TOML_HEADER_ONLY 1
#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "base/error.hpp"
#include "text/choices.hpp"
#include "text/lines.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

constexpr std::size_t kSettingsFileBytes = 100'000;
/// As in "car.road_kmh.motorway".
constexpr std::size_t kMostKeyParts = 3;

/// A value of a TOML text.
struct TomlEntry {
  std::string key;
  /// Nothing if it is no number.
  std::optional<double> number;
  toml::source_region place;
};

/// In the order of the text.
std::vector<TomlEntry> entries_of(const toml::table& root) {
  std::vector<TomlEntry> entries;
  std::vector<std::pair<std::string, const toml::table*>> tables{{"", &root}};
  while (!tables.empty()) {
    const auto [prefix, table] = tables.back();
    tables.pop_back();
    for (const auto& [name, node] : *table) {
      const std::string key = prefix + std::string(name.str());
      if (node.is_table()) {
        tables.emplace_back(key + '.', node.as_table());
      } else {
        entries.push_back({key, node.is_number() ? node.value<double>() : std::nullopt, node.source()});
      }
    }
  }
  std::ranges::sort(entries, {}, [](const TomlEntry& entry) { return entry.place.begin; });
  return entries;
}

const std::vector<TomlEntry>& default_entries() {
  static const std::vector<TomlEntry> kEntries = entries_of(toml::parse(default_settings_text()));
  return kEntries;
}

/// Of the settings' keys, by the last part alone if that is all that is wrong.
std::string key_suggestion(std::string_view key) {
  const std::string_view table = key.substr(0, key.rfind('.') + 1);
  std::vector<std::string_view> keys, siblings;
  for (const Setting& setting : default_settings()) {
    const std::string_view known = setting.key;
    keys.push_back(known);
    if (known.starts_with(table)) siblings.push_back(known.substr(table.size()));
  }
  std::string suggestion = did_you_mean(key.substr(table.size()), siblings);
  if (suggestion.empty()) suggestion = did_you_mean(key, keys);
  // A key is often given without its unit, or with a shorter one.
  const std::string_view name = key.substr(table.size());
  const std::string_view first_word = name.substr(0, name.find('_'));
  const auto begins_alike =
      std::ranges::find_if(siblings, [&](auto known) { return known.starts_with(first_word); });
  if (suggestion.empty() && first_word.size() > 2 && begins_alike != siblings.end())
    suggestion = fmt::format("; did you mean {}?", *begins_alike);
  return suggestion.empty() ? "; ksp-import --print-settings lists them" : suggestion;
}

/// The library nests a table for each part of a key, and would run out of stack on thousands.
void refuse_deep_keys(std::string_view text, const LineReader& lines) {
  constexpr std::size_t kMostDots = 100 * kMostKeyParts;
  std::size_t number = 0;
  for (const std::string_view line : split_at(text, '\n')) {
    ++number;
    if (std::cmp_greater(std::ranges::count(line, '.'), kMostDots))
      throw InputError(fmt::format("{}: the line has more than {} dots", lines.where(number), kMostDots));
  }
}

}  // namespace

const SettingList& default_settings() {
  static const SettingList kDefaults = [] {
    SettingList settings;
    settings.reserve(default_entries().size());
    for (const TomlEntry& entry : default_entries())
      settings.push_back({entry.key, entry.number.value_or(0)});
    return settings;
  }();
  return kDefaults;
}

SettingList read_settings(const std::filesystem::path& path) {
  LineReader lines(file_bytes(path));
  const std::string text = read_text(lines, kSettingsFileBytes);
  refuse_deep_keys(text, lines);
  std::vector<TomlEntry> entries;
  try {
    entries = entries_of(toml::parse(text));
  } catch (const toml::parse_error& error) {
    throw InputError(
        fmt::format("{}: not valid TOML: {}", lines.where(error.source().begin.line), error.description()));
  }

  SettingList settings = default_settings();
  for (const auto& [key, number, place] : entries) {
    const std::string where = lines.where(place.begin.line);
    const auto setting = std::ranges::find(settings, key, &Setting::key);
    if (setting == settings.end())
      throw InputError(fmt::format("{}: there is no setting {}{}", where, excerpt(key), key_suggestion(key)));
    const SettingRange range(key);
    if (!number || !range.holds(*number)) {
      throw InputError(fmt::format("{}: {} must be a number from {} to {}{}", where, key, range.least,
                                   range.most,
                                   number ? fmt::format(", not {}", *number) : ", without quotes"));
    }
    setting->value = *number;
  }
  return settings;
}

std::string settings_text(const SettingList& settings) {
  const std::vector<std::string_view> given = split_at(default_settings_text(), '\n');
  std::vector<std::string> lines(given.begin(), given.end() - 1);
  for (const auto& [key, number, place] : default_entries()) {
    const auto setting = std::ranges::find(settings, key, &Setting::key);
    if (setting == settings.end() || setting->value == number) continue;
    const std::size_t width = place.end.column - place.begin.column;
    lines[place.begin.line - 1].replace(place.begin.column - 1, width, fmt::format("{}", setting->value));
  }
  std::string text;
  for (const std::string& line : lines) text.append(line).append("\n");
  return text;
}

}  // namespace ksp
