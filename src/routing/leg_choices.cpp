#include "routing/leg_choices.hpp"

#include <algorithm>
#include <map>
#include <span>
#include <utility>

namespace ksp {
namespace {

/// For each candidate: the swaps that a new route gets by itself, and then together with the others.
constexpr std::size_t kSwapsAlone = 10, kSwapsTogether = 150;
/// At first a swap may add this to the excess, over the number of legs.
constexpr double kFirstThreshold = 0.15;

/// A stretch, and whose it is.
struct CandidateStretch {
  Footprint::Stretch stretch;
  std::uint32_t leg, candidate;
};

}  // namespace

LegChoices::LegChoices(const std::vector<std::vector<LegCandidate>>& legs, double most_shared,
                       Cost cost_limit, Budget& budget)
    : legs_(legs), most_shared_(most_shared), cost_limit_(cost_limit), budget_(budget) {
  for (std::size_t leg = 0; leg < legs.size(); ++leg) {
    pieces_.emplace_back(legs[leg].size());
    for (std::size_t i = 0; i < legs[leg].size() && legs[leg].size() > 1; ++i) swaps_.emplace_back(leg, i);
  }
  cut_into_pieces();
  append_best_route();
}

void LegChoices::cut_into_pieces() {
  std::vector<CandidateStretch> all;
  for (std::uint32_t leg = 0; leg < legs_.size(); ++leg) {
    for (std::uint32_t i = 0; i < legs_[leg].size(); ++i) {
      for (const auto& stretch : legs_[leg][i].footprint.stretches()) all.push_back({stretch, leg, i});
    }
  }
  const auto arc_of = [](const CandidateStretch& owned) { return owned.stretch.arc; };
  std::ranges::stable_sort(all, {}, arc_of);

  std::map<std::vector<std::pair<std::uint32_t, std::uint32_t>>, Cost> weight_by_users;
  std::vector<Cost> cuts;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> users;
  for (auto first = all.begin(); first != all.end();) {
    const auto last = std::ranges::upper_bound(first, all.end(), arc_of(*first), {}, arc_of);
    const std::span on_arc(std::exchange(first, last), last);
    // Only an arc with a stop on it is cut anywhere but at its ends.
    cuts.clear();
    for (const CandidateStretch& owned : on_arc)
      cuts.insert(cuts.end(), {owned.stretch.from, owned.stretch.to});
    std::ranges::sort(cuts);
    for (std::size_t i = 1; i < cuts.size(); ++i) {
      if (cuts[i - 1] == cuts[i]) continue;
      users.clear();
      for (const auto& [stretch, leg, candidate] : on_arc) {
        if (stretch.from <= cuts[i - 1] && cuts[i] <= stretch.to) users.emplace_back(leg, candidate);
      }
      weight_by_users[users] += cuts[i] - cuts[i - 1];
    }
  }
  for (const auto& [its_users, weight] : weight_by_users) {
    for (const auto& [leg, candidate] : its_users)
      pieces_[leg][candidate].push_back(static_cast<Piece>(piece_weights_.size()));
    piece_weights_.push_back(weight);
  }
}

void LegChoices::append_best_route() {
  routes_.push_back(
      {.choice = Choice(legs_.size()), .drives = std::vector<std::uint16_t>(piece_weights_.size())});
  for (Tour& route : routes_) route.lies_on.resize(routes_.size());
  for (std::size_t leg = 0; leg < legs_.size(); ++leg) drive(routes_.size() - 1, leg, 1);
}

void LegChoices::drive(std::size_t route, std::size_t leg, int times) {
  const auto add = [&](Cost& sum, Cost amount) { sum = times > 0 ? sum + amount : sum - amount; };
  Tour& own = routes_[route];
  const std::vector<Piece>& pieces = pieces_[leg][own.choice[leg]];
  add(own.cost, legs_[leg][own.choice[leg]].path.cost);
  for (const Piece piece : pieces) {
    const Cost weight = piece_weights_[piece];
    const bool was_driven = own.drives[piece] > 0;
    own.drives[piece] += times;
    add(own.weight, weight);
    for (std::size_t other = 0; other < routes_.size(); ++other) {
      const Cost other_drives = routes_[other].drives[piece];
      if (other == route || other_drives == 0) continue;
      add(own.lies_on[other], weight);
      if (was_driven != (own.drives[piece] > 0)) add(routes_[other].lies_on[route], weight * other_drives);
    }
  }
  budget_.spend(1 + pieces.size() * routes_.size() / 32);
}

void LegChoices::swap_leg(std::size_t route, std::size_t leg, std::size_t candidate) {
  drive(route, leg, -1);
  routes_[route].choice[leg] = candidate;
  drive(route, leg, 1);
}

double LegChoices::excess_of(std::size_t route) const {
  const auto past = [](Cost amount, Cost limit, Cost whole) {
    return amount > limit
               ? static_cast<double>(amount - limit) / static_cast<double>(std::max<Cost>(whole, 1))
               : 0;
  };
  const auto shares_past = [&](const Tour& tour, std::size_t other) {
    return past(tour.lies_on[other], share_of(tour.weight, most_shared_), tour.weight);
  };
  const Tour& own = routes_[route];
  double excess = past(own.cost, cost_limit_, cost_limit_);
  for (std::size_t other = 0; other < routes_.size(); ++other) {
    if (other == route) continue;
    excess += shares_past(own, other) + shares_past(routes_[other], route);
    if (own.choice == routes_[other].choice) excess += 1;
  }
  return excess;
}

bool LegChoices::search(std::size_t first, std::size_t swaps) {
  const auto all_keep_limits = [&] {
    for (std::size_t route = first; route < routes_.size(); ++route) {
      if (excess_of(route) > 0) return false;
    }
    return true;
  };
  for (std::size_t left = swaps; left > 0 && !budget_.spent(); --left) {
    const std::size_t route = first + random_() % (routes_.size() - first);
    const auto [leg, candidate] = swaps_[random_() % swaps_.size()];
    const std::size_t former = routes_[route].choice[leg];
    const double before = excess_of(route);
    swap_leg(route, leg, candidate);
    const double after = excess_of(route);
    const double threshold =
        kFirstThreshold * static_cast<double>(left) / static_cast<double>(swaps * legs_.size());
    if (after > before + threshold) {
      swap_leg(route, leg, former);
    } else if (after == 0 && all_keep_limits()) {
      return true;
    }
  }
  return false;
}

bool LegChoices::add_route() {
  if (swaps_.empty()) return false;
  std::vector<Tour> earlier = routes_;
  budget_.spend(routes_.size() * (routes_.size() + piece_weights_.size()) / 32);
  append_best_route();
  if (search(routes_.size() - 1, kSwapsAlone * swaps_.size()) || search(1, kSwapsTogether * swaps_.size()))
    return true;
  routes_ = std::move(earlier);
  return false;
}

std::vector<LegChoices::Choice> LegChoices::cheapest() && {
  for (bool improved = true; std::exchange(improved, false) && !budget_.spent();) {
    for (std::size_t route = 1; route < routes_.size(); ++route) {
      for (const auto& [leg, candidate] : swaps_) {
        const std::size_t former = routes_[route].choice[leg];
        if (legs_[leg][candidate].path.cost >= legs_[leg][former].path.cost) continue;
        swap_leg(route, leg, candidate);
        if (excess_of(route) > 0) swap_leg(route, leg, former);
        improved = improved || routes_[route].choice[leg] != former;
      }
    }
  }
  std::ranges::stable_sort(routes_, {}, &Tour::cost);
  std::vector<Choice> choices;
  choices.reserve(routes_.size());
  for (Tour& route : routes_) choices.push_back(std::move(route.choice));
  return choices;
}

}  // namespace ksp
