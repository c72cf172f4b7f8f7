#include "describe/route_names.hpp"

#include <algorithm>
#include <cstddef>
#include <set>
#include <unordered_map>
#include <utility>

#include "describe/measure.hpp"
#include "describe/summary.hpp"

namespace ksp {
namespace {

/// A name is made from this many of a route's most telling streets.
constexpr std::size_t kStreetsToChooseFrom = 8;

struct NamedStreet {
  /// In the graph's table of text, where each string stands once.
  std::size_t text = 0;
  /// Its place among the route's streets, in the order driven.
  std::size_t order = 0;
  double metres = 0;
  double telling = 0;
};

std::vector<NamedStreet> named_streets(const Graph& graph, const Route& route) {
  std::vector<NamedStreet> streets;
  NamedStreet* street = nullptr;
  WayId way = kNo<WayId>;
  for (const Leg& leg : route.legs) {
    for (std::size_t i = 0; i < leg.arcs.size(); ++i) {
      if (const WayId next = graph.way(leg.arcs[i]); next != way) {
        way = next;
        const std::size_t text =
            graph.name(way).empty() ? graph.labels.way_ref[way] : graph.labels.way_name[way];
        const auto known = std::ranges::find(streets, text, &NamedStreet::text);
        street = known != streets.end() ? &*known : &streets.emplace_back(NamedStreet{text, streets.size()});
      }
      const auto [from, to] = driven_part(graph, leg, i);
      street->metres += metres(to - from);
    }
  }
  std::erase_if(streets, [&](const NamedStreet& listed) { return graph.labels.text[listed.text].empty(); });
  return streets;
}

std::string joined_streets(const Graph& graph, std::vector<NamedStreet> streets) {
  std::ranges::sort(streets, {}, &NamedStreet::order);
  std::string name;
  for (const NamedStreet& street : streets) {
    if (!name.empty()) name += ", ";
    name += street_words(graph, graph.labels.text[street.text]);
  }
  return name;
}

/// The most telling streets whose name is not yet taken. The name is then taken.
std::string unused_name(const Graph& graph, std::span<const NamedStreet> streets,
                        std::set<std::string>& taken) {
  std::string name;
  const auto is_new = [&](std::vector<NamedStreet> chosen) {
    name = joined_streets(graph, std::move(chosen));
    return taken.insert(name).second;
  };
  for (std::size_t second = 1; second < streets.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      if (is_new({streets[first], streets[second]})) return name;
    }
  }
  for (std::size_t third = 2; third < streets.size(); ++third) {
    if (is_new({streets[0], streets[1], streets[third]})) return name;
  }
  for (const NamedStreet& street : streets) {
    if (is_new({street})) return name;
  }
  const auto best = streets.first(std::min<std::size_t>(2, streets.size()));
  is_new({best.begin(), best.end()});
  return name;
}

}  // namespace

std::vector<std::string> distinguishing_names(const Graph& graph, std::span<const Route> routes) {
  std::vector<std::vector<NamedStreet>> streets_of;
  std::unordered_map<std::size_t, double> metres_by_all;
  for (const Route& route : routes) {
    for (const NamedStreet& street : streets_of.emplace_back(named_streets(graph, route))) {
      metres_by_all[street.text] += street.metres;
    }
  }
  std::vector<std::string> names;
  std::set<std::string> taken;
  for (std::vector<NamedStreet>& streets : streets_of) {
    // A street tells by its length, times the square of this route's part in all that the routes drive of it.
    for (NamedStreet& street : streets) {
      const double part = street.metres / (metres_by_all[street.text] + 1);
      street.telling = street.metres * part * part;
    }
    std::ranges::stable_sort(streets, std::greater<>(), &NamedStreet::telling);
    streets.resize(std::min(streets.size(), kStreetsToChooseFrom));
    names.push_back(unused_name(graph, streets, taken));
  }
  return names;
}

}  // namespace ksp
