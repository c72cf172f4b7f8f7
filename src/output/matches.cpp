#include "output/matches.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "describe/details.hpp"
#include "output/html.hpp"
#include "text/escape.hpp"
#include "text/json_writer.hpp"
#include "text/numbers.hpp"
#include "text/terminal.hpp"
#include "text/words.hpp"

namespace ksp {
namespace {

std::string match_csv_outcome(const MatchedTrace& trace) {
  std::string out;
  append_csv_text(out, trace.id);
  (out += ',') += codes(trace.match.status).name;
  append_csv_text(out += ',', trace.match.message);
  return out;
}

void append_csv_point(std::string& out, LatLon point) {
  append_degrees(out += ',', fixed(point).lat);
  append_degrees(out += ',', fixed(point).lon);
}

void append_piece_wkt(OutputBuffer& buffer, const MatchedPiece& piece) {
  std::string& out = buffer.text;
  const auto parts = buffer.cut_line(piece.answer, piece.route());
  out += parts.empty() ? ",\"LINESTRING " : ",\"MULTILINESTRING (";
  if (parts.empty()) append_wkt_line(out, buffer.line(piece.answer, piece.route()));
  for (const auto& part : parts) {
    append_wkt_line(out, part);
    out += &part == &parts.back() ? ')' : ',';
  }
  out += '"';
}

void match_csv_fixes(OutputBuffer& buffer, const MatchedTrace& trace) {
  std::string& out = buffer.text;
  const std::string outcome = match_csv_outcome(trace);
  const Match& match = trace.match;
  if (match.fixes.empty()) out += outcome + ",,,,,,,,,\n";
  for (std::size_t i = 0; i < match.fixes.size(); ++i) {
    const MatchedFix& fix = match.fixes[i];
    out += outcome;
    append_integer(out += ',', i);
    append_csv_point(out, fix.recorded);
    (out += ',') += name_of(fix.status);
    if (fix.status == FixStatus::matched) {
      append_integer(out += ',', fix.piece + 1);
      append_csv_point(out, fix.position.point);
      append_rounded(out += ',', fix.snap_m, 2);
      append_integer(out += ',', way_of_fix(buffer.graph, match, fix));
    } else {
      out += ",,,,,";
    }
    out += '\n';
    buffer.spill();
  }
}

void match_csv_pieces(OutputBuffer& buffer, const MatchedTrace& trace) {
  std::string& out = buffer.text;
  const OutputSettings& settings = buffer.settings;
  const std::string outcome = match_csv_outcome(trace);
  if (trace.match.pieces.empty()) {
    constexpr std::size_t kFigures = 9;
    out += outcome;
    out.append(kFigures + (settings.ids ? 2 : 0) + (settings.geometry ? 1 : 0), ',');
    out += '\n';
  }
  std::size_t rank = 0;
  for (const MatchedPiece& piece : trace.match.pieces) {
    const Route& route = piece.route();
    out += outcome;
    append_integer(out += ',', ++rank);
    append_decimal(out += ',', route.cost, piece.answer.weights->decimals());
    append_seconds(out += ',', route.duration);
    append_metres(out += ',', route.length);
    append_rounded(out += ',', piece.confidence, 3);
    out += fmt::format(",{},{},{},", piece.fixes.front(), piece.fixes.back(),
                       piece.split ? name_of(*piece.split) : "");
    append_csv_text(out, summary(buffer.graph, route));
    if (settings.ids) {
      buffer.append_nodes(out += ",\"", piece.answer, route);
      buffer.append_roads(out += "\",\"", piece.answer, route);
      out += '"';
    }
    if (settings.geometry) append_piece_wkt(buffer, piece);
    out += '\n';
    buffer.spill();
  }
}

void match_table_rows(OutputBuffer& buffer, const MatchedTrace& trace) {
  const Match& match = trace.match;
  std::string& out = buffer.text;
  out += fmt::format("{}Trace {}\n", trace.number > 0 ? "\n" : "", printable(trace.id));
  if (match.status != Status::ok) {
    append_wrapped(out, match.message);
    return;
  }
  const auto row = [&](const auto& piece, const auto& fixes, const auto& length, const auto& confidence,
                       std::string_view streets) {
    out += fmt::format("{:>5}  {:>11}  {:>8}  {:>10}  ", piece, fixes, length, confidence);
    append_wrapped(out, streets);
  };
  row("piece", "fixes", "length", "confidence", "main streets");
  for (std::size_t i = 0; i < match.pieces.size(); ++i) {
    const MatchedPiece& piece = match.pieces[i];
    if (piece.split) append_wrapped(out += "       ", split_words(match, i));
    row(i + 1, fmt::format("{}-{}", piece.fixes.front(), piece.fixes.back()),
        length_words(piece.route().length), fmt::format("{:.2f}", piece.confidence),
        summary(buffer.graph, piece.route()));
  }
  const auto count = [&](FixStatus status) {
    return std::ranges::count(match.fixes, status, &MatchedFix::status);
  };
  out += fmt::format("Fixes: {} matched, {} left out as outliers, {} off the network.\n",
                     count(FixStatus::matched), count(FixStatus::outlier), count(FixStatus::off_network));
}

/// A track for each trace, with a segment for each piece.
void match_gpx_track(OutputBuffer& buffer, const MatchedTrace& trace) {
  const Match& match = trace.match;
  std::string description = match.message;
  for (std::size_t i = 0; i < match.pieces.size(); ++i) {
    const MatchedPiece& piece = match.pieces[i];
    if (piece.split) description += fmt::format("; {}; ", split_words(match, i));
    description += fmt::format("{}, confidence {:.2f}", length_words(piece.route().length), piece.confidence);
  }
  std::string& out = buffer.text;
  append_xml_text(out += "<trk><name>", trace.id);
  append_xml_text(out += "</name><desc>", description);
  out += "</desc>";
  for (const MatchedPiece& piece : match.pieces) {
    out += "<trkseg>\n";
    for (const FixedPoint point : buffer.line(piece.answer, piece.route())) {
      append_degrees(out += "<trkpt lat=\"", point.lat);
      append_degrees(out += "\" lon=\"", point.lon);
      out += "\"/>\n";
    }
    out += "</trkseg>";
    buffer.spill();
  }
  out += "</trk>\n";
}

/// A picture for each piece.
void match_dot_pictures(OutputBuffer& buffer, const MatchedTrace& trace) {
  const Match& match = trace.match;
  const BatchRow row{.id = trace.id};
  if (match.pieces.empty()) kDotWriter.body(buffer, {.status = match.status, .message = match.message}, &row);
  for (const MatchedPiece& piece : match.pieces) kDotWriter.body(buffer, piece.answer, &row);
}

std::string matches_as_text(const Graph& graph, Format format, std::span<const MatchedTrace> traces,
                            bool ids) {
  std::string text;
  OutputBuffer buffer(graph, {.format = format, .ids = ids}, [&](std::string_view piece) { text += piece; });
  write_matched_traces(buffer, traces, FixDetail::listed);
  return text;
}

void write_matches_page(OutputBuffer& buffer, std::span<const MatchedTrace> traces) {
  std::vector<std::vector<FixedPoint>> lines;
  std::size_t fixes = 0;
  for (const MatchedTrace& trace : traces) {
    fixes += trace.match.fixes.size();
    for (const MatchedPiece& piece : trace.match.pieces)
      geometry(piece.answer, piece.route(), lines.emplace_back());
  }
  check_traces_on_page(traces.size(), fixes);
  buffer.text += saved_page(buffer.graph, lines, [&](JsonWriter& json) {
    json.key("traces").begin_array();
    for (const MatchedTrace& trace : traces)
      json.literal(matches_as_text(buffer.graph, Format::json, {&trace, 1}, false));
    json.end_array();
    for (const Format download : {Format::geojson, Format::gpx})
      json.key(name_of(download)).text(matches_as_text(buffer.graph, download, traces, buffer.settings.ids));
  });
}

}  // namespace

std::int64_t way_of_fix(const Graph& graph, const Match& match, const MatchedFix& fix) {
  return graph.labels.way_id[graph.way(match.arc_of(fix))];
}

void check_match_format(Format format, FixDetail fixes) {
  if (fixes == FixDetail::rows && format != Format::csv && format != Format::geojson)
    throw UsageError(fmt::format("per-fix is for csv and geojson, not {}", name_of(format)));
}

void check_traces_on_page(std::size_t traces, std::size_t fixes) {
  if (traces <= limits::kTracesOnPage && fixes <= limits::kFixesOnPage) return;
  throw UsageError(
      fmt::format("a map page holds up to {} traces and {} fixes; give fewer, or ask for GeoJSON",
                  limits::kTracesOnPage, limits::kFixesOnPage));
}

void write_matches_head(OutputBuffer& buffer, FixDetail fixes) {
  const OutputSettings& settings = buffer.settings;
  std::string& out = buffer.text;
  if (settings.format != Format::csv) {
    if (const auto head = writer_of(settings.format).head) head(buffer, nullptr);
  } else if (fixes == FixDetail::rows) {
    out += "id,status,message,fix,lat,lon,fix_status,rank,road_lat,road_lon,snap_m,way\n";
  } else {
    out += "id,status,message,rank,cost,duration_s,distance_m,confidence,first_fix,last_fix,split,summary";
    if (settings.ids) out += ",nodes,ways";
    out += settings.geometry ? ",geometry\n" : "\n";
  }
}

void write_match(OutputBuffer& buffer, const MatchedTrace& trace, FixDetail fixes) {
  switch (buffer.settings.format) {
    case Format::table:
      return match_table_rows(buffer, trace);
    case Format::json:
      return write_match_json(buffer, trace, fixes);
    case Format::geojson:
      return write_match_features(buffer, trace, fixes);
    case Format::gpx:
      return match_gpx_track(buffer, trace);
    case Format::csv:
      return fixes == FixDetail::rows ? match_csv_fixes(buffer, trace) : match_csv_pieces(buffer, trace);
    case Format::dot:
      return match_dot_pictures(buffer, trace);
    case Format::html:
      return write_matches_page(buffer, {&trace, 1});
  }
}

void write_matched_traces(OutputBuffer& buffer, std::span<const MatchedTrace> traces, FixDetail fixes) {
  const Format format = buffer.settings.format;
  check_match_format(format, fixes);
  if (format == Format::html) {
    write_matches_page(buffer, traces);
  } else {
    write_matches_head(buffer, fixes);
    for (const MatchedTrace& trace : traces) write_match(buffer, trace, fixes);
    buffer.text += writer_of(format).tail;
  }
  buffer.flush();
}

}  // namespace ksp
