#include "server/catalogue.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "server/http.hpp"
#include "text/choices.hpp"
#include "text/strings.hpp"

namespace ksp::server {

SharedMap::SharedMap(const Graph& graph)
    : engine(graph, Customising::in_background),
      tiles(engine.graph()),
      view(graph.has_coordinates() && graph.edge_count() > 0 ? std::optional(home_view(graph))
                                                             : std::nullopt) {}

Planner ServedGraph::planner(const RouteRequest& request, TimeAllowance& allowance) const {
  const auto before_long_work = [&] { allowance.expect_long_work(); };
  if (!vehicle) return engine.planner(request, before_long_work, allowance.throwing_interrupt());
  RouteRequest for_vehicle = request;
  for_vehicle.default_to_vehicle(vehicle->options);
  return engine.planner(for_vehicle, before_long_work, allowance.throwing_interrupt());
}

void ServedGraph::expect_names(const TimeAllowance& allowance) const {
  if (engine.gazetteer().has_names() && !engine.gazetteer().is_ready()) allowance.expect_long_work();
}

std::string profile_served_as(const std::string& file, const Graph& graph) {
  return graph.from_osm() ? std::string(name_of(*graph.profile))
                          : std::filesystem::path(file).stem().string();
}

Catalogue::Catalogue(const Catalogue& other) {
  const std::lock_guard lock(other.mutex_);
  graphs_ = other.graphs_;
  vehicles_ = other.vehicles_;
}

void Catalogue::replace(const std::string& profile, const Graph& graph) {
  const auto map = std::make_shared<const SharedMap>(graph);
  // After the swaps these hold the old ones, which are freed outside the lock.
  auto new_graphs = graphs_;
  auto new_vehicles = vehicles_;
  for (auto* list : {&new_graphs, &new_vehicles}) {
    for (auto& served : *list) {
      if (served->profile != profile) continue;
      if (served->vehicle) map->engine.keep_ready(served->vehicle->options);
      served = std::make_shared<const ServedGraph>(profile, map, served->vehicle);
    }
  }
  const std::lock_guard lock(mutex_);
  graphs_.swap(new_graphs);
  vehicles_.swap(new_vehicles);
}

void Catalogue::add(const std::string& file, const Graph& graph) {
  std::string profile = profile_served_as(file, graph);
  for (const ServedGraph& served : graphs()) {
    if (served.profile == profile) {
      throw UsageError(
          fmt::format("{}: a second graph for the profile {}; a server takes one for each", file, profile));
    }
  }
  auto added =
      std::make_shared<const ServedGraph>(std::move(profile), std::make_shared<const SharedMap>(graph));
  const std::lock_guard lock(mutex_);
  graphs_.push_back(std::move(added));
}

std::vector<std::string> Catalogue::add_vehicle(NamedVehicle vehicle) {
  const std::string name = vehicle.name;
  try {
    const auto is_named = [&](const auto& served) { return served->name() == name; };
    if (std::ranges::any_of(graphs_, is_named) || std::ranges::any_of(vehicles_, is_named))
      throw UsageError("that name is taken");
    const ServedGraph& served = find(vehicle.profile);
    if (served.vehicle)
      throw UsageError(fmt::format("{} is a vehicle, and not the profile of a graph", vehicle.profile));
    vehicle.profile = served.profile;
    std::vector<std::string> warnings = served.engine.keep_ready(vehicle.options);
    auto added = std::make_shared<const ServedGraph>(served.profile, served.map, std::move(vehicle));
    const std::lock_guard lock(mutex_);
    vehicles_.push_back(std::move(added));
    return warnings;
  } catch (const UsageError& error) {
    throw UsageError(fmt::format("--vehicle {}: {}", name, error.what()));
  }
}

const ServedGraph& Catalogue::find(std::string_view profile) const {
  for (const auto& served : vehicles_) {
    if (served->vehicle->name == profile) return *served;
  }
  std::vector<std::string_view> profiles(graphs_.size());
  std::ranges::transform(graphs(), profiles.begin(),
                         [](const ServedGraph& served) -> std::string_view { return served.profile; });
  if (const auto found = find_choice(profile, profiles)) return *graphs_[*found];
  std::string names;
  for (const ServedGraph& served : graphs()) names.append(names.empty() ? "" : ", ").append(served.profile);
  for (const NamedVehicle& vehicle : vehicles()) {
    names.append(", ").append(vehicle.name);
    profiles.emplace_back(vehicle.name);
  }
  throw UsageError(fmt::format("no graph for the profile {}; this server has {}{}", excerpt(profile), names,
                               did_you_mean(profile, profiles)));
}

const ServedGraph& Context::answer_with(std::optional<std::string_view> profile) const {
  answering = profile ? &catalogue.find(*profile) : &catalogue.graphs().front();
  return *answering;
}

void Context::check_answer(std::size_t bytes) const {
  if (bytes > limits.response_bytes) {
    throw too_big(
        fmt::format("the answer would pass the limit of {} bytes; ask for fewer routes or less detail",
                    limits.response_bytes));
  }
  allowance.check();
}

}  // namespace ksp::server
