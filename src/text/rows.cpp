#include "text/rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/error.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {

void Rows::find_columns(std::span<const ColumnSpec> columns, const ByRole& named) {
  columns_ = columns;
  matches_ = match_columns(std::vector<std::string_view>(header().begin(), header().end()), columns);
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const auto name = named.find(columns[column].name);
    if (name == named.end()) continue;
    // The very spelling tells "length (km)" from "length (mi)".
    if (const auto exact = std::ranges::find(header(), name->second); exact != header().end()) {
      matches_[column] = {static_cast<std::size_t>(exact - header().begin())};
    }
    if (has(column)) continue;
    std::string present;
    for (const std::string& other : header()) present += (present.empty() ? "" : ", ") + excerpt(other);
    lines_->fail_file(fmt::format("there is no column {} to be the {}; there are {:.400}",
                                  excerpt(name->second), name->first, present));
  }
}

void Rows::warn_of_unused(const Concern& concern, std::vector<std::string>& notes) const {
  const auto unused = unused_headings(header(), matches_, concern);
  if (!unused.empty()) notes.push_back(fmt::format("{}: {}", lines_->name(), unused_words(unused)));
}

void Rows::require_one(std::size_t column) const {
  if (matches_[column].rival == kNoField) return;
  lines_->fail_file(fmt::format("both {0} and {1} could be the {2} column; choose with --column {2}=NAME",
                                excerpt(name_of(column)), excerpt(header()[matches_[column].rival]),
                                columns_[column].name));
}

std::string_view Rows::value(std::size_t column) const {
  constexpr std::array<std::string_view, 8> kNothing{"NULL", "null", "None", "NA",
                                                     "<NA>", "nan",  "NaN",  "\\N"};
  const auto text = cell(column);
  return std::ranges::find(kNothing, text) == kNothing.end() ? text : "";
}

std::string_view Rows::text(std::size_t column) const {
  const auto text = cell(column);
  if (text.empty()) fail(column, {});
  return text;
}

std::string_view Rows::id(std::size_t column) const {
  const auto id = text(column);
  // Rounded ids would silently join different nodes.
  if (id.find("E+") != std::string_view::npos && parse_numeral(id) && !parse_whole(id)) {
    fail(column, why_not_whole(id));
  }
  return id;
}

std::string Rows::fault(std::size_t column, std::string_view cause) const {
  const auto text = cell(column);
  return fmt::format("{}, column {}: {}", lines_->where(line()),
                     excerpt(has(column) ? name_of(column) : columns_[column].name),
                     text.empty() ? "the value is missing" : fmt::format("{} {}", excerpt(text), cause));
}

void Rows::fail(std::size_t column, std::string_view cause) const { throw InputError(fault(column, cause)); }

void Rows::fail_row(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", lines_->where(line()), cause));
}

CsvRows::CsvRows(LineReader& lines, const CsvLayout& layout)
    : Rows(lines), reader_(lines, layout), header_(reader_.header()) {
  if (reader_.has_header()) return;
  for (const auto column : layout.headerless) header_.emplace_back(layout.columns[column].name);
}

bool CsvRows::next() {
  if (!reader_.next()) return false;
  reader_.check_row();
  return true;
}

std::size_t StoredRows::position_of(std::string_view column) {
  const auto [entry, added] = position_.try_emplace(std::string(column), header_.size());
  if (added) {
    if (header_.size() == limits::kColumns) {
      throw InputError(fmt::format("{}: more different properties than the limit of {}",
                                   lines().where(rows_.empty() ? 1 : rows_.back().line), limits::kColumns));
    }
    header_.emplace_back(column);
    defaults_.emplace_back();
  }
  return entry->second;
}

void StoredRows::set(std::string_view column, std::string_view text) {
  text = trimmed(text);
  cells_.push_back({position_of(column), text_.size(), text.size()});
  text_ += text;
}

void StoredRows::set_default(std::string_view column, std::string_view text) {
  const std::size_t position = position_of(column);
  defaults_[position] = trimmed(text);
}

void StoredRows::rename(std::string_view column, std::string name) {
  auto entry = position_.extract(std::string(column));
  if (entry.empty()) return;
  header_[entry.mapped()] = name;
  position_[std::move(name)] = entry.mapped();
}

std::string_view StoredRows::field(std::size_t position) const {
  const std::size_t first = rows_[given_ - 1].first_cell;
  for (auto end = given_ < rows_.size() ? rows_[given_].first_cell : cells_.size(); end > first; --end) {
    const Cell& cell = cells_[end - 1];
    if (cell.position == position) return std::string_view(text_).substr(cell.begin, cell.size);
  }
  return defaults_[position];
}

std::optional<bool> parse_truth(std::string_view text) {
  const auto number = parse_real(text);
  const auto word = lower_case(text);
  if (number == 1 || word == "true" || word == "t" || word == "yes" || word == "y") return true;
  if (number == 0 || word == "false" || word == "f" || word == "no" || word == "n") return false;
  return std::nullopt;
}

}  // namespace ksp
