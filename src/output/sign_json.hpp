#pragma once

#include "describe/directions/signs.hpp"
#include "text/json_writer.hpp"

/// A step's members for its signs, which are the same in ksp's JSON and in OSRM's. What is empty is left out.
namespace ksp {

inline void write_signposts(JsonWriter& json, std::string_view destinations, std::string_view exits) {
  if (!destinations.empty()) json.key("destinations").text(destinations);
  if (!exits.empty()) json.key("exits").text(exits);
}

inline void write_lanes(JsonWriter& json, const std::vector<directions::Lane>& lanes) {
  if (lanes.empty()) return;
  json.key("lanes").begin_array();
  for (const directions::Lane& lane : lanes) {
    json.begin_object().key("indications").begin_array();
    for (const std::string_view indication : lane.indications) json.text(indication);
    json.end_array().key("valid").boolean(lane.valid).end_object();
  }
  json.end_array();
}

}  // namespace ksp
