#include "server/catalogue.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "describe/directions/junction.hpp"
#include "server/http.hpp"
#include "text/choices.hpp"
#include "text/strings.hpp"

namespace ksp::server {

ServedGraph::ServedGraph(std::string profile_name, const Graph& served)
    : profile(std::move(profile_name)),
      engine(served, Customising::in_background),
      tiles(graph),
      view(graph.has_coordinates() && graph.edge_count() > 0 ? std::optional(home_view(graph))
                                                             : std::nullopt),
      keeps_left(graph.has_ways() && directions::roundabouts_run_clockwise(graph)) {}

Planner ServedGraph::planner(const RouteRequest& request, TimeAllowance& allowance) const {
  const auto throw_if_overrun = [&] {
    allowance.check();
    return false;
  };
  return engine.planner(request, [&] { allowance.expect_long_work(); }, throw_if_overrun);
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
}

void Catalogue::replace(const std::string& profile, Graph graph) {
  // After the swap this holds the old one, which is freed outside the lock.
  auto replacement = std::make_shared<const ServedGraph>(profile, std::move(graph));
  const std::lock_guard lock(mutex_);
  for (auto& served : graphs_) {
    if (served->profile == profile) served.swap(replacement);
  }
}

void Catalogue::add(const std::string& file, Graph graph) {
  std::string profile = profile_served_as(file, graph);
  for (const ServedGraph& served : graphs()) {
    if (served.profile == profile) {
      throw UsageError(
          fmt::format("{}: a second graph for the profile {}; a server takes one for each", file, profile));
    }
  }
  auto added = std::make_shared<const ServedGraph>(std::move(profile), std::move(graph));
  const std::lock_guard lock(mutex_);
  graphs_.push_back(std::move(added));
}

const ServedGraph& Catalogue::find(std::string_view profile) const {
  std::vector<std::string_view> profiles(graphs_.size());
  std::ranges::transform(graphs(), profiles.begin(),
                         [](const ServedGraph& served) -> std::string_view { return served.profile; });
  if (const auto found = find_choice(profile, profiles)) return *graphs_[*found];
  std::string names;
  for (const ServedGraph& served : graphs()) names.append(names.empty() ? "" : ", ").append(served.profile);
  throw UsageError(fmt::format("no graph for the profile {}; this server has {}{}", excerpt(profile), names,
                               did_you_mean(profile, profiles)));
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
