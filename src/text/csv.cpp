#include "text/csv.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "text/coordinates.hpp"
#include "text/csv_fields.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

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

}  // namespace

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

std::string open_quote_words() {
  return fmt::format("a quoted field is not closed within the limit of {} line breaks, or {} MiB, for a row",
                     limits::kLineBreaksInRow, limits::kLineBytes >> 20U);
}

CsvReader::CsvReader(LineReader& lines, const CsvLayout& layout)
    : lines_(lines), layout_(layout), matches_(layout.columns.size()) {
  find_header();
}

std::vector<std::string> CsvReader::split(std::string_view line, char delimiter) {
  std::vector<std::string_view> fields;
  std::string unquoted;
  split_csv(line, delimiter, fields, unquoted);
  return {fields.begin(), fields.end()};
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
