#include "analysis/equilibrium/forks.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

namespace ksp {
namespace {

constexpr std::size_t kMostSweeps = 100;
/// A fork whose users could save less than this share of the mean is passed over.
constexpr double kNegligibleShare = 0.1;
/// A step is halved while the cheaper side ends up dearer by more than this share of the old difference.
constexpr double kMostOvershoot = 0.9;
constexpr int kMostRetreats = 60;

/// The same for any order of the arcs.
std::uint64_t signature_of(std::span<const ArcId> arcs) {
  std::uint64_t sum = 0;
  for (const ArcId arc : arcs) {
    const std::uint64_t spread = (index(arc) + 1) * 0x9E3779B97F4A7C15U;
    sum += spread ^ (spread >> 29U);
  }
  return sum;
}

}  // namespace

/// Finds the fork between two routes, and adds it unless it is known.
class Forks::Finder {
 public:
  Finder(Forks& forks, const LinkLoads& loads) : all_(forks), loads_(loads), surplus_(loads.arc_count()) {}

  std::pair<std::size_t, User> find(LoadedRoute* left, LoadedRoute* right) {
    find_sides(left->loaded_arcs(), right->loaded_arcs());
    std::uint64_t left_signature = signature_of(left_), right_signature = signature_of(right_);
    if (left_signature > right_signature) {
      std::swap(left, right);
      std::swap(left_, right_);
      std::swap(left_signature, right_signature);
    }
    shares_.clear();
    add_shares({left->arcs.front(), left->first_share}, {right->arcs.front(), right->first_share});
    add_shares({left->arcs.back(), left->last_share}, {right->arcs.back(), right->last_share});
    const double turns = loads_.in_units(left->turns - std::min(left->turns, right->turns)) -
                         loads_.in_units(right->turns - std::min(left->turns, right->turns));

    const auto [known, is_new] = known_.try_emplace(left_signature - 3 * right_signature, all_.forks_.size());
    if (is_new || !is_found(all_.forks_[known->second], turns)) known->second = add_found(turns);
    return {known->second, {&left->flow, &right->flow}};
  }

 private:
  void find_sides(std::span<const ArcId> left, std::span<const ArcId> right) {
    const auto same_start = static_cast<std::size_t>(std::ranges::mismatch(left, right).in1 - left.begin());
    left = left.subspan(same_start);
    right = right.subspan(same_start);
    const auto same_end = static_cast<std::size_t>(
        std::mismatch(left.rbegin(), left.rend(), right.rbegin(), right.rend()).first - left.rbegin());
    left = left.first(left.size() - same_end);
    right = right.first(right.size() - same_end);

    // Round a forbidden turn, a route may take an arc twice.
    for (const ArcId arc : left) ++surplus_[arc];
    for (const ArcId arc : right) --surplus_[arc];
    left_.clear();
    right_.clear();
    for (const ArcId arc : left) {
      for (; surplus_[arc] > 0; --surplus_[arc]) left_.push_back(arc);
    }
    for (const ArcId arc : right) {
      for (; surplus_[arc] < 0; ++surplus_[arc]) right_.push_back(arc);
    }
  }

  void add_shares(EndShare left, EndShare right) {
    if (left == right) return;
    if (left.share != 0) shares_.push_back(left);
    if (right.share != 0) shares_.push_back({right.arc, -right.share});
  }

  bool is_found(const Fork& fork, double turns) const {
    const auto holds = [](const auto& values, std::size_t begin, std::size_t end, const auto& found) {
      return std::ranges::equal(std::span(values).subspan(begin, end - begin), found);
    };
    return fork.turns == turns && holds(all_.arcs_, fork.left, fork.right, left_) &&
           holds(all_.arcs_, fork.right, fork.end, right_) &&
           holds(all_.shares_, fork.first_share, fork.end_share, shares_);
  }

