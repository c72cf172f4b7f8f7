#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "graph/graph.hpp"

namespace ksp {

/// Recognises the sequences of arcs that a graph's bans forbid, however they overlap, in the manner of Aho
/// and Corasick. It knows all bans, and is told each time which of them are in force.
class RestrictionAutomaton {
 public:
  /// The longest end of a route that begins a forbidden sequence. The first contexts are the single arcs,
  /// under their own numbers.
  using Context = std::uint32_t;

  /// What some of the bans make of each context.
  struct InForce {
    /// One of them begins with it, and goes on.
    std::vector<bool> begins;
    /// It is the whole of one.
    std::vector<bool> forbidden;
  };

  explicit RestrictionAutomaton(const Graph& graph);

  /// `holds` has an entry for each ban.
  InForce in_force(const std::vector<bool>& holds) const;
  /// The contexts that end with the arc and that a route is in under some ruling. The arc alone comes first.
  std::size_t context_count(ArcId arc) const { return 1 + longer_contexts(arc).size(); }
  Context context(ArcId arc, std::size_t i) const {
    return i == 0 ? index(arc) : longer_contexts(arc)[i - 1];
  }
  /// The `i` of that context.
  std::size_t position(Context context) const {
    return is_single_arc(context) ? 0 : longer(context).position;
  }
  bool is_single_arc(Context context) const { return context < arc_count_; }

  /// The context after taking the arc; nothing when that is forbidden.
  std::optional<Context> take(const InForce& bans, Context context, ArcId next) const;
  /// Appends all that take() may give under one ruling or another.
  void add_outcomes(Context context, ArcId next, std::vector<Context>& outcomes) const;

 private:
  struct Longer {
    Context parent;
    ArcId arc;
    std::size_t length;
    /// The longest proper end of it that is a context.
    Context fallback = 0;
    /// 0 if no route is ever in it.
    std::size_t position = 0;
  };

  const Longer& longer(Context context) const { return longer_[context - arc_count_]; }
  const std::vector<Context>& longer_contexts(ArcId arc) const;
  Context extend(Context context, ArcId next);
  Context follow(Context context, ArcId next) const;

  std::size_t arc_count_;
  std::vector<Longer> longer_;
  std::unordered_map<std::uint64_t, Context> children_;
  /// For each ban, the context that is the whole of it.
  std::vector<Context> whole_;
  /// Under all bans, and under those that have no rule.
  InForce ever_, always_;
  std::map<ArcId, std::vector<Context>> by_last_arc_;
  std::vector<bool> ends_longer_;
};

}  // namespace ksp
