#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "routing/router.hpp"
#include "text/columns.hpp"

namespace ksp {

/// One row of a batch, or one entry of a demand table.
struct Pair {
  /// From the id column; without one, the entry's number from 1, counting those that are left out.
  std::string id;
  Waypoint from, to;
  /// If not empty, why the row cannot be routed, with its line, column and value.
  std::string error;
  std::size_t line = 0;
  /// 1 in a table that has none.
  double demand = 1;
  /// Empty unless the table's ends are zones.
  std::string from_zone, to_zone;
  /// The cells of the columns in PairOptions::keep.
  std::vector<std::string> kept;
};

/// What the header says that the starts and destinations are.
enum class PairEnds : std::uint8_t { nodes_or_degrees, zones, any };

/// Positions in a table's header.
struct PairColumns {
  /// Latitude and longitude, or the one column that holds a node, a zone or a whole point.
  std::vector<std::size_t> from, to;
  std::optional<std::size_t> id, demand;
  PairEnds ends = PairEnds::any;
};

/// Finds the columns as PairReader does, for a table that is not text. Throws UsageError.
PairColumns find_pair_columns(const std::vector<std::string_view>& header);

class Zones;

struct PairOptions {
  /// Without them, a zone is the node with the same id.
  std::shared_ptr<const Zones> zones;
  /// The names of a long table's columns, where they are not the usual ones.
  ByRole columns;
  /// The names of further columns to hand on.
  std::vector<std::string> keep;
};

/// The entries of a demand table that were not handed out.
struct PairsLeftOut {
  std::size_t without_demand = 0;
  /// With both ends in one zone, at one node or at one point; and their demand.
  std::size_t within_zone = 0;
  double demand_within_zone = 0;
};

/// Streams a table of starts and destinations, with or without demand: a long table, a matrix with labels, or
/// TNTP's trips. Memory does not grow with the rows. For one thread at a time.
class PairReader {
 public:
  /// "-" is standard input. Reads as far as the header; throws InputError if none has the needed columns, and
  /// UsageError for an option that makes no sense.
  explicit PairReader(const std::filesystem::path& path, PairOptions options = {});
  /// Reads from memory, which must outlive the reader. `name` stands for the file in messages.
  PairReader(std::string_view text, std::string name, PairOptions options = {});
  ~PairReader();
  PairReader(PairReader&&) noexcept;
  PairReader& operator=(PairReader&&) noexcept;

  bool has_demand() const;
  bool has_zones() const;
  /// In a table without demand, a column that may have been meant as that; else empty.
  const std::string& unused_column() const;

  /// The next row, as soon as it has arrived. Throws InputError only when the file itself is unreadable.
  std::optional<Pair> next();
  /// How much of the file has been handed out, from 0 to 1; nothing for a pipe.
  std::optional<double> share() const;
  const PairsLeftOut& left_out() const;
  /// What had to be assumed of the rows so far, and what was left out, for the user.
  std::vector<std::string> warnings() const;

 private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace ksp
