// From what the files say to costs, lengths and times in known units.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "base/error.hpp"
#include "import/plain/formats.hpp"
#include "import/plain/placing.hpp"

namespace ksp {
namespace {

class Settler {
 public:
  Settler(PlainImport& result, const LineReader& lines, const PlainOptions& options)
      : result_(result), network_(result.network), survey_(result.survey), lines_(lines), options_(options) {}

  void settle() {
    const StatedUnits& own = options_.units;
    StatedUnits& units = survey_.units;
    if (own.length) units.length = own.length;
    if (own.time) units.time = own.time;
    if (own.speed) units.speed = own.speed;
    if (own.coordinates != Coordinates::unstated) units.coordinates = own.coordinates;
    placing_ = place_network(result_);

    if (survey_.basis == CostBasis::line) cost_by_lines();
    if (survey_.basis == CostBasis::length) fill_blank_costs();
    if (survey_.basis == CostBasis::time) measure_times();
    if (survey_.basis == CostBasis::speed) cost_by_speeds();
    if (network_.inner.size() > 0 && !network_.two_metrics) keep_lengths(placing_.metres);
    // A route's main streets are its longest.
    if (network_.lengths.empty() && network_.points.empty()) network_.streets.clear();
    open_directions();
    settle_centroids();
    free_connectors();
    if (!units.length) units.length = placing_.fitting_unit;
  }

 private:
  template <class... Values>
  void note(fmt::format_string<Values...> text, Values&&... values) {
    result_.notes.push_back(fmt::format(text, std::forward<Values>(values)...));
  }

  [[noreturn]] void fail(std::size_t edge, std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", lines_.where(survey_.rows[edge]), cause));
  }

  /// An infinite amount closes the edge.
  Cost whole_units(double amount, std::size_t edge) const {
    if (std::isinf(amount)) return kInfinite;
    if (!(amount < static_cast<double>(kMaxTotalCost))) fail(edge, "the link is too long or too slow");
    return static_cast<Cost>(std::llround(amount));
  }

  void note_misfit(Unit stated) {
    const double times = stated.size / placing_.metres_per_unit.value_or(stated.size);
    if (times > 0.8 && times < 1.5) return;
    note("in {}, a typical link is {:.3g} times as long as it is on the map; check the unit", stated.name,
         times);
  }

  Unit length_unit() { return *(survey_.units.length = chosen_length_unit()); }

  Unit chosen_length_unit() {
    const auto& stated = survey_.units.length;
    const auto& fitting = placing_.fitting_unit;
    if (options_.units.length || (stated && (!fitting || fitting->size == stated->size))) {
      note_misfit(stated.value());
      return stated.value();
    }
    if (fitting) {
      note("lengths were taken to be in {}, as the coordinates show{}; --unit length=UNIT overrides that",
           fitting->name, stated ? fmt::format(", and not in {} as stated", stated->name) : "");
      return *fitting;
    }
    // Few networks have links that are typically under 30 m, or over 30 km.
    constexpr double kMostKilometres = 30;
    const bool imperial = survey_.units.are_imperial();
    const bool large = median_of_positive(survey_.lengths).value_or(kMostKilometres) < kMostKilometres;
    const Unit guess = parse_unit(Quantity::length, !large ? "m" : imperial ? "mi" : "km").value();
    note("nothing gives the unit of the lengths, so {} were assumed; name it with --unit length=m|km|ft|mi",
         guess.name);
    return guess;
  }

  /// The file's lengths where it has them, and otherwise those of the lines.
  std::vector<double> metres_of_edges(Unit unit) {
    std::vector<double> metres = survey_.lengths;
    metres.resize(network_.edges.size(), std::nan(""));
    std::vector<double>& own_lengths = network_.figures.of(LinkFigure::length);
    if (survey_.lengths.empty()) own_lengths.clear();
    std::size_t measured = 0;
    for (std::size_t i = 0; i < metres.size(); ++i) {
      if (!std::isnan(metres[i])) {
        metres[i] *= unit.size;
      } else if (!placing_.metres.empty()) {
        metres[i] = placing_.metres[i];
        if (!own_lengths.empty()) own_lengths[i] = metres[i] / unit.size;
        ++measured;
      } else if (is_closed(i)) {
        metres[i] = 0;
      } else {
        fail(i, "the length is missing, and there are no coordinates in degrees to measure it by");
      }
    }
    if (measured > 0) note("{} links have no length, and were measured on the map", measured);
    return metres;
  }

