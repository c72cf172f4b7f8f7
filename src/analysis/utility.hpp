#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "describe/answer.hpp"

namespace ksp {

/// Each name with its coefficient.
using UtilityTerms = std::vector<std::pair<std::string, double>>;

/// From "NAME=X,NAME=X". Throws UsageError.
UtilityTerms parse_utility_terms(std::string_view text);

/// What logit makes of a route: the sum of its figures, each times a coefficient.
class Utility {
 public:
  /// Throws UsageError for a figure that this graph's routes lack, or one that is named twice.
  Utility(const Graph& graph, const UtilityTerms& terms);

  /// For each route, less per_cost() times `base_cost`, which keeps the digits of small differences in cost.
  std::vector<double> of_routes(const Answer& answer, Cost base_cost) const;
  double per_cost() const { return per_cost_; }
  /// What a second more on this arc adds.
  double per_second(const Graph& graph, ArcId arc) const;

 private:
  double per_cost_ = 0, per_second_ = 0, per_metre_ = 0;
  double per_log_size_ = 0, per_size_ = 0, per_overlap_ = 0;
  /// In the order of RouteAttributes. Empty if none counts.
  std::vector<double> per_attribute_;
  /// The same for the times on each class of road, by RoadClass.
  std::vector<double> per_class_second_;
};

}  // namespace ksp
