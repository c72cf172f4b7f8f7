#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "describe/answer.hpp"
#include "graph/graph.hpp"
#include "routing/options.hpp"

/// Answers as text. docs/commands.md describes each format.
namespace ksp {

enum class Format : std::uint8_t { table, json, geojson, gpx, csv, html, dot };

std::string_view name_of(Format format);
/// Every format's name, with bars between.
std::string format_names();
/// Throws UsageError.
Format parse_format(std::string_view name);
/// The format that a file's ending stands for, if any.
std::optional<Format> format_of_file(const std::filesystem::path& path);

/// A column of a batch's input that its output repeats.
struct CarriedColumn {
  std::string name;
  bool is_number = false;
};

struct OutputSettings {
  Format format = Format::json;
  /// GPX is nothing but geometry, and ignores this.
  bool geometry = true;
  /// The nodes, and the ways or arcs.
  bool ids = true;
  /// EditReport::unmatched_speeds, when speeds were given.
  std::optional<std::size_t> unmatched_speeds;
  /// The limits in force, for the table to name.
  std::optional<double> max_stretch, max_overlap;
  /// For JSON and GeoJSON of one answer.
  std::vector<std::string> warnings;
  /// As in Options.
  bool attributes = false, links = false;
  /// For JSON, GeoJSON and CSV of a batch, whose every row has a cell for each.
  std::vector<CarriedColumn> carried;
  /// For the same: the names of further numbers that a row gives each of its routes.
  std::vector<std::string> route_columns;
  /// Each route's turn-by-turn directions, in the table, JSON and GeoJSON.
  bool directions = false;
  /// For the map page to say so.
  bool choice_set = false;
  /// Whether routes say when they depart and arrive, for CSV to have those columns.
  bool times = false;
};

/// Settings that report on the query's options, with geometry and ids.
OutputSettings output_settings(Format format, const Options& options, const Graph& graph);

/// Takes text piece by piece. May throw to stop the writing.
using Sink = std::function<void(std::string_view text)>;

/// Throws UsageError when the format needs coordinates and the graph has none.
void check_format(const Graph& graph, Format format);

/// Writes a whole document, ending in a line break, in pieces of bounded size. The answer may have any
/// status; one that is not ok needs only its message. Throws as check_format() does.
void write_answer(const Graph& graph, const Answer& answer, const OutputSettings& settings, const Sink& sink);
/// The same, as one string.
std::string format_answer(const Graph& graph, const Answer& answer, const OutputSettings& settings = {});

}  // namespace ksp
