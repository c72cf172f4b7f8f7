#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/reach/reach.hpp"
#include "inputs/zones.hpp"

namespace ksp {

/// For each zone, the sum of Zone::amount over the zones within each limit of it, itself included.
struct Accessibility {
  /// Rising.
  std::vector<double> minutes;
  /// By zone, and then by limit. NaN for a zone that is off the network or blocked.
  std::vector<double> sums;
  /// Of the zones' centroids.
  std::vector<std::string> warnings;

  /// "jobs_15", for each limit.
  std::vector<std::string> column_names(std::string_view amount) const;
};

/// The planner is from for_reach(). `on_zones` may be empty, and is told how many are done. Throws as a Table
/// does.
Accessibility accessibility(const Planner& planner, const Zones& zones, const ReachSettings& settings,
                            const BatchSettings& batch,
                            const std::function<void(std::size_t)>& on_zones = {});

/// `amount` is the name of the column that was summed.
std::string accessibility_csv(const Accessibility& found, const Zones& zones, std::string_view amount);

}  // namespace ksp