  std::size_t add_found(double turns) {
    const auto append = [](auto& values, const auto& more) {
      values.insert(values.end(), more.begin(), more.end());
      return values.size();
    };
    Fork fork{.left = all_.arcs_.size(), .turns = turns, .first_share = all_.shares_.size()};
    fork.right = append(all_.arcs_, left_);
    fork.end = append(all_.arcs_, right_);
    fork.end_share = append(all_.shares_, shares_);
    all_.forks_.push_back(fork);
    return all_.forks_.size() - 1;
  }

  Forks& all_;
  const LinkLoads& loads_;
  /// How much more often the left route takes each arc. All 0 between calls.
  IdVector<ArcId, std::int16_t> surplus_;
  std::vector<ArcId> left_, right_;
  std::vector<EndShare> shares_;
  std::unordered_map<std::uint64_t, std::size_t> known_;
};

Forks::Forks(std::span<LoadedPair> pairs, const LinkLoads& loads) {
  Finder finder(*this, loads);
  std::vector<std::pair<std::size_t, User>> uses;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    prefetch_routes(pairs, i);
    LoadedPair& pair = pairs[i];
    if (pair.routes.size() < 2) continue;
    // Flow passes between any two routes by way of the busiest, which is the least likely to run dry.
    LoadedRoute* const busiest = &*std::ranges::max_element(pair.routes, {}, &LoadedRoute::flow);
    for (LoadedRoute& route : pair.routes) {
      if (&route != busiest) uses.push_back(finder.find(busiest, &route));
    }
  }
  users_ = Buckets<User>(forks_.size(), [&](auto put) {
    for (const auto& [fork, user] : uses) put(fork, user);
  });
}

double Forks::difference(const Fork& fork, const LinkLoads& loads) const {
  double left = fork.turns, right = 0;
  for (std::size_t i = fork.left; i < fork.right; ++i) left += loads.cost(arcs_[i]);
  for (std::size_t i = fork.right; i < fork.end; ++i) right += loads.cost(arcs_[i]);
  for (std::size_t i = fork.first_share; i < fork.end_share; ++i)
    left += shares_[i].share * loads.cost(shares_[i].arc);
  return left - right;
}

void Forks::move_right(const Fork& fork, double flow, LinkLoads& loads) const {
  for (std::size_t i = fork.left; i < fork.right; ++i) loads.add_flow(arcs_[i], -flow);
  for (std::size_t i = fork.right; i < fork.end; ++i) loads.add_flow(arcs_[i], flow);
}

double Forks::balance_fork(std::size_t fork_number, LinkLoads& loads, double negligible) {
  const Fork& fork = forks_[fork_number];
  const double signed_saving = difference(fork, loads);
  const std::size_t dearer = signed_saving > 0 ? 0 : 1;
  const double rightwards = signed_saving > 0 ? 1 : -1;
  const double saving = std::abs(signed_saving);
  double movable = 0;
  for (const User& user : users_[fork_number]) movable += *user[dearer];
  if (saving * movable <= negligible) return saving * movable;

  double slope = 0;
  for (std::size_t i = fork.left; i < fork.end; ++i) slope += loads.slope(arcs_[i]);
  double moved = slope * movable > saving ? saving / slope : movable;
  move_right(fork, rightwards * moved, loads);
  // A link's slope can be far less than it is about to become, and the step far too long.
  for (int i = 0; i < kMostRetreats && rightwards * difference(fork, loads) < -kMostOvershoot * saving; ++i) {
    moved /= 2;
    move_right(fork, -rightwards * moved, loads);
  }

  const double share = moved / movable;
  for (const User& user : users_[fork_number]) {
    const double flow = share * *user[dearer];
    *user[dearer] -= flow;
    *user[1 - dearer] += flow;
  }
  return saving * movable;
}

void Forks::balance(LinkLoads& loads, double tolerance, const std::function<bool()>& interrupt) {
  double savings = tolerance;
  for (std::size_t sweep = 0; sweep < kMostSweeps && !(interrupt && interrupt()); ++sweep) {
    const double negligible = kNegligibleShare * savings / static_cast<double>(forks_.size() + 1);
    savings = 0;
    for (std::size_t fork = 0; fork < forks_.size(); ++fork) savings += balance_fork(fork, loads, negligible);
    if (savings <= tolerance) return;
  }
}

}  // namespace ksp
