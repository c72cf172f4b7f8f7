// Finding a table's header, and with it the delimiter.

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "text/csv.hpp"
#include "text/csv_fields.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

/// In the order tried: a comma may be a decimal mark, and any of the others may have blanks round it.
constexpr std::string_view kCsvDelimiters = "\t;|, ";

/// A line tried as a header.
struct HeaderTrial {
  HeaderTrial(std::string_view line, char delimiter, const CsvLayout& layout) {
    line = line.substr(line.starts_with('#') || line.starts_with('~') || line.starts_with('%') ? 1 : 0);
    split_csv(line, delimiter, fields, unquoted);
    too_wide = fields.size() > limits::kColumns;
    // Split at blanks, a header of another delimiter would have its names in the wrong places.
    const bool other = delimiter == ' ' && line.find_first_of(",|") != std::string_view::npos;
    if (too_wide || other) fields.clear();
    matches = match_columns(fields, layout.columns);
    if (delimiter == ' ' && is_sentence()) return;
    for (std::size_t set = 0; set < layout.needs.size() && !complete; ++set) {
      const auto& columns = layout.needs[set];
      const std::size_t count =
          std::ranges::count_if(columns, [&](auto column) { return matches[column].field != kNoField; });
      complete = count == columns.size();
      if (complete || count > found) {
        need = set;
        found = count;
      }
    }
  }

  bool is_known(std::size_t field) const {
    return std::ranges::count(matches, field, &ColumnMatch::field) > 0;
  }

  /// Whether the names are plain words among as many others, as in "From Porto to Maia".
  bool is_sentence() const {
    std::size_t known = 0;
    for (std::size_t field = 0; field < fields.size(); ++field) {
      if (!is_known(field)) continue;
      if (!std::ranges::all_of(fields[field], is_letter)) return false;
      ++known;
    }
    // A title may also hold a word that names an optional column: "Trips from Porto to Maia".
    const bool ends_like_one =
        fields.size() >= 4 && !is_known(fields.size() - 1) && !is_known(fields.size() - 3);
    return 2 * known <= fields.size() || (ends_like_one && 2 * known <= fields.size() + 1);
  }

  std::vector<std::string_view> fields;
  std::string unquoted;
  std::vector<ColumnMatch> matches;
  /// The set of needed columns that it comes nearest to, and how many of them it has.
  std::size_t need = 0, found = 0;
  bool complete = false, too_wide = false;
};

std::string listed_columns(const CsvLayout& layout, const std::vector<std::size_t>& columns) {
  std::string list;
  for (const auto column : columns)
    list += fmt::format("{}{}", list.empty() ? "" : ", ", layout.columns[column].name);
  return list;
}

/// Keeps the line that came nearest to being a header, to say what it lacks.
class HeaderMiss {
 public:
  void offer(std::string_view line, const LineReader& lines, const CsvLayout& layout) {
    for (const char delimiter : kCsvDelimiters) {
      const HeaderTrial trial(line, delimiter, layout);
      if (trial.too_wide) lines.fail(fmt::format("more columns than the limit of {}", limits::kColumns));
      if (!message_.empty() && trial.found <= found_) continue;
      found_ = trial.found;
      auto missing = layout.needs[trial.need];
      std::erase_if(missing, [&](auto column) { return trial.matches[column].field != kNoField; });
      message_ = found_ == 0 ? fmt::format("{}: {} is not a header that ksp knows", lines.where(lines.line()),
                                           excerpt(line))
                             : fmt::format("{}: the header {} lacks {}", lines.where(lines.line()),
                                           excerpt(line), listed_columns(layout, missing));
    }
  }

  bool empty() const { return message_.empty(); }
  std::size_t found() const { return found_; }

  [[noreturn]] void fail(const LineReader& lines, const CsvLayout& layout, std::string_view more = {}) const {
    std::string wanted;
    for (const auto& need : layout.needs)
      wanted += (wanted.empty() ? "" : "; or ") + listed_columns(layout, need);
    throw InputError(fmt::format("{}; the columns needed are {}{}",
                                 empty() ? lines.name() + ": the file is empty" : message_, wanted, more));
  }

 private:
  std::string message_;
  std::size_t found_ = 0;
};

/// Whether a line just above a row of numbers is their header rather than a title: it has words for at least
/// `width` columns, and no numbers. Where blanks separate, it must have a word for every column.
bool heads_row(std::string_view above, std::string_view row, char delimiter, std::size_t width) {
  auto cells = CsvReader::split(above, delimiter);
  std::erase(cells, "");
  if (delimiter == ' ' && cells.size() != CsvReader::split(row, delimiter).size()) return false;
  if (cells.size() < width || (delimiter == ' ' && above.starts_with('#'))) return false;
  return std::ranges::none_of(cells, [](const std::string& cell) { return parse_numeral(cell).has_value(); });
}

}  // namespace

