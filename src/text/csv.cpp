#include "text/csv.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "text/coordinates.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

/// In the order tried: a comma may be a decimal mark, and any of the others may have blanks round it.
constexpr std::string_view kCsvDelimiters = "\t;|, ";

enum class CsvSplit : std::uint8_t { whole, open_quote, broken_quote };

/// Appends the quoted text at the front of `row`, whose opening quote is gone. False if it is never closed.
bool take_quoted(std::string_view& row, std::string& out) {
  for (;;) {
    const auto quote = row.find('"');
    out += row.substr(0, quote);
    if (quote == std::string_view::npos) return false;
    row.remove_prefix(quote + 1);
    if (!consume(row, "\"")) return true;
    out += '"';
  }
}

/// The fields point into `row` or `unquoted`. Only a quote that begins a field is special, so 41°8'58"N needs
/// none. After a fault, `fields` has those before it.
CsvSplit split_csv(std::string_view row, char delimiter, std::vector<std::string_view>& fields,
                   std::string& unquoted) {
  if (delimiter == ' ' && row.find('"') == std::string_view::npos) {
    split_words(row, fields);
    return CsvSplit::whole;
  }
  fields.clear();
  unquoted.clear();
  unquoted.reserve(row.size());
  for (;;) {
    if (delimiter == ' ') row = trimmed(row);
    auto end = row.find(delimiter);
    auto field = trimmed(row.substr(0, end));
    // ="007" is how exports make a spreadsheet keep leading zeros.
    if (field.starts_with('"') || field.starts_with("=\"")) {
      row.remove_prefix(row.find('"') + 1);
      const auto first = unquoted.size();
      if (!take_quoted(row, unquoted)) return CsvSplit::open_quote;
      end = row.find(delimiter);
      if (!trimmed(row.substr(0, end)).empty()) return CsvSplit::broken_quote;
      field = trimmed(std::string_view(unquoted).substr(first));
    }
    fields.push_back(field);
    if (end == std::string_view::npos) return CsvSplit::whole;
    row.remove_prefix(end + 1);
  }
}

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

std::string open_quote_words() {
  return fmt::format("a quoted field is not closed within the limit of {} line breaks, or {} MiB, for a row",
                     limits::kLineBreaksInRow, limits::kLineBytes >> 20U);
}

}  // namespace

CsvReader::CsvReader(LineReader& lines, const CsvLayout& layout)
    : lines_(lines), layout_(layout), matches_(layout.columns.size()) {
  find_header();
}

bool CsvReader::is_header(std::string_view line, const CsvLayout& layout) {
  return std::ranges::any_of(kCsvDelimiters,
                             [&](char delimiter) { return HeaderTrial(line, delimiter, layout).complete; });
}

std::vector<std::string> CsvReader::split(std::string_view line, char delimiter) {
  std::vector<std::string_view> fields;
  std::string unquoted;
  split_csv(line, delimiter, fields, unquoted);
  return {fields.begin(), fields.end()};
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
  fields_.resize(std::min(fields_.size(), width));
  // One bad cell makes a bad first row, to be reported, and not a title, to be passed over.
  const std::size_t numbers =
      std::ranges::count_if(fields_, [](auto field) { return parse_numeral(field).has_value(); });
  if (numbers + 1 < width || (delimiter == ' ' && !parse_numeral(fields_.front()))) return false;
  delimiter_ = delimiter;
  for (std::size_t field = 0; field < width; ++field) matches_[layout_.headerless[field]] = {field};
  return true;
}

bool CsvReader::next() {
  while (const auto line = lines_.next()) {
    line_ = lines_.line();
    read_row(*line);
    if (quotes_ != Quotes::sound || !is_filler()) return true;
  }
  return false;
}

void CsvReader::read_row(std::string_view line) {
  const auto split = split_csv(line, delimiter_, fields_, unquoted_);
  const bool in_remark =
      layout_.remarks_end_rows && split != CsvSplit::whole && fields_.size() >= known_width();
  quotes_ = split == CsvSplit::whole || in_remark ? Quotes::sound : Quotes::broken;
  if (split != CsvSplit::open_quote || layout_.remarks_end_rows) return;

  // Either a cell has line breaks or a quote is astray. A stray one must not swallow the rows after it.
  quotes_ = join_lines(line, delimiter_);
  if (quotes_ == Quotes::sound) return lines_.release();
  lines_.rewind();
  split_csv(std::string_view(joined_).substr(0, line.size()), delimiter_, fields_, unquoted_);
}

