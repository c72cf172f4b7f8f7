// JSON and GeoJSON. They are written as text, since a tree of values would take many times the search.

#include "describe/blocked.hpp"
#include "describe/details.hpp"
#include "describe/directions/instructions.hpp"
#include "describe/passed_rules.hpp"
#include "output/explain.hpp"
#include "output/json_lines.hpp"
#include "output/model_fields.hpp"
#include "output/output_buffer.hpp"
#include "output/place_json.hpp"
#include "output/sign_json.hpp"
#include "places/place_words.hpp"
#include "text/json_writer.hpp"
#include "text/local_time.hpp"

namespace ksp {
namespace {

/// Writes the parts of one answer. The row is null outside a batch.
class AnswerJson {
 public:
  AnswerJson(OutputBuffer& buffer, const Answer& answer, const BatchRow* row, const ModelFields& model)
      : buffer_(buffer),
        graph_(buffer.graph),
        answer_(answer),
        row_(row),
        json_(buffer.text),
        model_(model) {}

  void document() {
    json_.begin_object();
    query_members();
    json_.key("routes").begin_array();
    for (std::size_t i = 0; i < answer_.routes.size(); ++i) {
      json_.begin_object();
      route_members(i);
      if (buffer_.settings.geometry && graph_.has_coordinates())
        write_json_points(json_.key("geometry"), buffer_, answer_, answer_.routes[i]);
      json_.end_object();
      buffer_.spill();
    }
    json_.end_array();
    explain_as_json(buffer_, json_, answer_);
    json_.end_object();
  }

  /// Leaves the list of features open.
  void begin_collection() {
    json_.begin_object().key("type").text("FeatureCollection");
    query_members();
    explain_as_json(buffer_, json_, answer_);
    json_.key("features").begin_array();
  }

  /// A position past the last route gives a feature that only says how the row ended.
  void feature(std::size_t position) {
    const bool has_route = position < answer_.routes.size();
    json_.begin_object().key("type").text("Feature");
    json_.key("properties").begin_object();
    if (row_ != nullptr) outcome_members();
    if (has_route) route_members(position);
    if (row_ != nullptr && !answer_.places.empty()) {
      json_.key("from_snap_m").rounded(answer_.places.front().snap_m, 2);
      json_.key("to_snap_m").rounded(answer_.places.back().snap_m, 2);
      if (const std::string blocked = blocked_cell(answer_); !blocked.empty())
        json_.key("blocked_by").text(blocked);
    }
    json_.end_object().key("geometry");
    if (has_route && buffer_.settings.geometry) {
      write_geojson_line(json_, buffer_, answer_, answer_.routes[position]);
    } else {
      json_.null();
    }
    json_.end_object();
  }

 private:
  void place(std::size_t waypoint) {
    write_place_members(json_.begin_object(), graph_, answer_.places[waypoint], answer_.name_at(waypoint));
    json_.end_object();
  }

  void outcome_members() {
    if (row_ != nullptr) json_.key("id").text(row_->id);
    json_.key("status").text(codes(answer_.status).name);
    if (answer_.status != Status::ok) json_.key("message").text(answer_.message);
    json_.key("ended").text(name_of(answer_.ended));
    if (answer_.approximate) json_.key("approximate").boolean(true);
    json_.key("search_ms").rounded(answer_.search_ms, 4);
    if (row_ != nullptr) carried_members();
  }

  void carried_members() {
    const auto& columns = buffer_.settings.carried;
    for (std::size_t i = 0; i < columns.size(); ++i) {
      json_.user_key(columns[i].name);
      columns[i].is_number ? json_.literal(row_->carried[i]) : json_.text(row_->carried[i]);
    }
  }

  /// Every member of an answer but its routes.
  void query_members() {
    outcome_members();
    const OutputSettings& settings = buffer_.settings;
    if (settings.unmatched_speeds) json_.key("unmatched_speeds").integer(*settings.unmatched_speeds);
    if (!settings.warnings.empty()) {
      json_.key("warnings").begin_array();
      for (const std::string& warning : settings.warnings) json_.text(warning);
      json_.end_array();
    }
    if (answer_.failed_point) json_.key("failed_point").integer(*answer_.failed_point);
    const auto& places = answer_.places;
    if (places.empty()) return;
    json_.key("settled").integer(answer_.settled);
    if (graph_.has_two_metrics()) json_.key("metric").text(name_of(answer_.metric));
    json_.key("algorithm").text(name_of(answer_.algorithm));
    json_.key("from");
    place(0);
    json_.key("to");
    place(places.size() - 1);
    if (places.size() <= 2) return;
    json_.key("via").begin_array();
    for (std::size_t i = 1; i + 1 < places.size(); ++i) place(i);
    json_.end_array();
  }