bool CsvReader::is_header(std::string_view line, const CsvLayout& layout) {
  return std::ranges::any_of(kCsvDelimiters,
                             [&](char delimiter) { return HeaderTrial(line, delimiter, layout).complete; });
}

void CsvReader::find_header() {
  std::string delimiters(kCsvDelimiters), above;
  HeaderMiss miss;
  for (std::size_t count = 0, bytes = 0; count <= limits::kPreambleLines && bytes <= limits::kLineBytes;
       ++count) {
    lines_.hold();
    const auto next_line = lines_.next();
    lines_.release();
    if (!next_line && miss.empty() && layout_.headerless_extras) return;
    if (!next_line) miss.fail(lines_, layout_);
    std::string line(*next_line);
    bytes += line.size();
    if (trimmed(line).empty()) continue;
    // Excel's way of naming the delimiter.
    if (const auto hint = line.substr(line.starts_with('"') ? 1 : 0, 5);
        hint.size() == 5 && lower_case(hint).starts_with("sep=")) {
      delimiters.insert(0, 1, hint.back());
      continue;
    }
    if (std::ranges::any_of(delimiters, [&](char delimiter) { return try_headerless(line, delimiter); })) {
      // Under a header, the order of the columns cannot be taken for granted.
      if (miss.found() > 1 || heads_row(above, line, delimiter_, layout_.headerless.size()))
        miss.fail(lines_, layout_);
      lines_.rewind();
      return;
    }
    if (std::ranges::any_of(delimiters, [&](char delimiter) { return try_wrapped_header(line, delimiter); }))
      return;
    if (std::ranges::any_of(delimiters, [&](char delimiter) { return try_header(line, delimiter); })) return;
    miss.offer(line, lines_, layout_);
    above = std::move(line);
  }
  const std::string limit =
      fmt::format("no header comes within the limit of {} lines, or {} MiB, from the top",
                  limits::kPreambleLines, limits::kLineBytes >> 20U);
  if (miss.empty()) lines_.fail_file(limit);
  miss.fail(lines_, layout_, "; " + limit);
}

bool CsvReader::try_wrapped_header(const std::string& line, char delimiter) {
  // Split at blanks, a quote in a title or a comment would seem to begin a field.
  if (delimiter == ' ' || split_csv(line, delimiter, fields_, unquoted_) != CsvSplit::open_quote)
    return false;
  const Quotes quotes = join_lines(line, delimiter);
  if (quotes == Quotes::sound && try_header(joined_, delimiter)) {
    lines_.release();
    return true;
  }
  lines_.rewind();
  // The end of such a heading could pass for the header, with its columns in the wrong places.
  if (quotes == Quotes::past_limit) lines_.fail(open_quote_words());
  return false;
}

bool CsvReader::try_header(std::string_view line, char delimiter) {
  const HeaderTrial trial(line, delimiter, layout_);
  if (!trial.complete) return false;
  for (const auto column : layout_.needs[trial.need]) {
    if (const auto [field, rival] = trial.matches[column]; rival != kNoField) {
      lines_.fail(fmt::format("both {} and {} could be the {} column; let only one have that name",
                              excerpt(trial.fields[field]), excerpt(trial.fields[rival]),
                              layout_.columns[column].name));
    }
  }
  delimiter_ = delimiter;
  header_.assign(trial.fields.begin(), trial.fields.end());
  matches_ = trial.matches;
  need_met_ = trial.need;
  return true;
}

bool CsvReader::try_headerless(std::string_view line, char delimiter) {
  const std::size_t width = layout_.headerless.size();
  if (width == 0 || line.starts_with('#')) return false;
  split_csv(line, delimiter, fields_, unquoted_);
  while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
  if (fields_.size() > width && !layout_.headerless_extras) return false;
  // "1,5" is two fields, and not one number.
  if (width > 1 && fields_.size() == 1 && fields_.front().find(',') != std::string_view::npos) return false;
  fields_.resize(std::min(fields_.size(), width));
  // One bad cell makes a bad first row, to be reported, and not a title, to be passed over.
  const std::size_t numbers =
      std::ranges::count_if(fields_, [](auto field) { return parse_numeral(field).has_value(); });
  if (numbers + 1 < width || (delimiter == ' ' && !parse_numeral(fields_.front()))) return false;
  delimiter_ = delimiter;
  for (std::size_t field = 0; field < width; ++field) matches_[layout_.headerless[field]] = {field};
  return true;
}

}  // namespace ksp
