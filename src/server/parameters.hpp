#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "server/catalogue.hpp"
#include "server/http.hpp"
#include "server/url.hpp"

/// The parameters of our own endpoints that route, whichever part of a request they come in.
namespace ksp::server {

/// One that an endpoint takes beside `profile` and the query options.
struct OwnParameter {
  std::string_view name;
  /// In JSON, a point may be [LAT, LON].
  bool is_point = false;
  /// In JSON, it may be an array.
  bool is_repeatable = false;
};

struct Parameters {
  /// Absent for the server's first graph.
  std::optional<std::string> profile;
  RouteRequest request;
  /// The endpoint's own, in order, with underscores in their names.
  std::vector<Parameter> own;

  std::vector<std::string> values(std::string_view name) const;
  /// The value of an own parameter that is not repeatable.
  std::optional<std::string> find(std::string_view name) const;
  /// The same for one that is true or false. Throws UsageError.
  bool truth(std::string_view name, bool otherwise) const;
  /// Those of `name` and of `name`_node. Throws UsageError.
  std::vector<Waypoint> points(std::string_view name) const;
  /// The same where there must be just one, which is the `role` of a trip.
  Waypoint one_point(std::string_view name, std::string_view role) const;
};

/// Reads the query string and, for a POST, the JSON or form in the body. Throws Refusal or Error.
Parameters read_parameters(const Request& request, std::span<const OwnParameter> own);

/// Call this first. Parsing cannot be interrupted, so it leaves a large body to the lanes for long work.
void expect_parsing(const Request& request, const Context& context);
/// The graph of that profile. It leaves the first reading of names to the same lanes, if a point is one.
const ServedGraph& graph_for(const std::optional<std::string>& profile, std::span<const Waypoint> points,
                             const Context& context);
std::string_view media_type(Format format);
/// Appends to the response's body, within the limits. Both must outlive it.
Sink body_sink(Response& response, const Context& context);

}  // namespace ksp::server
