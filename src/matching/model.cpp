#include "matching/model.hpp"

#include <algorithm>
#include <vector>

#include "matching/local_plane.hpp"

namespace ksp {
namespace {

// In units of log-likelihood.
constexpr double kOutlierPenalty = 9;
constexpr double kUTurnPenalty = 8;
constexpr double kBeamWidth = 9;
constexpr double kRivalMargin = 3;

/// Sparse fixes leave room for longer detours, so the scale grows with the step between them.
constexpr double kLeastScaleM = 4;
constexpr double kScalePerStep = 0.12;
constexpr double kScalePerAccuracy = 1.3;

// In standard deviations.
constexpr double kSearchRadius = 6;
/// Real errors have longer tails than the normal curve, so past this the penalty only grows in proportion.
constexpr double kNormalUpTo = 3;

double cruising_speed(const Graph& graph) {
  if (graph.profile == Profile::foot) return 1.4;
  return graph.profile == Profile::bike ? 4.5 : 14;
}

}  // namespace

MatchModel::MatchModel(const Weights& weights, std::span<const Observation> observations)
    : observations_(observations),
      cruising_m_per_s_(cruising_speed(weights.graph())),
      metres_per_cost_(weights.metric() == Metric::time ? cruising_m_per_s_ / 1000 : 0) {
  std::vector<double> steps, accuracies;
  for (const Observation& observation : observations) {
    if (&observation != observations.data()) steps.push_back(observation.step_m);
    accuracies.push_back(observation.accuracy_m);
  }
  median_step_m_ = median_of(steps);
  scale_m_ =
      std::max(kLeastScaleM + kScalePerStep * median_step_m_, kScalePerAccuracy * median_of(accuracies));
}

double MatchModel::radius_m(std::size_t observation) const {
  constexpr double kLeastM = 50, kMostM = 250;
  return std::clamp(kSearchRadius * observations_[observation].accuracy_m, kLeastM, kMostM);
}

double MatchModel::error(std::size_t observation, double distance_m) const {
  const double deviations = distance_m / observations_[observation].accuracy_m;
  if (deviations <= kNormalUpTo) return scale_m_ * deviations * deviations / 2;
  return scale_m_ * kNormalUpTo * (deviations - kNormalUpTo / 2);
}

double MatchModel::u_turn() const { return scale_m_ * kUTurnPenalty; }
double MatchModel::beam() const { return scale_m_ * kBeamWidth; }
double MatchModel::doubt() const { return scale_m_ * kRivalMargin; }

double MatchModel::crow_m(std::size_t from, std::size_t to) const {
  if (to == from + 1) return observations_[to].step_m;
  return LocalPlane(observations_[to].point).distance_m(observations_[from].point);
}

double MatchModel::usual_step_m(std::size_t observation) const {
  const Observation& here = observations_[observation];
  const Observation& before = observations_[observation - 1];
  // The steps on either side are passed over, as an outlier makes two long ones.
  double usual = median_step_m_;
  if (observation >= 2) usual = std::max(usual, observations_[observation - 2].step_m);
  if (observation + 2 < observations_.size()) usual = std::max(usual, observations_[observation + 2].step_m);
  if (here.arrived_s && before.left_s)
    usual = std::max(usual, cruising_m_per_s_ * (*here.arrived_s - *before.left_s));
  return usual;
}

// A route that passes by an observation is the shorter for it. It gives back as much of that gain as real
// driving could account for, or every loop and every trip's end would be taken for outliers.
double MatchModel::skip_between(std::size_t from, std::size_t to) const {
  if (to == from + 1) return 0;
  double zigzag_m = 0, usual_m = 0;
  for (std::size_t i = from + 1; i <= to; ++i) {
    zigzag_m += observations_[i].step_m;
    usual_m += usual_step_m(i);
  }
  const auto skipped = static_cast<double>(to - from - 1);
  return skipped * scale_m_ * kOutlierPenalty + std::min(zigzag_m - crow_m(from, to), usual_m);
}

double MatchModel::skip_at_end(std::size_t from, std::size_t to) const {
  constexpr double kWindingRoad = 2;
  double penalty = 0;
  for (std::size_t i = from + 1; i <= to; ++i)
    penalty += scale_m_ * kOutlierPenalty + kWindingRoad * std::min(observations_[i].step_m, usual_step_m(i));
  return penalty;
}

bool MatchModel::too_fast(std::size_t from, std::size_t to) const {
  const auto& left = observations_[from].left_s;
  const auto& arrived = observations_[to].arrived_s;
  if (!left || !arrived) return false;
  const double errors_m = 2 * (observations_[from].accuracy_m + observations_[to].accuracy_m);
  return is_too_fast(crow_m(from, to) - errors_m, *arrived - *left);
}

double MatchModel::longest_m(std::size_t from, std::size_t to) const {
  const Observation& start = observations_[from];
  const Observation& end = observations_[to];
  const double crow = crow_m(from, to);
  const double direct_m = 1.5 * crow + 3 * (start.accuracy_m + end.accuracy_m) + 50;
  // Where fixes are passed by, nothing speaks for a roundabout way.
  if (to > from + 1) return direct_m;
  constexpr double kFasterThanUsual = 1.8;
  const double roundabout_m = 3 * crow + 1000;
  if (start.left_s && end.arrived_s) {
    const double in_time_m = kFasterThanUsual * cruising_m_per_s_ * (*end.arrived_s - *start.left_s);
    return std::max(direct_m, std::min(in_time_m, roundabout_m));
  }
  // Without times, the other steps show how far the vehicle gets between fixes, as round a loop ramp.
  const double in_step_m = kFasterThanUsual * usual_step_m(to);
  return std::max({direct_m, 2.5 * crow + 250, std::min(in_step_m, roundabout_m)});
}

}  // namespace ksp
