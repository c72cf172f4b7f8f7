#include "ranking/textbook/bidirectional_search.hpp"

#include "ranking/textbook/memory.hpp"

namespace ksp {
namespace {

/// It passes no goal, since ending there costs no more and only a
/// cheaper meeting counts.
class BidirectionalSpurSearch {
 public:
  BidirectionalSpurSearch(const Task& task, RemainingNetwork network, Cost limit)
      : task_(task), memory_(textbook_memory(task)), network_(network), best_(limit) {}

  SpurPath run(std::span<const Transition> exits) {
    Half& forward = memory_.forward;
    Half& backward = memory_.backward;
    for (Half* half : {&forward, &backward}) {
      half->labels.clear();
      half->frontier.clear();
    }
    for (const Goal& goal : task_.trip.goals) reach_backward(goal.state, goal.cost, kNo<StateId>);
    for (const Transition& exit : exits) reach_forward(exit.state, exit.cost, kNo<StateId>);

    // A side that runs dry has seen every way there is, so a sealed end never floods the other's side.
    while (!forward.frontier.empty() && !backward.frontier.empty() &&
           forward.frontier.least() + backward.frontier.least() < best_ && !task_.budget.spent()) {
      if (forward.frontier.size() <= backward.frontier.size()) {
        settle_forward();
      } else {
        settle_backward();
      }
    }
    return meeting_ == kNo<StateId> ? SpurPath{} : join(exits);
  }

 private:
  using Half = TextbookMemory::Half;

  void meet(StateId state, Cost cost) {
    if (cost >= best_) return;
    best_ = cost;
    meeting_ = state;
  }

  void reach_forward(StateId state, Cost cost, StateId via) {
    if (!memory_.forward.labels.improve(state, cost, via)) return;
    meet(state, cost + memory_.backward.labels.cost(state));
    memory_.forward.frontier.push({cost, state});
  }

  /// A removed state is labelled too, as it may be one of the spur node's exits.
  void reach_backward(StateId state, Cost cost, StateId via) {
    if (!memory_.backward.labels.improve(state, cost, via)) return;
    meet(state, cost + memory_.forward.labels.cost(state));
    if (network_.has(state)) memory_.backward.frontier.push({cost, state});
  }

  void settle_forward() {
    const auto top = memory_.forward.frontier.take();
    if (top.cost != memory_.forward.labels.cost(top.state)) return;
    task_.budget.settle();
    task_.weights.for_each_out(top.state, [&](const Transition& transition) {
      if (network_.has(transition.state))
        reach_forward(transition.state, top.cost + transition.cost, top.state);
    });
  }

  void settle_backward() {
    const auto top = memory_.backward.frontier.take();
    if (top.cost != memory_.backward.labels.cost(top.state)) return;
    task_.budget.settle();
    task_.weights.for_each_in(top.state, [&](const Transition& transition) {
      reach_backward(transition.state, top.cost + transition.cost, top.state);
    });
  }

  SpurPath join(std::span<const Transition> exits) const {
    SpurPath spur{best_};
    memory_.forward.labels.append_chain(meeting_, spur.states);
    std::ranges::reverse(spur.states);
    memory_.backward.labels.append_chain(memory_.backward.labels.via(meeting_), spur.states);
    const StateId first = spur.states.front();
    spur.exit = *std::ranges::find_if(exits, [&](const Transition& exit) {
      return exit.state == first && exit.cost == memory_.forward.labels.cost(first);
    });
    return spur;
  }

  const Task& task_;
  TextbookMemory& memory_;
  RemainingNetwork network_;
  Cost best_;
  StateId meeting_ = kNo<StateId>;
};

}  // namespace

SpurPath bidirectional_dijkstra(const Task& task, RemainingNetwork network, std::span<const Transition> exits,
                                Cost limit) {
  return BidirectionalSpurSearch(task, network, limit).run(exits);
}

}  // namespace ksp
