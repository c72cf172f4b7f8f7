#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/geo.hpp"
#include "text/columns.hpp"
#include "text/lines.hpp"

namespace ksp {

namespace limits {
inline constexpr std::size_t kColumns = 16'384;
inline constexpr std::size_t kLineBreaksInRow = 100;
}  // namespace limits

/// What a kind of table holds. Columns are known by their positions in `columns`.
struct CsvLayout {
  std::vector<ColumnSpec> columns;
  /// A header has all the columns of one of these sets; the first such set is used.
  std::vector<std::vector<std::size_t>> needs;
  /// The columns in order of a table of numbers that has no header; empty if a header is required. A header
  /// that is not understood is refused, and never passed over.
  std::vector<std::size_t> headerless;
  /// Whether such a table may have further columns.
  bool headerless_extras = false;
  /// Whether a row is always one line, and whatever follows its last known column is a remark, in which
  /// quotes and delimiters mean nothing.
  bool remarks_end_rows = false;
};

/// Reads a table whose fields are separated by commas, semicolons, tabs, bars or blanks. It finds the header
/// below any titles, and passes over blank rows, comments and repeats of the header.
class CsvReader {
 public:
  /// Reads as far as the header, and throws InputError if there is none. Both must outlive the reader.
  CsvReader(LineReader& lines, const CsvLayout& layout);

  /// Whether this line would do as the header.
  static bool is_header(std::string_view line, const CsvLayout& layout);

  /// The cells of one line, as far as its quotes are sound.
  static std::vector<std::string> split(std::string_view line, char delimiter);

  const std::vector<std::string>& header() const { return header_; }
  char delimiter() const { return delimiter_; }
  /// Which of the layout's `needs` the header meets.
  std::size_t need_met() const { return need_met_; }
  bool has_header() const { return !header_.empty(); }
  bool has(std::size_t column) const { return matches_[column].field != kNoField; }
  /// One for each of the layout's columns.
  const std::vector<ColumnMatch>& matches() const { return matches_; }
  /// Adds a warning that names the header's further columns of concern, if it has any.
  void warn_of_unused(const Concern& concern, std::vector<std::string>& warnings) const;
  /// As the header spells it, or else as the layout does.
  std::string_view name_of(std::size_t column) const;

  /// Moves to the next row, sound or not; false at the end.
  bool next();
  /// The line on which the row begins.
  std::size_t line() const { return line_; }
  /// A cell, without its quotes and the blanks round it; empty if the row or the table lacks it.
  std::string_view operator[](std::size_t column) const { return field(matches_[column].field); }
  /// The same by position in the header.
  std::string_view field(std::size_t position) const {
    return position < fields_.size() ? fields_[position] : std::string_view();
  }
  /// How many cells the row has.
  std::size_t size() const { return fields_.size(); }

  // These throw InputError, naming the line, the column and the value. Reading may go on afterwards.

  /// Refuses a row with broken quotes or too many fields, whose cells cannot be trusted.
  void check_row() const;
  /// A cell that is not empty.
  std::string_view text(std::size_t column) const;
  std::int64_t whole(std::size_t column) const;
  /// Degrees in any usual form, of any size.
  LatLon point(std::size_t lat_column, std::size_t lon_column) const;
  /// `cause` follows the value: "is not a number".
  [[noreturn]] void fail(std::size_t column, std::string_view cause) const;
  [[noreturn]] void fail_row(std::string_view cause) const;

 private:
  enum class Quotes : std::uint8_t { sound, broken, past_limit };

  void find_header();
  bool try_wrapped_header(const std::string& line, char delimiter);
  /// Splits a line that ends inside quotes together with those after it, and leaves them held.
  Quotes join_lines(std::string_view line, char delimiter);
  bool try_header(std::string_view line, char delimiter);
  bool try_headerless(std::string_view line, char delimiter);
  void read_row(std::string_view line);
  bool is_filler() const;
  /// The fields up to the last known column.
  std::size_t known_width() const;

  LineReader& lines_;
  const CsvLayout& layout_;
  char delimiter_ = ',';
  std::vector<std::string> header_;
  std::vector<ColumnMatch> matches_;
  std::size_t need_met_ = 0;

  std::size_t line_ = 0;
  std::vector<std::string_view> fields_;
  /// What `fields_` points into when a row has quotes.
  std::string unquoted_, joined_;
  Quotes quotes_ = Quotes::sound;
};

}  // namespace ksp
