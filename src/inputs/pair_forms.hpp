#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "inputs/pairs.hpp"
#include "text/csv.hpp"
#include "text/lines.hpp"

/// The forms of table behind PairReader.
namespace ksp {

/// Gives every entry of a table. It sets an end's zone or its waypoint, but not both.
class PairForm {
 public:
  virtual ~PairForm() = default;
  virtual std::optional<Pair> next() = 0;

  bool has_demand = true, has_zones = true, has_ids = false;
  std::vector<std::string> warnings;
  /// In a table of nodes or points without demand: the first column that plays no part.
  std::string unused_column;
};

/// The columns of a long table. Each of the destination comes right after the start's.
enum PairColumn : std::uint8_t {
  kFromLat,
  kToLat,
  kFromLon,
  kToLon,
  kFromNode,
  kToNode,
  kFromAny,
  kToAny,
  kFromZone,
  kToZone,
  kPairId,
  kPairDemand,
  kFromLetter,
  kToLetter
};

/// How surely a line is the header of a table with a row for each pair.
enum class HeaderMatch : std::uint8_t { none, by_letters, sure };

/// Throws UsageError for an unknown role.
CsvLayout long_table_layout(const ByRole& names);
HeaderMatch match_long_table_header(std::string_view line, const CsvLayout& layout);
std::unique_ptr<PairForm> open_long_table(LineReader& lines, CsvLayout layout, const PairOptions& options);

/// The delimiter with which the two lines are the labels and the first row of a matrix, if there is one.
std::optional<char> matrix_delimiter(std::string_view labels, std::string_view first_row);
/// The next line has the labels.
std::unique_ptr<PairForm> open_matrix(LineReader& lines, char delimiter);

bool begins_tntp_trips(std::string_view line);
std::unique_ptr<PairForm> open_tntp_trips(LineReader& lines);

}  // namespace ksp
