#pragma once

#include <optional>
#include <vector>

#include "search/distances.hpp"

namespace ksp {

/// The memory for distances to one end of a trip, and the choice of how to get them.
class TripDistances {
 public:
  explicit TripDistances(std::size_t states) : hierarchy_(states), searched_(states) {}

  /// While one of these lives the weights must stay the same, and the distances of a trip that is asked for
  /// twice in a row are worked out only once. Different routes take several rankings of one trip.
  class SameWeights {
   public:
    explicit SameWeights(TripDistances& distances) : distances_(distances) { distances.same_weights_ = true; }
    SameWeights(const SameWeights&) = delete;
    SameWeights& operator=(const SameWeights&) = delete;
    ~SameWeights() {
      distances_.same_weights_ = false;
      distances_.hierarchy_ends_.reset();
      distances_.searched_ends_.reset();
    }

   private:
    TripDistances& distances_;
  };

  /// Exact distances for every state on a walk of the trip that costs at most `limit`. Others may be
  /// kInfinite, as may any once the budget is spent.
  Distances& up_to(Cost limit, const Weights& weights, const Trip& trip, Side side, Budget& budget);
  /// The same from the start, given `ahead`, the distances to the destination up to this limit. As those are
  /// exact, a search that they guide settles states in order of the best walk through them.
  Distances& back_up_to(Cost limit, const Weights& weights, const Trip& trip, Distances& ahead,
                        Budget& budget);

  HierarchyDistances& by_hierarchy(const Weights& weights, Side side, std::vector<Seed> seeds);
  /// Begun, and perhaps not yet grown. A trip without origins gets a search of the whole graph.
  SearchedDistances& by_search(const Weights& weights, const Trip& trip, Side side);

 private:
  /// What distances were started with.
  struct Ends {
    Side side;
    std::vector<Seed> near, far;

    bool operator==(const Ends&) const = default;
  };

  HierarchyDistances hierarchy_;
  SearchedDistances searched_;
  bool same_weights_ = false;
  /// Set while the distances may be used again.
  std::optional<Ends> hierarchy_ends_, searched_ends_;
};

}  // namespace ksp
