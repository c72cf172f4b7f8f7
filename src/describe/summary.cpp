#include "describe/summary.hpp"

#include <algorithm>
#include <tuple>

#include "describe/measure.hpp"
#include "text/street_text.hpp"

namespace ksp {
namespace {

constexpr std::size_t kMostLoggedStreetArcs = std::size_t{1} << 13U;

/// The position in the graph's table of text, where each string stands once.
std::size_t street_text(const Graph& graph, ArcId arc) {
  const WayId way = graph.way(arc);
  return graph.name(way).empty() ? graph.labels.way_ref[way] : graph.labels.way_name[way];
}

/// The length driven on each street.
class StreetTally {
 public:
  explicit StreetTally(const Graph& graph) : graph_(graph) { streets_.reserve(32); }

  void add(std::size_t text, Centimetres length) {
    if (streets_.empty() || streets_[current_].text != text) {
      current_ = std::ranges::find(streets_, text, &Street::text) - streets_.begin();
      if (current_ == streets_.size()) streets_.push_back({text, 0_m, current_});
    }
    streets_[current_].length += length;
  }

  void add(const Leg& leg, std::size_t i) {
    const auto [from, to] = driven_part(graph_, leg, i);
    add(street_text(graph_, leg.arcs[i]), to - from);
  }

  std::string longest(std::size_t count) && {
    const auto longer = [](const Street& a, const Street& b) {
      return std::tie(b.length, a.order) < std::tie(a.length, b.order);
    };
    // One of them may be the nameless street.
    const std::size_t kept = std::min(count + 1, streets_.size());
    std::ranges::partial_sort(streets_, streets_.begin() + static_cast<std::ptrdiff_t>(kept), longer);
    streets_.resize(kept);
    std::erase_if(streets_, [&](const Street& street) { return graph_.labels.text[street.text].empty(); });
    streets_.resize(std::min(count, streets_.size()));
    std::ranges::sort(streets_, {}, &Street::order);
    std::string names;
    for (const Street& street : streets_) {
      if (!names.empty()) names += ", ";
      names += street_words(graph_, graph_.labels.text[street.text]);
    }
    return names;
  }

 private:
  struct Street {
    std::size_t text;
    Centimetres length;
    std::size_t order;
  };

  const Graph& graph_;
  std::vector<Street> streets_;
  std::size_t current_ = 0;
};

}  // namespace

std::string street_words(const Graph& graph, std::string_view text) {
  return graph.from_osm() ? readable_street(text) : std::string(text);
}

std::string summary(const Graph& graph, std::span<const Leg> legs, std::size_t count) {
  if (!graph.has_ways()) return {};
  StreetTally tally(graph);
  for (const Leg& leg : legs) {
    for (std::size_t i = 0; i < leg.arcs.size(); ++i) tally.add(leg, i);
  }
  return std::move(tally).longest(count);
}

std::string summary(const Graph& graph, const Route& route) {
  return route.name.empty() ? summary(graph, route.legs) : route.name;
}

std::string Summaries::of(const Route& route) {
  if (!route.name.empty() || !graph_.has_ways()) return route.name;
  if (log_.size() > kMostLoggedStreetArcs) {
    log_.clear();
    logged_.clear();
  }
  StreetTally tally(graph_);
  std::size_t joined = logged_.size();
  const auto log = [&](ArcId arc) {
    const Centimetres before = logged_.empty() ? 0_m : logged_.back().length_so_far;
    const Centimetres length = graph_.length(arc);
    logged_.push_back({street_text(graph_, arc), logged_.size() + 1, length, before + length});
  };
  const auto add_stretch = [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = logged_.size(); i > joined + 1; --i) {
      if (logged_[i - 2].text == logged_[i - 1].text) logged_[i - 2].street_end = logged_[i - 1].street_end;
    }
    joined = logged_.size();
    for (std::size_t i = begin; i < end;) {
      const std::size_t street_end = std::min(logged_[i].street_end, end);
      tally.add(logged_[i].text,
                logged_[street_end - 1].length_so_far - logged_[i].length_so_far + logged_[i].length);
      i = street_end;
    }
  };
  for (const Leg& leg : route.legs) {
    // Only the arcs at the ends can be driven in part.
    if (!leg.arcs.empty()) tally.add(leg, 0);
    if (leg.arcs.size() < 2) continue;
    log_.for_each_stretch(std::span(leg.arcs).subspan(1, leg.arcs.size() - 2), log, add_stretch);
    tally.add(leg, leg.arcs.size() - 1);
  }
  return std::move(tally).longest(2);
}

}  // namespace ksp
