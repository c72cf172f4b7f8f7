#include "engine/route_request.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <utility>

#include "base/error.hpp"
#include "text/bytes.hpp"
#include "text/choices.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

const OptionSpec& declared_option(std::string_view name) {
  if (const OptionSpec* spec = find_option(name)) return *spec;
  std::vector<std::string_view> names(option_specs().size());
  std::ranges::transform(option_specs(), names.begin(), &OptionSpec::name);
  throw UsageError(fmt::format("there is no option '{:.80}'{}", name, did_you_mean(name, names)));
}

void parse_option_file(const OptionSpec& spec, const OptionFile& file, Options& options,
                       std::vector<std::string>& warnings) {
  const std::string name = file.name.empty() ? spec.keyword() : file.name;
  try {
    spec.set(options, OptionValue(spec, name, file.contents, warnings));
  } catch (const InputError& error) {
    // What is wrong with a value, unlike a file, is the caller's mistake.
    if (file.name.empty()) throw UsageError(error.what());
    throw;
  }
}

}  // namespace

OptionFile read_option_file(const std::filesystem::path& path) {
  const auto source = file_bytes(path);
  OptionFile file{.name = source->name()};
  std::vector<char> piece(std::size_t{1} << 16U);
  while (const std::size_t size = source->read(piece)) {
    // The share that has been read tells a regular file's size at once.
    const double expected = static_cast<double>(file.contents.size() + size) / source->share().value_or(1);
    if (expected > limits::kOptionFileBytes) {
      source->fail(fmt::format("larger than the limit of {} bytes", limits::kOptionFileBytes));
    }
    file.contents.append(piece.data(), size);
  }
  return file;
}

RouteRequest::RouteRequest(Options options, std::vector<Waypoint> stops)
    : options_(std::move(options)), stops_(std::move(stops)) {
  assert(options_.edits.empty());
  set("metric", name_of(options_.metric));
  if (!options_.prefers_quiet_roads) set("no-quiet-roads", "true");
}

void RouteRequest::set(std::string_view name, std::string_view value) {
  const OptionSpec& spec = declared_option(name);
  if (spec.is_file()) return add_file(name, {.contents = std::string(value)});
  if (spec.kind != OptionKind::list) return apply(spec, name, value);
  for (const std::string_view item : split_at(value, ',')) {
    if (spec.by_position || !trimmed(item).empty()) apply(spec, name, trimmed(item));
  }
}

void RouteRequest::add_item(std::string_view name, std::string_view item) {
  const OptionSpec& spec = declared_option(name);
  if (spec.kind != OptionKind::list) throw UsageError(fmt::format("{} takes no list", name));
  apply(spec, name, item);
}

void RouteRequest::add_file(std::string_view name, OptionFile file) {
  const OptionSpec& spec = declared_option(name);
  if (!spec.is_file()) throw UsageError(fmt::format("{} takes no file", name));
  if (spec.changes_map) {
    map_settings_.push_back({&spec, std::move(file)});
  } else {
    parse_option_file(spec, file, options_, warnings_);
  }
}

void RouteRequest::default_to_vehicle(const RouteRequest& vehicle) {
  const Options& given = vehicle.options();
  Vehicle& own = options_.situation.vehicle;
  for (const Dimension dimension : kDimensions) {
    if (!own[dimension]) own[dimension] = given.situation.vehicle[dimension];
  }
  own.hazmat = own.hazmat || given.situation.vehicle.hazmat;
  if (given.edits.top_kmh && !options_.edits.top_kmh)
    set("top-speed", fmt::format("{}", *given.edits.top_kmh));
  set("avoid", avoid_list(given.edits.avoid));
}

void RouteRequest::apply(const OptionSpec& spec, std::string_view name, std::string_view value) {
  spec.set(options_, OptionValue(spec, std::string(name), value, warnings_));
  if (!spec.changes_map) return;
  if (!spec.is_repeatable()) {
    std::erase_if(map_settings_, [&](const MapSetting& earlier) { return earlier.spec == &spec; });
  }
  map_settings_.push_back({&spec, {.contents = std::string(value)}});
}

Options RouteRequest::options_with_files(std::vector<std::string>& warnings) const {
  Options options = options_;
  for (const auto& [spec, value] : map_settings_) {
    if (spec->is_file()) parse_option_file(*spec, value, options, warnings);
  }
  return options;
}

std::vector<RouteRequest::MapSetting> RouteRequest::map_key() const {
  std::vector<MapSetting> key = map_settings_;
  // The order of a list's items does not matter. That of files does, as a later row overrides an earlier.
  std::ranges::stable_sort(key, [](const MapSetting& a, const MapSetting& b) {
    if (a.spec != b.spec) return a.spec < b.spec;
    return !a.spec->is_file() && a.value < b.value;
  });
  return key;
}

bool RouteRequest::edits_map() const {
  const auto is_file = [](const MapSetting& setting) { return setting.spec->is_file(); };
  return !options_.edits.empty() || std::ranges::any_of(map_settings_, is_file);
}

}  // namespace ksp
