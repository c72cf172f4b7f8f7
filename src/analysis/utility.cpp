#include "analysis/utility.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <set>

#include "base/error.hpp"
#include "describe/attributes.hpp"
#include "text/choices.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

constexpr double kLargestCoefficient = 1e6;

/// A figure that a coefficient may be given for.
struct UtilityFigure {
  std::string_view name;
  double* coefficient;
  /// The figure's unit, in that of the coefficient.
  double unit = 1;
};

}  // namespace

UtilityTerms parse_utility_terms(std::string_view text) {
  UtilityTerms terms;
  do {
    const std::size_t end = std::min(text.find(','), text.size());
    const std::string_view term = text.substr(0, end);
    text.remove_prefix(std::min(end + 1, text.size()));
    const std::size_t equals = term.find('=');
    const auto value =
        equals == std::string_view::npos ? std::nullopt : parse_real(trimmed(term.substr(equals + 1)));
    if (!value)
      throw UsageError(
          fmt::format("utility: expected NAME=X, such as minutes=-0.3, but found {}", excerpt(term)));
    terms.emplace_back(trimmed(term.substr(0, equals)), *value);
  } while (!text.empty());
  return terms;
}

Utility::Utility(const Graph& graph, const UtilityTerms& terms) {
  std::vector<UtilityFigure> figures{{"cost", &per_cost_},
                                     {"ln_path_size", &per_log_size_},
                                     {"log_path_size", &per_log_size_},
                                     {"path_size", &per_size_},
                                     {"overlap", &per_overlap_}};
  if (graph.has_two_metrics())
    figures.insert(figures.end(), {{"duration_s", &per_second_}, {"minutes", &per_second_, 60}});
  if (graph.has_lengths())
    figures.insert(figures.end(), {{"distance_m", &per_metre_}, {"km", &per_metre_, 1000}});
  const std::vector<Attribute> attributes = RouteAttributes::blank(graph);
  per_attribute_.resize(attributes.size());
  for (std::size_t i = 0; i < attributes.size(); ++i)
    figures.push_back({attributes[i].name, &per_attribute_[i]});

  std::vector<std::string_view> names(figures.size());
  std::ranges::transform(figures, names.begin(), &UtilityFigure::name);
  std::set<const double*> given;
  for (const auto& [name, value] : terms) {
    const UtilityFigure& figure = figures[choose("utility", name, names)];
    if (!(std::abs(value) <= kLargestCoefficient))
      throw UsageError(
          fmt::format("utility: {0} must be from -{1} to {1}, not {2}", name, kLargestCoefficient, value));
    if (!given.insert(figure.coefficient).second)
      throw UsageError(fmt::format("utility: {} is given twice, perhaps under another name", name));
    *figure.coefficient = value / figure.unit;
  }

  for (std::size_t i = 0; graph.from_osm() && i <= index(RoadClass::ferry); ++i) {
    const std::string name = fmt::format("{}_s", road_class_name(static_cast<RoadClass>(i)));
    per_class_second_.push_back(*std::ranges::find(figures, name, &UtilityFigure::name)->coefficient);
  }
  if (std::ranges::all_of(per_attribute_, [](double value) { return value == 0; })) per_attribute_.clear();
}

std::vector<double> Utility::of_routes(const Answer& answer, Cost base_cost) const {
  std::optional<RouteAttributes> attributes;
  if (!per_attribute_.empty()) attributes.emplace(answer);
  std::vector<double> utilities;
  utilities.reserve(answer.routes.size());
  for (const Route& route : answer.routes) {
    const double size = std::max(route.path_size, std::numeric_limits<double>::min());
    double utility =
        per_log_size_ * std::log(size) + per_cost_ * answer.weights->in_units(route.cost - base_cost);
    utility += per_second_ * seconds(route.duration) + per_metre_ * metres(route.length);
    utility += per_size_ * route.path_size + per_overlap_ * route.overlap;
    const std::vector<Attribute> figures = attributes ? attributes->of(route) : std::vector<Attribute>{};
    for (std::size_t i = 0; i < figures.size(); ++i)
      utility +=
          per_attribute_[i] * static_cast<double>(figures[i].value) / std::pow(10.0, figures[i].decimals);
    utilities.push_back(utility);
  }
  return utilities;
}

double Utility::per_second(const Graph& graph, ArcId arc) const {
  if (per_class_second_.empty()) return per_second_;
  return per_second_ + per_class_second_.at(index(graph.labels.way_class[graph.way(arc)]));
}

}  // namespace ksp
