#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "describe/answer.hpp"
#include "describe/arc_log.hpp"

namespace ksp {

/// A name or a ref for people to read. Only in OSM does a semicolon stand between several.
std::string street_words(const Graph& graph, std::string_view text);

/// The names (or else refs) of the `count` streets on which the legs run longest, in the order driven.
/// Empty in a graph without ways.
std::string summary(const Graph& graph, std::span<const Leg> legs, std::size_t count = 2);
/// That of all its legs, or the name that sets it apart from the other different routes of its answer.
std::string summary(const Graph& graph, const Route& route);

/// The same for many routes of one graph, without looking up again the streets of the arcs that they share.
class Summaries {
 public:
  explicit Summaries(const Graph& graph) : graph_(graph) {}

  std::string of(const Route& route);

 private:
  struct LoggedArc {
    /// Its street's name in the graph's table of text.
    std::size_t text;
    /// Up to here the log stays on that street.
    std::size_t street_end;
    Centimetres length;
    /// Of the log, with this arc.
    Centimetres length_so_far;
  };

  const Graph& graph_;
  ArcLog log_;
  std::vector<LoggedArc> logged_;
};

}  // namespace ksp
