// Finding a declared option, and reading its values.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/error.hpp"
#include "engine/option_table.hpp"
#include "text/choices.hpp"
#include "text/numerals.hpp"

namespace ksp {
namespace {

std::string range_words(std::string_view what, const OptionSpec& spec) {
  if (std::isinf(spec.most)) return fmt::format("{} of at least {}", what, spec.least);
  return fmt::format("{} from {} to {}", what, spec.least, spec.most);
}

}  // namespace

std::string_view name_of(OptionKind kind) {
  constexpr std::array kNames{"flag", "integer", "number",   "choice",
                              "text", "list",    "csv_file", "geojson_file"};
  return kNames.at(static_cast<std::size_t>(kind));
}

std::vector<std::string_view> OptionSpec::choices() const {
  const bool lists_items = kind == OptionKind::list && value_name.find(',') != std::string_view::npos;
  if (kind != OptionKind::choice && !lists_items) return {};
  std::vector<std::string_view> words;
  for (std::size_t begin = 0; begin < value_name.size();) {
    const std::size_t end = std::min(value_name.find_first_of("|,", begin), value_name.size());
    words.push_back(value_name.substr(begin, end - begin));
    begin = end + 1;
  }
  return words;
}

std::string OptionSpec::keyword() const {
  std::string word(name);
  std::ranges::replace(word, '-', '_');
  return word;
}

const OptionSpec* find_option(std::string_view name) {
  const auto same_letter = [](char ours, char given) { return ours == (given == '_' ? '-' : given); };
  for (const OptionSpec& spec : option_specs()) {
    if (std::ranges::equal(spec.name, name, same_letter)) return &spec;
  }
  return nullptr;
}

bool OptionValue::flag() const {
  if (text_ == "true" || text_ == "1" || text_.empty()) return true;
  if (text_ == "false" || text_ == "0") return false;
  reject("true or false");
}

std::uint64_t OptionValue::integer() const {
  const auto value = from_all_chars<std::uint64_t>(text_);
  if (value && static_cast<double>(*value) >= spec_.least && static_cast<double>(*value) <= spec_.most) {
    return *value;
  }
  reject(range_words("a whole number", spec_));
}

double OptionValue::number() const {
  const auto value = from_all_chars<double>(text_);
  if (value && *value >= spec_.least && *value <= spec_.most) return *value;
  reject(range_words("a number", spec_));
}

std::size_t OptionValue::choice() const { return choose(name_, text_, spec_.choices()); }

void OptionValue::reject(std::string_view expected) const {
  throw UsageError(fmt::format("{} must be {}, not '{:.80}'", name_, expected, text_));
}

}  // namespace ksp
