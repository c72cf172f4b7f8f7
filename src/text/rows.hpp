#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "text/columns.hpp"
#include "text/csv.hpp"
#include "text/lines.hpp"

namespace ksp {

/// The rows of a table, whether it came as CSV, as GeoJSON's features or as GraphML's elements. A shape is a
/// cell of well-known text. Failures throw InputError, naming the line, the column and the value.
class Rows {
 public:
  /// `lines` names the file, and must outlive the rows.
  explicit Rows(const LineReader& lines) : lines_(&lines) {}
  virtual ~Rows() = default;

  virtual const std::vector<std::string>& header() const = 0;
  /// Moves to the next row; false at the end.
  virtual bool next() = 0;
  /// The line on which the row begins.
  virtual std::size_t line() const = 0;
  /// By position in the header; empty if the row lacks it.
  virtual std::string_view field(std::size_t position) const = 0;

  /// 0 unless the file is delimited.
  virtual char delimiter() const { return 0; }

  /// Finds the columns in the header. Below they are known by their positions in `columns`, which must
  /// outlive the rows. Refuses a table that lacks one of those that the user has `named`.
  void find_columns(std::span<const ColumnSpec> columns, const ByRole& named = {});
  bool has(std::size_t column) const { return matches_[column].field != kNoField; }
  void ignore(std::size_t column) { matches_[column] = {}; }
  /// As the header spells it.
  const std::string& name_of(std::size_t column) const { return header()[matches_[column].field]; }
  /// Adds a note that names the further columns of concern, and those that were ignored, if there are any.
  void warn_of_unused(const Concern& concern, std::vector<std::string>& notes) const;
  /// Refuses a table in which two columns have as good a claim to be this one.
  void require_one(std::size_t column) const;

  /// Empty if the table lacks the column, or the cell is a program's word for nothing, such as NULL.
  std::string_view value(std::size_t column) const;
  /// A cell that is not empty, as it stands.
  std::string_view text(std::size_t column) const;
  /// The same for an id, which a spreadsheet must not have rounded.
  std::string_view id(std::size_t column) const;

  const LineReader& lines() const { return *lines_; }
  /// `cause` follows the value: "is not a number".
  std::string fault(std::size_t column, std::string_view cause) const;
  [[noreturn]] void fail(std::size_t column, std::string_view cause) const;
  [[noreturn]] void fail_row(std::string_view cause) const;

 private:
  std::string_view cell(std::size_t column) const { return has(column) ? field(matches_[column].field) : ""; }

  const LineReader* lines_;
  std::span<const ColumnSpec> columns_;
  std::vector<ColumnMatch> matches_;
};

/// Streams a delimited file.
class CsvRows : public Rows {
 public:
  /// The layout tells the header from any titles. A table without one gets the layout's names.
  CsvRows(LineReader& lines, const CsvLayout& layout);

  bool has_header() const { return reader_.has_header(); }
  const std::vector<std::string>& header() const override { return header_; }
  bool next() override;
  std::size_t line() const override { return reader_.line(); }
  std::string_view field(std::size_t position) const override { return reader_.field(position); }
  char delimiter() const override { return reader_.delimiter(); }

 private:
  CsvReader reader_;
  std::vector<std::string> header_;
};

/// Keeps the rows of a format in which any row may bring a new column.
class StoredRows : public Rows {
 public:
  using Rows::Rows;

  void begin_row(std::size_t line) { rows_.push_back({line, cells_.size()}); }
  /// Sets a cell of the last row. The later of two values counts.
  void set(std::string_view column, std::string_view text);
  /// Sets what a column holds in the rows that do not say.
  void set_default(std::string_view column, std::string_view text);
  /// Does nothing if there is no such column.
  void rename(std::string_view column, std::string name);
  bool has_column(std::string_view column) const { return position_.contains(std::string(column)); }
  std::size_t size() const { return rows_.size(); }

  const std::vector<std::string>& header() const override { return header_; }
  bool next() override { return ++given_ <= rows_.size(); }
  std::size_t line() const override { return rows_[given_ - 1].line; }
  std::string_view field(std::size_t position) const override;

 private:
  struct Row {
    std::size_t line = 0, first_cell = 0;
  };
  struct Cell {
    std::size_t position = 0, begin = 0, size = 0;
  };

  std::size_t position_of(std::string_view column);

  std::vector<std::string> header_, defaults_;
  std::unordered_map<std::string, std::size_t> position_;
  std::vector<Row> rows_;
  std::vector<Cell> cells_;
  std::string text_;
  std::size_t given_ = 0;
};

/// What a cell says in any of the usual words for yes and no; nothing if it is none of them.
std::optional<bool> parse_truth(std::string_view text);

}  // namespace ksp
