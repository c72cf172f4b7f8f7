// A matrix with the destinations' labels above it, and the origins' on its left.

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "inputs/demand_volumes.hpp"
#include "inputs/pair_forms.hpp"
#include "inputs/zones.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

std::vector<std::string> matrix_cells(std::string_view line, char delimiter) {
  auto cells = CsvReader::split(line, delimiter);
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

/// R and printed tables have no cell in the corner.
bool lacks_corner(const std::vector<std::string>& labels, const std::vector<std::string>& first_row) {
  return first_row.size() == labels.size() + 1 && zone_key(labels.front()) == zone_key(first_row.front());
}

/// As "d_zone_id" or "Destination/Origin" does.
bool names_destinations_first(std::string_view corner) {
  const std::string word =
      lower_case(corner.substr(0, std::ranges::find_if_not(corner, is_letter) - corner.begin()));
  return word == "d" || word == "to" || word.starts_with("dest");
}

class DemandMatrix : public PairForm {
 public:
  DemandMatrix(LineReader& lines, char delimiter)
      : lines_(lines), delimiter_(delimiter), volumes_(lines, delimiter), labels_(next_cells()) {
    std::set<std::string> seen;
    for (const std::string& label : labels_) {
      if (label.empty() && !seen.empty()) lines.fail("a column has no label");
      if (!seen.insert(zone_key(label)).second) lines.fail(fmt::format("two columns are {}", excerpt(label)));
    }
    row_ = next_cells();
    if (lacks_corner(labels_, row_)) labels_.insert(labels_.begin(), "");
    if (names_destinations_first(labels_.front())) {
      warnings.push_back(
          fmt::format("{}: the rows are taken as origins, though the corner says {}; if they are "
                      "destinations, transpose it",
                      lines.name(), excerpt(labels_.front())));
    }
    begin_row();
  }

  std::optional<Pair> next() override {
    while (!row_.empty()) {
      if (++column_ == labels_.size()) {
        row_ = next_cells();
        begin_row();
      } else if (!labels_totals(row_.front()) && !labels_totals(labels_[column_])) {
        return entry();
      }
    }
    return std::nullopt;
  }

 private:
  /// Empty at the end of the file.
  std::vector<std::string> next_cells() {
    while (const auto line = lines_.next()) {
      auto cells = matrix_cells(*line, delimiter_);
      const bool remark =
          cells.size() == 1 && (cells.front().starts_with('#') || cells.front().starts_with("```"));
      if (!cells.empty() && !remark) return cells;
    }
    return {};
  }

  void begin_row() {
    column_ = 0;
    if (row_.empty()) {
      volumes_.finish(warnings);
      return warn_of_missing_rows();
    }
    if (row_.size() > labels_.size()) {
      lines_.fail(
          fmt::format("{} numbers, but the matrix has {} columns", row_.size() - 1, labels_.size() - 1));
    }
    // Blanks cannot show an empty cell, so the numbers after one would be in the wrong columns.
    if (delimiter_ == ' ' && row_.size() < labels_.size()) lines_.fail("the row lacks some of its numbers");
    if (row_.front().empty()) lines_.fail("the row has no label");
    if (!origins_.insert(zone_key(row_.front())).second) {
      lines_.fail(fmt::format("there is already a row for {}", excerpt(row_.front())));
    }
    if (origins_.size() > limits::kZones)
      lines_.fail(fmt::format("more rows than the limit of {}", limits::kZones));
    row_.resize(labels_.size());
  }

  void warn_of_missing_rows() {
    const auto missing = std::find_if(labels_.begin() + 1, labels_.end(), [&](const std::string& label) {
      return !labels_totals(label) && !origins_.contains(zone_key(label));
    });
    if (missing == labels_.end()) return;
    warnings.push_back(fmt::format("{}: the matrix has a column {} but no such row; it may be truncated",
                                   lines_.name(), excerpt(*missing)));
  }

  Pair entry() {
    // R and pandas fill the cells of the pairs that have no trips with a word for nothing.
    const std::string_view cell = row_[column_];
    const auto [demand, fault] = volumes_.read(says_nothing(cell) ? "" : cell);
    Pair pair{
        .line = lines_.line(), .demand = demand, .from_zone = row_.front(), .to_zone = labels_[column_]};
    if (!fault.empty()) {
      pair.error = fmt::format("{}, column {}: {} {}", lines_.where(pair.line), excerpt(pair.to_zone),
                               excerpt(cell), fault);
    }
    return pair;
  }

  LineReader& lines_;
  char delimiter_;
  VolumeReader volumes_;
  /// Both begin with the cell on the left.
  std::vector<std::string> labels_, row_;
  std::size_t column_ = 0;
  std::set<std::string> origins_;
};

}  // namespace

std::optional<char> matrix_delimiter(std::string_view labels, std::string_view first_row) {
  for (const char delimiter : std::string_view("\t;|, ")) {
    if (labels.find(delimiter) == std::string_view::npos) continue;
    auto above = matrix_cells(labels, delimiter);
    const auto row = matrix_cells(first_row, delimiter);
    if (above.size() < 2 || above.size() > limits::kColumns || row.empty() || row.front().empty()) continue;
    if (!lacks_corner(above, row)) {
      // With a number in the corner, the lines are two rows of a table that has no header.
      const bool zero_corner = above.front() == "0" && above.size() > 3;
      if (above.size() < 3 || (parse_numeral(above.front()) && !zero_corner)) continue;
      above.erase(above.begin());
    }
    const bool own_column = std::ranges::find(above, zone_key(row.front()), zone_key) != above.end();
    const std::size_t words = std::count_if(row.begin() + 1, row.end(), [](const std::string& cell) {
      return !says_nothing(cell) && !parse_numeral(cell);
    });
    if (own_column && 2 * words < above.size() && row.size() <= above.size() + 1) return delimiter;
  }
  return std::nullopt;
}

std::unique_ptr<PairForm> open_matrix(LineReader& lines, char delimiter) {
  return std::make_unique<DemandMatrix>(lines, delimiter);
}

}  // namespace ksp
