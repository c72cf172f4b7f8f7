#pragma once

#include <memory>
#include <span>
#include <vector>

#include "search/ends.hpp"

/// The one search from one to many, behind tables, accessibility and flows:
///
///     const Targets targets(weights, Side::from_start, destinations);    // once; threads share it
///     const auto search = make_one_to_many(targets);                     // one for each thread
///     search->run(origins.subspan(first, targets.block_size()));         // a block of sources at a time
///     search->cost(source, target);   search->extent(source, target);   search->arcs(source, target, arcs);
///
/// With an exact hierarchy it is RPHAST (Delling, Goldberg and Werneck), and else Dijkstra's search. The
/// targets every_state() give the distance of every state. For those of a few states that are not known
/// beforehand, see HierarchyDistances.
namespace ksp {

/// The part of a hierarchy from which shortcuts lead down to the targets, as a graph without cycles. Its
/// nodes are those states, the most important first, and then the targets.
struct Descent {
  std::vector<StateId> states;
  /// One more than the state's node; 0 for a state that is not among them.
  ZeroedArray<StateId, std::uint32_t> node_after;
  /// The steps into each node: a state's shortcuts, or a target's terminals.
  std::vector<std::uint32_t> first_step, step_tail;
  std::vector<Cost> step_cost;
  Cost largest_cost = 0;
};

/// The many ends of the routes. They never change, so threads may share them.
class Targets {
 public:
  /// `side` is that of the sources: from_start if the targets are destinations, to_destination if they are
  /// starts. The weights must outlive it.
  Targets(const Weights& weights, Side side, std::vector<End> ends);

  const Weights& weights() const { return weights_; }
  Side side() const { return side_; }
  const std::vector<End>& ends() const { return ends_; }
  /// The most sources that one search takes. It takes about as long for fewer.
  std::size_t block_size() const;
  /// Empty without an exact hierarchy.
  const Descent& descent() const { return descent_; }

 private:
  const Weights& weights_;
  Side side_;
  std::vector<End> ends_;
  Descent descent_;
};

/// The best walks between a block of sources and all the targets. Both are given by their positions. Which of
/// several equally good walks is taken depends on its two ends and the weights' hierarchy alone.
class OneToMany {
 public:
  virtual ~OneToMany() = default;

  /// At most Targets::block_size() sources, which must outlive the calls below.
  virtual void run(std::span<const End> sources) = 0;
  /// kInfinite when there is no walk.
  virtual Cost cost(std::size_t source, std::size_t target) const = 0;

  // These need a walk.
  /// The first call after run() measures all the block's walks.
  virtual Extent extent(std::size_t source, std::size_t target) = 0;
  /// Replaces `arcs` with the walk's, in the order driven, as Path::arcs has them.
  virtual void arcs(std::size_t source, std::size_t target, std::vector<ArcId>& arcs) = 0;
};

/// The targets must outlive it.
std::unique_ptr<OneToMany> make_one_to_many(const Targets& targets);

}  // namespace ksp
