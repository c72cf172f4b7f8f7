#pragma once

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <string>

#include "server/endpoints.hpp"
#include "support/sketch.hpp"

namespace ksp::test {

/// A sketch behind the server's endpoints, without the sockets.
class Served {
 public:
  explicit Served(const Sketch& sketch, Profile profile = Profile::car) : town(sketch.import(profile)) {
    catalogue.add("town.ksp", town.graph());
  }

  server::Response respond(const server::Request& request) {
    server::TimeAllowance allowance;
    if (auto response = server::answer_at_once(request, {catalogue, limits})) return *response;
    return server::answer(request, {catalogue, limits, allowance});
  }

  nlohmann::json get(const std::string& target) {
    return nlohmann::json::parse(respond({.target = target}).body);
  }

  /// The target of a request to one of OSRM's services, with a coordinate for each letter.
  std::string osrm_target(std::string_view service, std::string_view letters,
                          std::string_view options = "") const {
    std::string points;
    for (const char letter : letters) {
      const LatLon point = town.point(letter);
      points += fmt::format("{}{:.7f},{:.7f}", points.empty() ? "" : ";", point.lon, point.lat);
    }
    return fmt::format("/{}/v1/{}/{}?{}", service, name_of(*town.graph().profile), points, options);
  }

  nlohmann::json osrm(std::string_view service, std::string_view letters, std::string_view options = "") {
    return get(osrm_target(service, letters, options));
  }

  Town town;
  server::Catalogue catalogue;
  server::Limits limits;
};

}  // namespace ksp::test
