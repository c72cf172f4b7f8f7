// Matched traces as JSON, shaped as a batch's answers, and as GeoJSON.

#include <algorithm>

#include "describe/details.hpp"
#include "output/json_lines.hpp"
#include "output/matches.hpp"
#include "text/json_writer.hpp"

namespace ksp {
namespace {

class MatchJson {
 public:
  MatchJson(OutputBuffer& buffer, const MatchedTrace& trace)
      : buffer_(buffer), graph_(buffer.graph), trace_(trace), match_(trace.match), json_(buffer.text) {}

  void document(bool with_fixes) {
    json_.begin_object();
    outcome_members();
    json_.key("ended").text(name_of(Ended::exhausted));
    json_.key("search_ms").rounded(match_.search_ms, 4);
    if (!match_.pieces.empty()) {
      json_.key("metric").text(name_of(match_.pieces.front().answer.metric));
      json_.key("accuracy_m").rounded(match_.accuracy_m, 1);
      if (match_.times_ignored) json_.key("times_ignored").boolean(true);
      end("from", match_.pieces.front().answer.places.front());
      end("to", match_.pieces.back().answer.places.back());
    }
    json_.key("routes").begin_array();
    for (std::size_t i = 0; i < match_.pieces.size(); ++i) {
      json_.begin_object();
      piece_members(i);
      const MatchedPiece& piece = match_.pieces[i];
      if (buffer_.settings.geometry)
        write_json_points(json_.key("geometry"), buffer_, piece.answer, piece.route());
      json_.end_object();
      buffer_.spill();
    }
    json_.end_array().key("splits").begin_array();
    for (std::size_t i = 1; i < match_.pieces.size(); ++i) split(match_.pieces[i - 1], match_.pieces[i]);
    json_.end_array();
    if (with_fixes) {
      json_.key("fixes").begin_array();
      for (const MatchedFix& fix : match_.fixes) {
        json_.begin_object();
        fix_members(fix, "status");
        json_.end_object();
        buffer_.spill();
      }
      json_.end_array();
    }
    json_.end_object();
  }

  /// A position past the last piece gives a feature that only says how the trace ended.
  void piece_feature(std::size_t position) {
    const bool has_piece = position < match_.pieces.size();
    begin_feature();
    if (has_piece) piece_members(position);
    json_.end_object().key("geometry");
    if (has_piece && buffer_.settings.geometry) {
      const MatchedPiece& piece = match_.pieces[position];
      write_geojson_line(json_, buffer_, piece.answer, piece.route());
    } else {
      json_.null();
    }
    json_.end_object();
  }

  void fix_feature(std::size_t position) {
    const MatchedFix& fix = match_.fixes[position];
    begin_feature();
    json_.key("fix").integer(position);
    fix_members(fix, "fix_status");
    json_.end_object().key("geometry").begin_object().key("type").text("Point").key("coordinates");
    json_.location(fixed(fix.status == FixStatus::matched ? fix.position.point : fix.recorded));
    json_.end_object().end_object();
  }

 private:
  void outcome_members() {
    json_.key("id").text(trace_.id).key("status").text(codes(match_.status).name);
    if (match_.status != Status::ok) json_.key("message").text(match_.message);
  }

  void begin_feature() {
    json_.begin_object().key("type").text("Feature").key("properties").begin_object();
    outcome_members();
  }

  void point_members(std::string_view lat, std::string_view lon, LatLon point) {
    const FixedPoint stored = fixed(point);
    json_.key(lat).degrees(stored.lat).key(lon).degrees(stored.lon);
  }

  void end(std::string_view key, const Place& place) {
    json_.key(key).begin_object();
    point_members("lat", "lon", *place.point);
    json_.key("snap_m").rounded(place.snap_m, 2);
    if (place.at_junction()) buffer_.append_node(json_.key("node").value(), place.node);
    json_.end_object();
  }

  void piece_members(std::size_t position) {
    const MatchedPiece& piece = match_.pieces[position];
    const Route& route = piece.route();
    json_.key("rank").integer(position + 1);
    json_.key("cost").decimal(route.cost, piece.answer.weights->decimals());
    json_.key("duration_s").seconds(route.duration).key("distance_m").metres(route.length);
    json_.key("confidence").rounded(piece.confidence, 3);
    json_.key("first_fix").integer(piece.fixes.front()).key("last_fix").integer(piece.fixes.back());
    if (piece.split) json_.key("split").text(name_of(*piece.split));
    json_.key("summary").text(summary(graph_, route));
    if (!buffer_.settings.ids) return;
    buffer_.append_nodes(json_.key("nodes").value(), piece.answer, route);
    buffer_.append_roads(json_.key(buffer_.roads_name()).value(), piece.answer, route);
  }

  void split(const MatchedPiece& before, const MatchedPiece& after) {
    json_.begin_object().key("after_fix").integer(before.fixes.back());
    json_.key("before_fix").integer(after.fixes.front()).key("cause").text(name_of(*after.split));
    point_members("lat", "lon", *before.answer.places.back().point);
    json_.end_object();
  }

  void fix_members(const MatchedFix& fix, std::string_view status_key) {
    point_members("lat", "lon", fix.recorded);
    json_.key(status_key).text(name_of(fix.status));
    if (fix.status != FixStatus::matched) return;
    json_.key("rank").integer(fix.piece + 1);
    point_members("road_lat", "road_lon", fix.position.point);
    json_.key("snap_m").rounded(fix.snap_m, 2).key("way").integer(way_of_fix(graph_, match_, fix));
  }

  OutputBuffer& buffer_;
  const Graph& graph_;
  const MatchedTrace& trace_;
  const Match& match_;
  JsonWriter json_;
};

}  // namespace

void write_match_json(OutputBuffer& buffer, const MatchedTrace& trace, FixDetail fixes) {
  MatchJson(buffer, trace).document(fixes != FixDetail::left_out);
  buffer.text += '\n';
}

void write_match_features(OutputBuffer& buffer, const MatchedTrace& trace, FixDetail fixes) {
  const bool by_fix = fixes == FixDetail::rows && !trace.match.fixes.empty();
  const std::size_t count = by_fix ? trace.match.fixes.size() : trace.match.pieces.size();
  // Every trace has a feature, so all but the very first follow a comma.
  for (std::size_t i = 0; i < std::max<std::size_t>(count, 1); ++i) {
    buffer.text += i == 0 && trace.number == 0 ? "\n" : ",\n";
    if (by_fix) {
      MatchJson(buffer, trace).fix_feature(i);
    } else {
      MatchJson(buffer, trace).piece_feature(i);
    }
    buffer.spill();
  }
}

}  // namespace ksp
