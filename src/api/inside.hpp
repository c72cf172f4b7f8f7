#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "engine/engine.hpp"
#include "ksp/v1.hpp"

/// What the public interface is made of. Here ksp::Name is the engine's type, and Name the public one.
namespace ksp::v1::detail {

struct Network {
  explicit Network(const ksp::Graph& graph) : engine(graph) {}
  const Engine engine;
  std::string import_summary;
};

/// An answer of the engine's, which keeps its graph open.
struct Found {
  std::shared_ptr<const Network> network;
  ksp::Answer answer;
  OutputSettings settings;

  const ksp::Graph& graph() const {
    return answer.weights ? answer.weights->graph() : network->engine.graph();
  }
};

struct Search {
  std::shared_ptr<const Network> network;
  std::vector<std::string> warnings;
  std::unique_ptr<RouteStream> stream;
  std::size_t count = 0;
};

/// Makes the objects that users cannot.
struct Access {
  static Graph graph(const ksp::Graph& inner, std::string import_summary = {});
  static std::shared_ptr<const Network> network(const Graph& graph) { return graph.network_; }
  static Route route(const std::shared_ptr<const Found>& found, std::size_t position, std::size_t rank);
  static Answer answer(Found inner);
  static RouteRange range(std::unique_ptr<Search> search) { return RouteRange(std::move(search)); }
};

Waypoint waypoint_of(const Point& point);
/// With its files read.
RouteRequest request_of(const Options& given);

NamedPlace public_place(const ksp::NamedPlace& place);
Outcome outcome_of(const ksp::Graph& graph, const ksp::Answer& answer, std::vector<std::string> warnings);

/// Of a route, a leg or a table's cell.
template <class Measured>
TripFigures figures_of(const Weights& weights, const Measured& part) {
  return {weights.in_units(part.cost), seconds(part.duration), metres(part.length)};
}

template <class Call>
auto with_public_errors(Call call) {
  try {
    return call();
  } catch (const ksp::Error& error) {
    if (error.status() == ksp::Status::invalid) throw UsageError(error.what());
    throw InputError(error.what());
  }
}

}  // namespace ksp::v1::detail
