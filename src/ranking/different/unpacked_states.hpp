#pragma once

#include <cstdint>

#include "base/id_vector.hpp"
#include "ranking/different/shared_road.hpp"

namespace ksp {

/// The states that a search for limited overlap has met, numbered from 0, with all that it asks of them. It
/// comes back to each some ten times, and the graph's packed columns are read only for the first.
/// It uses the workspace's set of seen states and their slots.
class UnpackedStates {
 public:
  enum class Id : std::uint32_t {};
  enum class ExitId : std::uint32_t {};

  struct State {
    StateId state;
    /// Null unless it is one.
    const Goal* goal;
    /// None until they are asked for.
    IdRange<ExitId> exits{};
  };
  /// A transition by which the destination can be reached.
  struct Exit {
    Transition transition;
    Id head;
    /// From the head to the destination.
    Cost ahead;
    SharedRoad::Use use;
  };

  UnpackedStates(const Task& task, const SharedRoad& shared) : task_(task), shared_(shared) {}

  /// Forgets all. `ahead` gives the distances to the destination.
  void start(Distances& ahead);
  IdRange<ExitId> add_exits_of(const Origin& origin);
  IdRange<ExitId> exits_of(Id id) {
    if (states_[id].exits.empty()) unpack_exits(id);
    return states_[id].exits;
  }

  const State& operator[](Id id) const { return states_[id]; }
  const Exit& operator[](ExitId id) const { return exits_[id]; }
  std::size_t size() const { return states_.size(); }

 private:
  void add_exit(const Transition& transition, const SharedRoad::Use& use);
  void unpack_exits(Id id);

  Task task_;
  const SharedRoad& shared_;
  Distances* ahead_ = nullptr;
  IdVector<Id, State> states_;
  IdVector<ExitId, Exit> exits_;
};

}  // namespace ksp
