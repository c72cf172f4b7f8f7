#pragma once

#include <cstddef>
#include <span>

#include "matching/observations.hpp"
#include "weights/weights.hpp"

namespace ksp {

/// How unlikely each thing that may explain a trace is. It is the hidden Markov model of Newson and Krumm
/// (2009): a fix's error is normal, and a route grows exponentially less likely with its length.
///
/// Every penalty is a negative log-likelihood times that exponential's scale, which makes it a number of
/// metres: the detour that would be as unlikely. So a shortest-path search can add them all up.
/// Observations are known by their positions. They and the costs must outlive the model.
class MatchModel {
 public:
  /// Outliers in a row that a route may pass by.
  static constexpr std::size_t kMostSkipped = 2;

  MatchModel(const Weights& weights, std::span<const Observation> observations);

  std::span<const Observation> observations() const { return observations_; }
  /// How far from it a road is looked for.
  double radius_m(std::size_t observation) const;

  /// For lying that far from the road.
  double error(std::size_t observation, double distance_m) const;
  /// For a whole arc. It is at least the length, and more on a slow road.
  double drive(Centimetres length, Cost cost) const {
    const double length_m = metres(length);
    const double slowness_m = static_cast<double>(cost) * metres_per_cost_ - length_m;
    return length_m + (slowness_m > 0 ? kSlownessWeight * slowness_m : 0);
  }
  double turn(Cost cost) const { return kTurnWeight * metres_per_cost_ * static_cast<double>(cost); }
  double u_turn() const;
  /// For taking all between these two to be outliers.
  double skip_between(std::size_t from, std::size_t to) const;
  /// For taking those from `from` to `to` to be outliers at an end of a piece, but for the one that is kept.
  double skip_at_end(std::size_t from, std::size_t to) const;
  /// An explanation that is this much worse than the best is given up.
  double beam() const;
  /// One that is no worse than this is a rival.
  double doubt() const;

  double crow_m(std::size_t from, std::size_t to) const;
  bool too_fast(std::size_t from, std::size_t to) const;
  /// The longest route between two observations that is not an invented detour.
  double longest_m(std::size_t from, std::size_t to) const;

 private:
  /// The shares of the time lost on slow roads and in turns that count as distance.
  static constexpr double kSlownessWeight = 0.15, kTurnWeight = 0.4;

  /// How far the vehicle may well have come on the step to an observation, judged without that step.
  double usual_step_m(std::size_t observation) const;

  std::span<const Observation> observations_;
  double cruising_m_per_s_;
  double metres_per_cost_;
  double median_step_m_ = 0;
  /// Newson and Krumm's beta.
  double scale_m_ = 0;
};

}  // namespace ksp