  template <class RouteOrLeg>
  void figure_members(const RouteOrLeg& part) {
    json_.key("cost").decimal(part.cost, answer_.weights->decimals());
    if (graph_.has_two_metrics()) json_.key("duration_s").seconds(part.duration);
    if (graph_.has_lengths()) json_.key("distance_m").metres(part.length);
  }

  void time_members(std::optional<Moment> departs, std::optional<Moment> arrives) {
    if (!departs || !arrives) return;
    json_.key("departs").text(second_text(departs)).key("arrives").text(second_text(arrives));
  }

  /// Absent when the route passes none.
  void rules_member(const Route& route) {
    const auto rules = passed_rules(buffer_.graph, route);
    if (rules.empty()) return;
    json_.key("rules").begin_array();
    for (const PassedRule& rule : rules) {
      json_.begin_object().key("type").text(name_of(rule.subject)).key("id").integer(rule.id);
      json_.key("street").text(rule.street).key("key").text(rule.key).key("value").text(rule.value);
      json_.key("kind").text(name_of(rule.note)).end_object();
    }
    json_.end_array();
  }

  void directions_member(const Route& route) {
    json_.key("directions").begin_array();
    if (!guide_) guide_.emplace(answer_);
    for (const auto& step : guide_->instructions(route)) {
      json_.begin_object().key("text").text(step.text).key("type").text(step.type);
      if (!step.modifier.empty()) json_.key("modifier").text(step.modifier);
      if (step.exit > 0) json_.key("exit").integer(step.exit);
      json_.key("name").text(step.name);
      if (!step.ref.empty()) json_.key("ref").text(step.ref);
      json_.key("mode").text(step.mode);
      json_.key("lat").degrees(step.point.lat).key("lon").degrees(step.point.lon);
      json_.key("distance_m").metres(step.length).key("duration_s").seconds(step.duration);
      write_signposts(json_, step.sign.destinations, step.sign.exits);
      write_lanes(json_, step.sign.lanes);
      json_.end_object();
    }
    json_.end_array();
  }

  /// Every member of a route but its geometry.
  void route_members(std::size_t position) {
    const Route& route = answer_.routes[position];
    json_.key("rank").integer(position + 1);
    figure_members(route);
    json_.key("overlap").share(route.overlap);
    json_.key("path_size").share(route.path_size);
    const auto& columns = buffer_.settings.route_columns;
    for (std::size_t i = 0; i < columns.size(); ++i)
      json_.key(columns[i]).literal(row_->route_cells[position][i]);
    json_.key("summary").text(buffer_.summaries.of(route));
    if (route.legs.size() > 1) {
      json_.key("legs").begin_array();
      for (const Leg& leg : route.legs) {
        json_.begin_object();
        figure_members(leg);
        json_.key("summary").text(summary(buffer_.graph, {&leg, 1}));
        time_members(leg.departs, leg.arrives());
        json_.end_object();
      }
      json_.end_array();
    }
    time_members(route.departs(), route.arrives());
    rules_member(route);
    model_.append_members(json_, route);
    if (buffer_.settings.directions) directions_member(route);
    if (buffer_.settings.ids) {
      buffer_.append_nodes(json_.key("nodes").value(), answer_, route);
      buffer_.append_roads(json_.key(buffer_.roads_name()).value(), answer_, route);
    }
  }

  OutputBuffer& buffer_;
  const Graph& graph_;
  const Answer& answer_;
  const BatchRow* row_;
  JsonWriter json_;
  const ModelFields& model_;
  std::optional<directions::Guide> guide_;
};

void json_body(OutputBuffer& buffer, const Answer& answer, const BatchRow* row) {
  AnswerJson(buffer, answer, row, {buffer.graph, buffer.settings, answer}).document();
  buffer.text += '\n';
}

void geojson_head(OutputBuffer& buffer, const Answer* answer) {
  if (answer != nullptr) {
    return AnswerJson(buffer, *answer, nullptr, {buffer.graph, buffer.settings, *answer}).begin_collection();
  }
  JsonWriter(buffer.text).begin_object().key("type").text("FeatureCollection").key("features").begin_array();
}

/// A feature a line. The rows of a batch are written on different threads, so their commas are put in here.
void geojson_body(OutputBuffer& buffer, const Answer& answer, const BatchRow* row) {
  // In a batch, a pair without routes still has its feature, so every row but the first follows a comma.
  const std::size_t features = row != nullptr && answer.routes.empty() ? 1 : answer.routes.size();
  const ModelFields model(buffer.graph, buffer.settings, answer);
  for (std::size_t i = 0; i < features; ++i) {
    const bool first = i == 0 && (row == nullptr || row->number == 0);
    buffer.text += first ? "\n" : ",\n";
    AnswerJson(buffer, answer, row, model).feature(i);
    buffer.spill();
  }
}

}  // namespace

const Writer kJsonWriter{.body = json_body};
const Writer kGeoJsonWriter{.head = geojson_head, .body = geojson_body, .tail = "\n]}\n"};

}  // namespace ksp
