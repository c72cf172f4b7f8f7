#include "server/http.hpp"

#include "base/error.hpp"
#include "server/osrm/query.hpp"
#include "text/json_writer.hpp"

namespace ksp::server {
namespace {

std::string_view outcome_of(const Refusal& refusal) {
  const std::string_view code = refusal.code();
  if (code == "TooBusy") return "busy";
  if (code == "TooBig") return "too_big";
  if (code == "NoSegment") return codes(Status::off_network).name;
  if (code == "NoRoute" || code == "NoMatch") return codes(Status::no_route).name;
  return codes(refusal.status() < 500 ? Status::invalid : Status::failure).name;
}

}  // namespace

Response refuse(std::string_view target, const Refusal& refusal) {
  Response response{.status = refusal.status(), .outcome = outcome_of(refusal)};
  JsonWriter json(response.body);
  json.begin_object();
  if (osrm::is_osrm_target(target)) {
    json.key("code").text(refusal.code()).key("message").text(refusal.what());
  } else {
    json.key("status").text(codes(refusal.status() < 500 ? Status::invalid : Status::failure).name);
    json.key("message").text(refusal.what()).key("routes").begin_array().end_array();
  }
  json.end_object();
  response.body += '\n';
  return response;
}

}  // namespace ksp::server
