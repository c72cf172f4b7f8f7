#include "server/places.hpp"

#include <fmt/core.h>

#include <array>
#include <map>

#include "places/place_words.hpp"
#include "server/url.hpp"
#include "text/choices.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp::server {
namespace {

constexpr std::array<std::string_view, 3> kPlacesParameters{"q", "profile", "limit"};

std::map<std::string, std::string> places_parameters(const Request& request) {
  std::map<std::string, std::string> given;
  for (const auto& [name, value] : parse_query(split_target(request.target).query)) {
    if (std::ranges::count(kPlacesParameters, name) == 0) throw unknown_parameter(name, kPlacesParameters);
    if (!given.emplace(name, value).second) throw UsageError(fmt::format("{} is given twice", name));
  }
  if (!given.contains("q")) throw UsageError("give the name to look for, as q=TEXT");
  return given;
}

std::size_t places_limit(const std::string& text) {
  if (const auto limit = from_all_chars<std::size_t>(text)) return *limit;
  throw UsageError(
      fmt::format("limit must be from 1 to {}, not {}", limits::kSuggestedPlaces, excerpt(text)));
}

}  // namespace

Response answer_places(const Request& request, const Context& context) {
  const auto given = places_parameters(request);
  const std::size_t limit = given.contains("limit") ? places_limit(given.at("limit")) : kUsualSuggestions;
  const ServedGraph& served = given.contains("profile") ? context.answer_with(given.at("profile"))
                                                        : context.answer_with(std::nullopt);
  served.expect_names(context.allowance);

  Response response;
  JsonWriter json(response.body);
  json.begin_object().key("places").begin_array();
  for (const NamedPlace& place : served.engine.gazetteer().suggest(given.at("q"), limit))
    write_named_place(json, place);
  json.end_array().end_object();
  response.body += '\n';
  return response;
}

}  // namespace ksp::server
