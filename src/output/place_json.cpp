#include "output/place_json.hpp"

#include "describe/blocked.hpp"
#include "places/place_words.hpp"

namespace ksp {

void append_json_node(std::string& out, const Graph& graph, NodeId node) {
  if (graph.labels.node_id.empty()) {
    append_json_string(out, graph.labels.node_name[index(node)]);
  } else {
    append_integer(out, graph.labels.node_id[node]);
  }
}

void write_place_members(JsonWriter& json, const Graph& graph, const Place& place, const NameMatch* name) {
  if (place.point) {
    const FixedPoint point = fixed(*place.point);
    json.key("lat").degrees(point.lat);
    json.key("lon").degrees(point.lon);
    json.key("snap_m").rounded(place.snap_m, 2);
  }
  if (place.at_junction()) append_json_node(json.key("node").value(), graph, place.node);
  if (name != nullptr) write_name_members(json, *name);
  write_blocked_member(json, place);
}

}  // namespace ksp