  bool is_closed(std::size_t edge) const {
    return !survey_.passages.empty() && survey_.passages[edge] == Passage::closed;
  }

  void keep_lengths(const std::vector<double>& metres) {
    for (std::size_t i = 0; i < metres.size(); ++i) {
      const Cost length = whole_units(100 * metres[i], i);
      if (length == kInfinite) network_.edges[i].cost = kInfinite;
      network_.lengths.emplace_back(length == kInfinite ? 0 : length);
    }
  }

  void cost_by_lines() {
    const bool on_plane = placing_.metres.empty();
    const auto& lengths = on_plane ? placing_.plane_lengths : placing_.metres;
    if (lengths.empty())
      lines_.fail_file("there is no cost, length or time; name one with --column cost=NAME");
    network_.cost_decimals = on_plane ? 6 : 2;
    for (std::size_t i = 0; i < lengths.size(); ++i) {
      network_.edges[i].cost = whole_units(lengths[i] * std::pow(10.0, network_.cost_decimals), i);
    }
    note("costs are the lengths of the lines, in {}", on_plane ? "the unit of the coordinates" : "metres");
  }

  void fill_blank_costs() {
    if (std::ranges::none_of(survey_.lengths, [](double length) { return std::isnan(length); })) return;
    const Unit unit = length_unit();
    const auto metres = metres_of_edges(unit);
    // Whole kilometres would leave nothing of a short link.
    Cost scale = 1;
    for (; unit.size / std::pow(10.0, network_.cost_decimals) > 1; ++network_.cost_decimals) scale *= 10;
    for (std::size_t i = 0; i < metres.size(); ++i) {
      Cost& cost = network_.edges[i].cost;
      if (std::isnan(survey_.lengths[i])) {
        cost = whole_units(metres[i] / unit.size * std::pow(10.0, network_.cost_decimals), i);
      } else if (cost != kInfinite) {
        cost = std::min(cost, kMaxTotalCost / scale) * scale;
      }
    }
  }

  /// The stated unit, or else the one that gives the typical link the likeliest speed.
  Unit time_unit(const std::vector<double>& metres) {
    constexpr double kLikeliestMetresASecond = 8;
    std::vector<double> speeds(metres.size());
    for (std::size_t i = 0; i < speeds.size(); ++i)
      speeds[i] = survey_.times[i] > 0 ? metres[i] / survey_.times[i] : 0;
    const double speed = median_of_positive(std::move(speeds)).value_or(kLikeliestMetresASecond);
    if (const auto stated = survey_.units.time) {
      const double kmh = 3.6 * speed / stated->size;
      if (kmh < 2 || kmh > 200)
        note("in {}, the times make a typical speed {:.3g} km/h; check the unit", stated->name, kmh);
      return *stated;
    }
    const Unit unit = std::ranges::min(
        {parse_unit(Quantity::time, "s").value(), parse_unit(Quantity::time, "min").value(),
         parse_unit(Quantity::time, "h").value()},
        {}, [&](Unit one) { return std::abs(std::log(speed / one.size / kLikeliestMetresASecond)); });
    note(
        "times were taken to be in {}, which makes a typical speed {:.0f} km/h; --unit time=UNIT overrides "
        "that",
        unit.name, 3.6 * speed / unit.size);
    return unit;
  }

  void measure_times() {
    if (survey_.lengths.empty() && (!survey_.measures_lines || placing_.metres.empty())) return;
    const auto metres = survey_.lengths.empty() ? placing_.metres : metres_of_edges(length_unit());
    const Unit unit = time_unit(metres);
    survey_.units.time = unit;
    for (std::size_t i = 0; i < metres.size(); ++i) {
      const Cost duration = whole_units(1000 * survey_.times[i] * unit.size, i);
      network_.durations.emplace_back(duration == kInfinite ? 0 : duration);
    }
    keep_lengths(metres);
    network_.two_metrics = true;
  }

  /// In metres a second.
  double speed_for_blanks(Unit unit) const {
    constexpr double kWalking = 5 / 3.6;
    constexpr double kCycling = 15 / 3.6;
    if (options_.profile == Profile::foot) return kWalking;
    if (options_.profile == Profile::bike) return kCycling;
    return median_of_positive(survey_.speeds).value_or(1) * unit.size;
  }

