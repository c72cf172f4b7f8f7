#pragma once

#include <string>
#include <string_view>

#include "engine/route_request.hpp"
#include "text/json_writer.hpp"

namespace ksp::server {

/// A vehicle whose name a request may give in place of a profile.
struct NamedVehicle {
  std::string name;
  /// That of the graph that it drives on.
  std::string profile;
  RouteRequest options;
};

/// From NAME=PROFILE,OPTION=VALUE,... Throws UsageError.
NamedVehicle parse_vehicle(std::string_view text);
void write_vehicle(JsonWriter& json, const NamedVehicle& vehicle);

}  // namespace ksp::server
