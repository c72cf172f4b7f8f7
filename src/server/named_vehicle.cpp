#include "server/named_vehicle.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "server/url.hpp"
#include "text/strings.hpp"

namespace ksp::server {
namespace {

/// The sizes come first, in the order of Dimension.
constexpr std::array<std::string_view, 8> kVehicleOptions{"height",    "width",  "length",    "weight",
                                                          "axle-load", "hazmat", "top-speed", "avoid"};

bool fits_in_a_path(char letter) {
  return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '-' || letter == '_' ||
         letter == '.';
}

NamedVehicle read_vehicle(std::string_view text) {
  const auto parts = split_at(text, ',');
  const std::size_t equals = parts.empty() ? std::string_view::npos : parts[0].find('=');
  if (equals == std::string_view::npos) throw UsageError("it must be like van=car,height=2.6,top-speed=100");
  NamedVehicle vehicle{std::string(trimmed(parts[0].substr(0, equals))),
                       std::string(trimmed(parts[0].substr(equals + 1)))};
  if (vehicle.name.empty() || !std::ranges::all_of(vehicle.name, fits_in_a_path))
    throw UsageError("a name may have letters, digits, dashes, underscores and dots");

  bool in_avoid = false;
  for (std::size_t i = 1; i < parts.size(); ++i) {
    const std::size_t at = parts[i].find('=');
    const std::string_view name = trimmed(parts[i].substr(0, at));
    const OptionSpec* spec = find_option(name);
    // The list of kinds has commas of its own: avoid=toll,ferry.
    if (in_avoid && spec == nullptr && at == std::string_view::npos) {
      vehicle.options.set("avoid", name);
      continue;
    }
    if (spec == nullptr || std::ranges::count(kVehicleOptions, spec->name) == 0)
      throw UsageError(
          fmt::format("a vehicle takes {}, and not {}", fmt::join(kVehicleOptions, ", "), excerpt(name)));
    if (at == std::string_view::npos && spec->kind != OptionKind::flag)
      throw UsageError(fmt::format("{} needs a value", name));
    vehicle.options.set(name, at == std::string_view::npos ? "true" : trimmed(parts[i].substr(at + 1)));
    in_avoid = spec->name == "avoid";
  }
  return vehicle;
}

}  // namespace

NamedVehicle parse_vehicle(std::string_view text) {
  try {
    return read_vehicle(text);
  } catch (const UsageError& error) {
    throw UsageError(fmt::format("--vehicle {}: {}", excerpt(text), error.what()));
  }
}

void write_vehicle(JsonWriter& json, const NamedVehicle& vehicle) {
  const Options& options = vehicle.options.options();
  json.begin_object().key("name").text(vehicle.name).key("profile").text(vehicle.profile);
  for (const Dimension dimension : kDimensions) {
    const auto size = options.situation.vehicle[dimension];
    if (size) json.key(find_option(kVehicleOptions[index(dimension)])->keyword()).decimal(size->count(), 3);
  }
  if (options.situation.vehicle.hazmat) json.key("hazmat").boolean(true);
  if (options.edits.top_kmh) json.key("top_speed").rounded(*options.edits.top_kmh, 3);
  if (options.edits.avoid != 0) json.key("avoid").text(avoid_list(options.edits.avoid));
  json.end_object();
}

}  // namespace ksp::server
