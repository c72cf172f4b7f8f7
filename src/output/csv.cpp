#include "describe/blocked.hpp"
#include "describe/details.hpp"
#include "describe/passed_rules.hpp"
#include "output/model_fields.hpp"
#include "output/output_buffer.hpp"
#include "text/escape.hpp"
#include "text/local_time.hpp"
#include "text/numbers.hpp"

namespace ksp {
namespace {

bool csv_has_geometry(const OutputBuffer& buffer) {
  return buffer.settings.geometry && buffer.graph.has_coordinates();
}

void csv_head(OutputBuffer& buffer, const Answer* answer) {
  std::string& out = buffer.text;
  if (answer == nullptr) out += "id,";
  out +=
      "status,message,ended,approximate,search_ms,rank,cost,duration_s,distance_m,overlap,path_size,summary";
  if (buffer.settings.ids) (out += ",nodes,") += buffer.roads_name();
  if (csv_has_geometry(buffer)) out += ",geometry";
  out += ",from_snap_m,to_snap_m";
  for (const CarriedColumn& column : buffer.settings.carried) append_csv_text(out += ',', column.name);
  for (const std::string& name : buffer.settings.route_columns) (out += ',') += name;
  out += ",rules";
  ModelFields::append_csv_header(out, buffer.graph, buffer.settings);
  out += buffer.settings.times ? ",blocked_by,departs,arrives\n" : ",blocked_by\n";
}

/// The fields that all of an answer's rows share.
std::string csv_outcome(const Answer& answer, const BatchRow* row) {
  std::string out;
  if (row != nullptr) {
    append_csv_text(out, row->id);
    out += ',';
  }
  out += codes(answer.status).name;
  append_csv_text(out += ',', answer.message);
  (out += ',') += name_of(answer.ended);
  out += answer.approximate ? ",true" : ",false";
  append_rounded(out += ',', answer.search_ms, 4);
  return out;
}

/// The same in all of an answer's rows: how far its start and its destination were moved, and what it
/// carries.
std::string csv_ending(const Answer& answer, const BatchRow* row) {
  std::string out;
  if (answer.places.empty() || !answer.places.front().point) {
    out = ",,";
  } else {
    append_rounded(out += ',', answer.places.front().snap_m, 2);
    append_rounded(out += ',', answer.places.back().snap_m, 2);
  }
  if (row != nullptr) {
    for (const std::string& cell : row->carried) append_csv_text(out += ',', cell);
  }
  return out;
}

/// Quotes the JSON array that `append` adds. Only names need more than that.
template <class Append>
void csv_list(std::string& out, Append append) {
  const std::size_t start = (out += ",\"").size();
  append();
  if (out.find('"', start) == std::string::npos) {
    out += '"';
    return;
  }
  const std::string names = out.substr(start);
  out.resize(start - 1);
  append_csv_text(out, names);
}

void csv_geometry(OutputBuffer& buffer, const Answer& answer, const Route& route) {
  std::string& out = buffer.text;
  const auto parts = buffer.cut_line(answer, route);
  if (parts.empty()) {
    const std::size_t start = (out += ",\"LINESTRING ").size();
    buffer.append_points(answer, route, append_wkt_point);
    close_list(out, start, "()");
  } else if (parts.size() == 1) {
    append_wkt_line(out += ",\"LINESTRING ", parts.front());
  } else {
    out += ",\"MULTILINESTRING ";
    for (const auto& part : parts) append_wkt_line(out += &part == parts.data() ? '(' : ',', part);
    out += ')';
  }
  out += '"';
}

void csv_body(OutputBuffer& buffer, const Answer& answer, const BatchRow* row) {
  std::string& out = buffer.text;
  const std::string outcome = csv_outcome(answer, row);
  const std::string ending = csv_ending(answer, row);
  const ModelFields model(buffer.graph, buffer.settings, answer);
  std::string last = ",";
  append_csv_text(last, blocked_cell(answer));
  if (answer.routes.empty()) {
    out += outcome;
    out.append(7 + (buffer.settings.ids ? 2 : 0) + (csv_has_geometry(buffer) ? 1 : 0), ',');
    out += ending;
    out.append(buffer.settings.route_columns.size(), ',');
    out += ',';
    model.append_csv(out, nullptr);
    out += last;
    out += buffer.settings.times ? ",,\n" : "\n";
  }
  std::size_t rank = 0;
  for (const Route& route : answer.routes) {
    out += outcome;
    append_integer(out += ',', ++rank);
    append_decimal(out += ',', route.cost, answer.weights->decimals());
    out += ',';
    if (buffer.graph.has_two_metrics()) append_seconds(out, route.duration);
    out += ',';
    if (buffer.graph.has_lengths()) append_metres(out, route.length);
    append_share(out += ',', route.overlap);
    append_share(out += ',', route.path_size);
    append_csv_text(out += ',', buffer.summaries.of(route));
    if (buffer.settings.ids) {
      csv_list(out, [&] { buffer.append_nodes(out, answer, route); });
      csv_list(out, [&] { buffer.append_roads(out, answer, route); });
    }
    if (csv_has_geometry(buffer)) csv_geometry(buffer, answer, route);
    out += ending;
    if (!buffer.settings.route_columns.empty()) {
      for (const std::string& cell : row->route_cells[rank - 1]) (out += ',') += cell;
    }
    out += ',';
    append_csv_text(out, rules_as_text(passed_rules(buffer.graph, route)));
    model.append_csv(out, &route);
    out += last;
    for (const auto moment : {route.departs(), route.arrives()}) {
      if (buffer.settings.times) (out += ',') += second_text(moment);
    }
    out += '\n';
    buffer.spill();
  }
}

}  // namespace

const Writer kCsvWriter{.head = csv_head, .body = csv_body};

}  // namespace ksp
