#include <fmt/core.h>

#include "base/version.hpp"
#include "describe/blocked.hpp"
#include "describe/details.hpp"
#include "describe/passed_rules.hpp"
#include "output/model_fields.hpp"
#include "output/output_buffer.hpp"
#include "text/escape.hpp"
#include "text/numbers.hpp"
#include "text/words.hpp"

namespace ksp {
namespace {

void gpx_position(std::string& out, FixedPoint point) {
  // The schema's longitudes include -180 but not 180.
  constexpr std::int32_t kEastEdge = 1'800'000'000;
  append_degrees(out += " lat=\"", point.lat);
  append_degrees(out += "\" lon=\"", point.lon == kEastEdge ? -kEastEdge : point.lon);
  out += '"';
}

void gpx_element(std::string& out, std::string_view name, std::string_view text) {
  out += fmt::format("<{}>", name);
  append_xml_text(out, text);
  out += fmt::format("</{}>", name);
}

void gpx_head(OutputBuffer& buffer, const Answer* answer) {
  std::string& out = buffer.text;
  out += fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<gpx version=\"1.1\" creator=\"ksp {}\" xmlns=\"http://www.topografix.com/GPX/1/1\">\n<metadata>",
      version());
  if (answer != nullptr && answer->status != Status::ok) gpx_element(out, "desc", answer->message);
  if (buffer.graph.from_osm() || buffer.graph.derived_from_osm) {
    out += "<copyright author=\"OpenStreetMap contributors\">";
    gpx_element(out, "license", "https://www.openstreetmap.org/copyright");
    out += "</copyright>";
  }
  out += "</metadata>\n";
  if (answer == nullptr) return;
  for (std::size_t i = 0; i < answer->places.size(); ++i) {
    gpx_position(out += "<wpt", fixed(*answer->places[i].point));
    gpx_element(out += '>', "name", waypoint_words(i, answer->places.size()));
    out += "</wpt>\n";
  }
}

/// A track's comment: how far the start and the destination were moved to reach a road.
void gpx_snaps(std::string& out, const Answer& answer) {
  if (answer.places.empty()) return;
  std::string text = "from_snap_m=";
  append_rounded(text, answer.places.front().snap_m, 2);
  text += " to_snap_m=";
  append_rounded(text, answer.places.back().snap_m, 2);
  if (const std::string blocked = blocked_cell(answer); !blocked.empty()) text += " blocked_by=" + blocked;
  gpx_element(out, "cmt", text);
}

void gpx_body(OutputBuffer& buffer, const Answer& answer, const BatchRow* row) {
  std::string& out = buffer.text;
  const std::string pair = row != nullptr ? row->id + ": " : "";
  if (row != nullptr && answer.routes.empty()) {
    gpx_element(out += "<trk>", "name", pair + std::string(codes(answer.status).name));
    gpx_snaps(out, answer);
    gpx_element(out, "desc", answer.message);
    out += "</trk>\n";
  }
  const ModelFields model(buffer.graph, buffer.settings, answer);
  std::size_t rank = 0;
  for (const Route& route : answer.routes) {
    const std::string streets = summary(buffer.graph, route);
    std::string figures;
    if (buffer.graph.has_two_metrics()) {
      figures = duration_words(route.duration);
    } else {
      append_decimal(figures += "cost ", route.cost, answer.weights->decimals());
    }
    gpx_element(out += "<trk>", "name",
                fmt::format("{}Route {}{}{}", pair, ++rank, streets.empty() ? "" : " by ", streets));
    gpx_snaps(out, answer);
    const std::string rules = rules_as_text(passed_rules(buffer.graph, route));
    gpx_element(out, "desc",
                fmt::format("{}, {}{}{}", figures, length_words(route.length),
                            rules.empty() ? "" : "; passes ", rules));
    out += fmt::format("<number>{}</number>", rank);
    model.append_gpx(out, route);
    out += "<trkseg>\n";
    buffer.append_points(answer, route, [](std::string& to, FixedPoint point) {
      gpx_position(to += "<trkpt", point);
      to += "/>\n";
    });
    out += "</trkseg></trk>\n";
    buffer.spill();
  }
}

}  // namespace

const Writer kGpxWriter{.head = gpx_head, .body = gpx_body, .tail = "</gpx>\n"};

}  // namespace ksp
