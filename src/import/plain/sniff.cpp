// Telling a file's format by its contents.

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "import/plain/formats.hpp"
#include "import/plain/link_table.hpp"
#include "text/geojson_rows.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

/// The format that a line gives away; nothing for a title or a comment.
std::optional<PlainFormat> format_shown_by(std::string_view line, const LineReader& lines,
                                           const CsvLayout& layout) {
  std::vector<std::string_view> words;
  split_words(line, words);
  if (words.empty()) return std::nullopt;
  const auto first = lower_case(words[0]);
  const auto numbers =
      std::ranges::count_if(words, [](auto word) { return parse_numeral(word).has_value(); });
  if (first == "p" && words.size() >= 3) {
    if (lower_case(words[1]) == "aux") {
      lines.fail("this DIMACS file holds coordinates or queries; import the .gr file, which holds the arcs");
    }
    if (numbers > 0 || lower_case(words[1]) == "sp") return PlainFormat::dimacs;
  }
  if (first.find("%matrixmarket") != std::string::npos) return PlainFormat::matrix_market;
  if (first == "<number" || first == "<first" || first == "<end") return PlainFormat::tntp;
  if (words.size() == 2 && numbers == 2) return PlainFormat::counted_list;
  if (first == "c" || first == "~") return std::nullopt;
  if (first == "a" && words.size() == 4 && numbers == 3 && line.find(',') == std::string_view::npos) {
    lines.fail("an arc comes before the DIMACS header, \"p sp NODES ARCS\"");
  }
  if (first[0] == '#' || first[0] == '%') return std::nullopt;
  if (numbers == std::ssize(words) && numbers >= 3) return PlainFormat::edge_list;
  if (CsvReader::is_header(line, layout)) return PlainFormat::edge_list;
  return std::nullopt;
}

/// Leaves the reader before the header of a counted format, or else at the start.
PlainFormat sniff_plain_format(LineReader& lines, const CsvLayout& layout) {
  std::optional<PlainFormat> format;
  bool snap = false;
  lines.hold();
  while (!format && !lines.held_enough()) {
    const auto line = lines.next();
    if (!line) break;
    snap |= line->starts_with('#') && lower_case(*line).find("fromnodeid") != std::string::npos;
    format = format_shown_by(*line, lines, layout);
  }
  const auto header = lines.line();
  lines.rewind();
  if (snap && format == PlainFormat::counted_list) return PlainFormat::snap;
  if (!format || format == PlainFormat::edge_list) return PlainFormat::edge_list;
  while (lines.line() + 1 < header) lines.next();
  return *format;
}

PlainImport read_edge_list(LineReader& lines, const PlainOptions& options) {
  CsvLayout layout = link_table_layout(options.columns);
  if (!options.columns.empty()) {
    layout.headerless.clear();
    layout.needs.push_back({kLinkSource, kLinkTarget});
  }
  std::optional<CsvRows> rows;
  try {
    rows.emplace(lines, layout);
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("{}{}", error.what(), lines.line() > 0 ? "; --column ROLE=NAME names a column" : ""));
  }
  PlainImport result = read_link_table(*rows, layout, {.uses = Uses(options.profile)}, options);
  if (!rows->has_header()) {
    result.notes.insert(result.notes.begin(),
                        "the file has no header, so its columns were read as source, target, cost");
  }
  return result;
}

PlainImport read_geojson_lines(LineReader& lines, const PlainOptions& options) {
  FeatureRows features = read_geojson_rows(lines, FeatureKind::lines);
  const LinkContext context{.source = LinkSource::geojson,
                            .uses = Uses(options.profile),
                            .units = {.coordinates = coordinates_of_crs(features.crs)}};
  const CsvLayout layout = link_table_layout(options.columns);
  PlainImport result = read_link_table(features.rows, layout, context, options);
  if (features.left_out > 0) {
    result.notes.push_back(fmt::format("{} features are not lines, and were left out", features.left_out));
  }
  return result;
}

/// GeoJSON or GraphML.
std::optional<PlainFormat> document_format(ByteSource& source) {
  const char mark = first_mark(source);
  if (mark == '{') return PlainFormat::geojson;
  if (mark != '<') return std::nullopt;
  constexpr std::size_t kLookedAt = 8192;
  std::string head(source.peek(kLookedAt).substr(0, kLookedAt));
  std::erase(head, '\0');  // of UTF-16
  if (head.find("<graphml") != std::string::npos) return PlainFormat::graphml;
  return std::nullopt;
}

LineReader lines_of(std::unique_ptr<ByteSource> source, std::optional<PlainFormat>& format) {
  source = unpacked(std::move(source));
  format = document_format(*source);
  return LineReader(std::move(source), format ? limits::kNetworkDocumentBytes : limits::kLineBytes);
}

}  // namespace

PlainFile::PlainFile(std::unique_ptr<ByteSource> source) : lines(lines_of(std::move(source), format)) {}

void refuse_profile(const LineReader& lines, Profile profile) {
  throw UsageError(
      fmt::format("{}: a plain graph has its own costs; the {} profile is for OSM data, and for links "
                  "with allowed_uses",
                  lines.name(), name_of(profile)));
}

PlainImport read_plain_arcs(PlainFile& file, const PlainOptions& options) {
  LineReader& lines = file.lines;
  if (file.format == PlainFormat::geojson) return read_geojson_lines(lines, options);
  if (file.format == PlainFormat::graphml) return read_graphml(lines, options);
  const PlainFormat format = sniff_plain_format(lines, link_table_layout(options.columns));
  file.format = format;
  if (format == PlainFormat::edge_list) return read_edge_list(lines, options);

  if (options.profile != Profile::car) refuse_profile(lines, options.profile);
  if (!options.columns.empty()) {
    throw UsageError(
        fmt::format("{}: only CSV, GMNS, GeoJSON and GraphML have columns to name", lines.name()));
  }
  switch (format) {
    case PlainFormat::dimacs:
      return read_dimacs(lines);
    case PlainFormat::tntp:
      return read_tntp(lines);
    case PlainFormat::matrix_market:
      return read_matrix_market(lines);
    case PlainFormat::snap:
      return read_snap(lines);
    default:
      return read_counted_list(lines);
  }
}

}  // namespace ksp
