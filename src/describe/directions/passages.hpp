#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>

#include "describe/directions/signs.hpp"

namespace ksp::directions {

/// A junction as routes pass it from one arc to another, and what there is to say if it is no roundabout's.
struct Passage {
  Junction junction;
  std::optional<Turn> turn;
  /// For that turn.
  Sign sign;
  /// Of the whole arc before it, with the turn.
  Centimetres length{};
  Milliseconds duration{};
};

/// Works each passage out once. An answer's routes share most of theirs. For one thread.
class Passages {
 public:
  /// The weights must outlive it.
  explicit Passages(const Weights& weights) : weights_(weights) {}

  /// It lasts as long as this does.
  const Passage& between(ArcId arriving, ArcId leaving);

 private:
  const Weights& weights_;
  std::unordered_map<std::uint64_t, Passage> known_;
};

}  // namespace ksp::directions