  void cost_by_speeds() {
    const Unit length = survey_.lengths.empty() ? Unit{} : length_unit();
    const auto metres = metres_of_edges(length);
    const bool imperial = length.name == "miles" || length.name == "feet";
    const Unit unit =
        survey_.units.speed.value_or(parse_unit(Quantity::speed, imperial ? "mph" : "km/h").value());
    if (!survey_.units.speed)
      note("speeds were taken to be in {}; --unit speed=UNIT overrides that", unit.name);
    survey_.units.speed = unit;
    const double fallback = speed_for_blanks(unit);
    std::vector<double>& seconds = network_.figures.of(LinkFigure::free_time);
    seconds.resize(metres.size());
    std::size_t blanks = 0;
    for (std::size_t i = 0; i < metres.size(); ++i) {
      const bool blank = !std::isfinite(survey_.speeds[i]) || survey_.speeds[i] == 0;
      if (blank && !is_closed(i)) ++blanks;
      const double speed = blank ? fallback : survey_.speeds[i] * unit.size;
      network_.edges[i].cost = whole_units(1000 * metres[i] / speed, i);
      seconds[i] = metres[i] / speed;
    }
    if (blanks > 0)
      note("{} links have no speed, and were given {:.3g} {}", blanks, fallback / unit.size, unit.name);
    keep_lengths(metres);
    network_.cost_decimals = 3;
    network_.two_metrics = true;
  }

  void open_directions() {
    for (std::size_t i = 0; i < network_.edges.size(); ++i) {
      auto& [from, to, cost, reverse_cost] = network_.edges[i];
      const Passage passage = survey_.passages.empty() ? Passage::forward : survey_.passages[i];
      if (passage == Passage::closed) {
        cost = reverse_cost = kInfinite;
      } else if (passage == Passage::both || options_.undirected) {
        if (reverse_cost == kInfinite) reverse_cost = cost;
        if (cost == kInfinite) cost = reverse_cost;
      } else if (passage == Passage::backward) {
        reverse_cost = std::exchange(cost, kInfinite);
      }
    }
  }

  /// Where no node is marked as a centroid, those that stand for the zones are meant.
  void settle_centroids() {
    std::vector<NodeId>& centroids = survey_.centroids;
    if (!options_.block_centroids) {
      if (!centroids.empty() && network_.ends_only.empty())
        note("routes may pass through the {} centroids; --block-centroids forbids that", centroids.size());
      return;
    }
    if (centroids.empty() && !network_.ends_only.empty()) return;
    if (centroids.empty()) {
      centroids.resize(network_.zones.size());
      std::ranges::transform(network_.zones, centroids.begin(), &PlainNetwork::Zone::centroid);
    }
    if (centroids.empty()) {
      throw UsageError(lines_.name() +
                       ": there are no centroids to block; mark them in the node file by node_type, "
                       "is_centroid or zone_id");
    }
    network_.ends_only.resize(network_.node_count());
    for (const NodeId node : centroids) network_.ends_only[index(node)] = true;
    note("a route may start or end at the {} centroids, but not pass through", centroids.size());
  }

  /// Many models give the links at their centroids no capacity, and mean that those never fill.
  void free_connectors() {
    std::vector<bool> is_centroid = network_.ends_only;
    is_centroid.resize(network_.node_count());
    for (const NodeId node : survey_.centroids) is_centroid[index(node)] = true;
    for (auto* figures : {&network_.figures, &network_.reverse_figures}) {
      std::vector<double>& capacities = figures->of(LinkFigure::capacity);
      if (std::ranges::none_of(capacities, [](double capacity) { return capacity > 0; })) continue;
      for (std::size_t i = 0; i < capacities.size(); ++i) {
        const auto& edge = network_.edges[i];
        if (!(capacities[i] > 0) && (is_centroid[index(edge.from)] || is_centroid[index(edge.to)]))
          capacities[i] = std::numeric_limits<double>::infinity();
      }
    }
  }

  PlainImport& result_;
  PlainNetwork& network_;
  Survey& survey_;
  const LineReader& lines_;
  const PlainOptions& options_;
  Placing placing_;
};

}  // namespace

void settle(PlainImport& result, const LineReader& lines, const PlainOptions& options) {
  Settler(result, lines, options).settle();
  const Survey& survey = result.survey;
  result.survey = {
      .units = survey.units, .basis = survey.basis, .capacity_per_lane = survey.capacity_per_lane};
}

}  // namespace ksp