CsvReader::Quotes CsvReader::join_lines(std::string_view line, char delimiter) {
  joined_ = line;
  lines_.hold();
  for (std::size_t count = 0; count < limits::kLineBreaksInRow; ++count) {
    const auto more = lines_.next();
    if (!more) return Quotes::broken;
    if (joined_.size() + more->size() >= limits::kLineBytes) break;
    (joined_ += '\n') += *more;
    if (more->find('"') == std::string_view::npos) continue;
    const auto split = split_csv(joined_, delimiter, fields_, unquoted_);
    if (split != CsvSplit::open_quote) return split == CsvSplit::whole ? Quotes::sound : Quotes::broken;
  }
  return Quotes::past_limit;
}

void CsvReader::warn_of_unused(const Concern& concern, std::vector<std::string>& warnings) const {
  const auto unused = unused_headings(header_, matches_, concern);
  if (!unused.empty()) warnings.push_back(fmt::format("{}: {}", lines_.name(), unused_words(unused)));
}

std::size_t CsvReader::known_width() const {
  std::size_t width = 0;
  for (const ColumnMatch& match : matches_) {
    if (match.field != kNoField) width = std::max(width, match.field + 1);
  }
  return width;
}

bool CsvReader::is_filler() const {
  if (std::ranges::all_of(fields_, &std::string_view::empty)) return true;
  // An id may begin with "#" too, but its row has all the columns.
  const auto first = fields_.front();
  if (first.starts_with('#') && (!has_header() || fields_.size() < header_.size())) return true;
  if (first.starts_with("```") && fields_.size() == 1) return true;
  return has_header() && std::ranges::equal(fields_, header_);
}

void CsvReader::check_row() const {
  if (quotes_ == Quotes::past_limit) fail_row(open_quote_words());
  if (quotes_ == Quotes::broken) fail_row("a quoted field is not closed properly");
  if (!has_header() && layout_.headerless_extras) return;
  // Without a column for remarks, a field too many is more likely half of a number with a decimal comma.
  if (layout_.remarks_end_rows && header_.size() > known_width()) return;
  const auto is_unnamed = [&](std::size_t field) {
    return has_header() ? field >= header_.size() : field >= layout_.headerless.size();
  };
  for (auto field = fields_.size(); field > 0 && is_unnamed(field - 1); --field) {
    if (fields_[field - 1].empty()) continue;
    fail_row(fmt::format(
        "{} fields, but the table has {} columns{}", field,
        has_header() ? header_.size() : layout_.headerless.size(),
        delimiter_ == ',' ? "; a value with a comma in it, such as a decimal comma, needs quotes" : ""));
  }
}

std::string_view CsvReader::text(std::size_t column) const {
  const auto cell = (*this)[column];
  if (cell.empty()) fail(column, {});
  return cell;
}

std::int64_t CsvReader::whole(std::size_t column) const {
  const auto value = parse_whole((*this)[column]);
  if (!value) fail(column, why_not_whole((*this)[column]));
  return *value;
}

LatLon CsvReader::point(std::size_t lat_column, std::size_t lon_column) const {
  const auto lat = parse_degrees((*this)[lat_column], Axis::latitude);
  if (!lat) fail(lat_column, "is not a latitude");
  const auto lon = parse_degrees((*this)[lon_column], Axis::longitude);
  if (!lon) fail(lon_column, "is not a longitude");
  return {*lat, *lon};
}

std::string_view CsvReader::name_of(std::size_t column) const {
  if (has_header() && has(column)) return header_[matches_[column].field];
  return layout_.columns[column].name;
}

void CsvReader::fail(std::size_t column, std::string_view cause) const {
  const auto cell = (*this)[column];
  throw InputError(
      fmt::format("{}, column {}: {}", lines_.where(line_), excerpt(name_of(column)),
                  cell.empty() ? "the value is missing" : fmt::format("{} {}", excerpt(cell), cause)));
}

void CsvReader::fail_row(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", lines_.where(line_), cause));
}

}  // namespace ksp
