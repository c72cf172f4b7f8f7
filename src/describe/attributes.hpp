#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "describe/driven_links.hpp"

/// What a route-choice model needs of a route. Every format and front end lists these same names, which
/// depend only on the graph.
namespace ksp {

/// The number `value` over ten to the power `decimals`.
struct Attribute {
  std::string name;
  std::uint64_t value = 0;
  int decimals = 0;
};

/// The same, with a value for each link of a route.
struct LinkFigures {
  std::string_view name;
  std::vector<std::uint64_t> values;
  int decimals = 0;
};

/// Works out the attributes of an answer's routes.
class RouteAttributes {
 public:
  explicit RouteAttributes(const Answer& answer);

  /// For one of the answer's routes.
  std::vector<Attribute> of(const Route& route) const;
  /// The names, with values of 0.
  static std::vector<Attribute> blank(const Graph& graph);

 private:
  /// An arc, and the offset and length of what is driven of it.
  using Part = std::tuple<ArcId, Centimetres, Centimetres>;
  struct Users {
    std::size_t count = 0;
    /// The rank of the last route that was counted.
    std::size_t last = 0;
  };

  Part part_of(const DrivenLink& link) const;

  std::shared_ptr<const Weights> weights_;
  std::map<Part, Users> users_;
};

/// The ids of the route's links, then their costs, times and lengths, as far as the graph has them.
std::vector<LinkFigures> link_figures(const Answer& answer, const Route& route);
/// The names, without values.
std::vector<LinkFigures> blank_link_figures(const Weights& weights);

/// "motorway", "trunk" and so on.
std::string_view road_class_name(RoadClass road_class);
/// False for a graph from before signals, bridges and surfaces were kept.
inline bool knows_road_details(const Graph& graph) { return !graph.labels.node_signal.empty(); }

}  // namespace ksp
