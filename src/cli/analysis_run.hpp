#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "analysis/analysis.hpp"
#include "cli/command_line.hpp"
#include "cli/destination.hpp"

/// What ksp-flows and ksp-vital share: their flags, the run over the demand, and their files.
namespace ksp::tool {

/// The help of their DEMAND argument.
inline constexpr const char* kDemandHelp =
    "A table of pairs with their demand, a matrix, or a TNTP trips file; - for standard input";

/// The flags of the demand table and of the routes.
void add_analysis_flags(CommandLine& line);
/// --format, -o, --top and --unrouted.
void add_report_flags(CommandLine& line);

/// The outputs of one run. A file takes its name only once the run is over.
class AnalysisRun {
 public:
  using AppendRows = std::function<void(std::string& out, const PairResult& result)>;

  /// Throws Error at once for an output that cannot be written.
  AnalysisRun(const CommandLine& line, const Graph& graph,
              const std::vector<std::filesystem::path>& more_inputs = {});

  /// If `flag` names a file, writes a CSV table with rows for each pair to it.
  void add_pair_table(const std::string& flag, std::string_view header, AppendRows append);
  /// Runs over DEMAND, with progress and warnings, and with the `on_pair` and `reads_routes` of these
  /// settings. Without `every_pair`, neither that nor the tables hear of any pair.
  RoadReport analyse(const Analysis& analysis, const RunSettings& watching = {}, bool every_pair = true);
  /// The postscript follows a table, and no other format.
  void write(RoadReport report, std::string_view postscript = {});
  std::size_t table_rows() const { return table_rows_; }

 private:
  struct PairTable {
    PairTable(const std::string& name, std::string_view header, AppendRows append_rows)
        : destination(name), text(header), append(std::move(append_rows)) {}

    Destination destination;
    std::string text;
    AppendRows append;
  };

  /// Refuses a name that an input or another output has.
  std::string unused_name(const std::string& flag, const std::string& name);

  const CommandLine& line_;
  const Graph& graph_;
  Format format_;
  std::size_t table_rows_;
  std::vector<std::filesystem::path> inputs_, outputs_;
  Destination destination_;
  std::list<PairTable> pair_tables_;
};

}  // namespace ksp::tool
