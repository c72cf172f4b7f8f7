#include "search/unpacker.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "graph/shortcuts.hpp"

namespace ksp {

Unpacker::Unpacker(const Weights& weights)
    : weights_(weights),
      rows_{ZeroedArray<StateId, std::uint32_t>(weights.graph().state_count()),
            ZeroedArray<StateId, std::uint32_t>(weights.graph().state_count())},
      label_of_(weights.graph().state_count()) {}

void Unpacker::search_below(Side side, StateId lower, Cost limit) {
  for (const Label& label : labels_) label_of_[label.state] = 0;
  labels_.clear();
  queue_.clear();
  const auto reach = [&](const Label& label) {
    if (label.cost > limit || label.state == lower) return;
    std::uint32_t& position = label_of_[label.state];
    if (position == 0) {
      labels_.push_back(label);
      position = static_cast<std::uint32_t>(labels_.size());
      if (label.state < lower) queue_.push(label.state);
    } else if (label.cost < labels_[position - 1].cost) {
      labels_[position - 1] = label;
    }
  };
  for_each_towards(opposite(side), weights_, lower, [&](const Transition& transition) {
    reach({transition.state, kNo<StateId>, transition.arc, transition.cost});
  });
  const UpwardArcs& upward = climbed_from(side, weights_.hierarchy());
  while (!queue_.empty()) {
    const StateId state = queue_.take();
    const Cost so_far = labels_[label_of_[state] - 1].cost;
    for (ShortcutRow row(upward, state); !row.empty(); row.pop_front()) {
      const auto [upper, cost] = row.front();
      reach({upper, state, kNo<ArcId>, so_far + cost});
    }
  }
}

void Unpacker::add_row(Side side, StateId lower) {
  const ShortcutRow whole(climbed_from(side, weights_.hierarchy()), lower);
  Cost limit = 0;
  for (ShortcutRow row = whole; !row.empty(); row.pop_front()) limit = std::max(limit, row.front().cost);
  search_below(side, lower, limit);

  rows_[index(side)][lower] = static_cast<std::uint32_t>(pieces_.size() + 1);
  for (ShortcutRow row = whole; !row.empty(); row.pop_front()) {
    const auto [upper, cost] = row.front();
    if (label_of_[upper] == 0) continue;
    const Label& label = labels_[label_of_[upper] - 1];
    Piece piece{.lower = lower, .upper = upper, .middle = label.previous, .arc = label.arc, .side = side};
    if (piece.middle == kNo<StateId>) {
      piece.extent = extent_of(weights_, piece.arc, side == Side::from_start ? upper : lower, cost);
      piece.measured = true;
    }
    pieces_.push_back(piece);
  }
}

Unpacker::PieceId Unpacker::find(Side side, StateId lower, StateId upper) {
  if (rows_[index(side)][lower] == 0) add_row(side, lower);
  for (auto id = static_cast<PieceId>(rows_[index(side)][lower] - 1); id < pieces_.next_id();
       id = after(id)) {
    const Piece& piece = pieces_[id];
    if (piece.lower != lower || piece.side != side) break;
    if (piece.upper == upper) return id;
  }
  throw InputError("the graph is damaged: a shortcut of its hierarchy stands for no path");
}

const Unpacker::Piece& Unpacker::split(PieceId id) {
  // A copy, since looking for the halves may move the pieces.
  const Piece piece = pieces_[id];
  if (piece.middle != kNo<StateId> && piece.near_half == kNo<PieceId>) {
    const PieceId near_half = find(opposite(piece.side), piece.middle, piece.lower);
    const PieceId far_half = find(piece.side, piece.middle, piece.upper);
    pieces_[id].near_half = near_half;
    pieces_[id].far_half = far_half;
  }
  return pieces_[id];
}

Extent Unpacker::extent(Side side, StateId lower, StateId upper) {
  const PieceId wanted = find(side, lower, upper);
  unmeasured_.assign(1, wanted);
  while (!pieces_[wanted].measured) {
    const PieceId id = unmeasured_.back();
    const Piece& piece = split(id);
    const Piece& near_half = pieces_[piece.near_half];
    const Piece& far_half = pieces_[piece.far_half];
    if (!near_half.measured) {
      unmeasured_.push_back(piece.near_half);
    } else if (!far_half.measured) {
      unmeasured_.push_back(piece.far_half);
    } else {
      pieces_[id].extent = near_half.extent + far_half.extent;
      pieces_[id].measured = true;
      unmeasured_.pop_back();
    }
  }
  return pieces_[wanted].extent;
}

void Unpacker::append_arcs(Side side, StateId lower, StateId upper, bool from_lower,
                           std::vector<ArcId>& arcs) {
  constexpr std::size_t kMostKeptArcs = std::size_t{1} << 23U;
  const PieceId id = find(side, lower, upper);
  if (pieces_[id].kept_count == 0) {
    if (kept_arcs_.size() > kMostKeptArcs) return unpack(id, from_lower, arcs);
    const std::size_t first = kept_arcs_.size();
    unpack(id, true, kept_arcs_);
    pieces_[id].first_kept = static_cast<std::uint32_t>(first);
    pieces_[id].kept_count = static_cast<std::uint32_t>(kept_arcs_.size() - first);
  }
  const auto kept = std::span(kept_arcs_).subspan(pieces_[id].first_kept, pieces_[id].kept_count);
  if (from_lower) {
    arcs.insert(arcs.end(), kept.begin(), kept.end());
  } else {
    arcs.insert(arcs.end(), kept.rbegin(), kept.rend());
  }
}

void Unpacker::unpack(PieceId whole, bool from_lower, std::vector<ArcId>& arcs) {
  unwritten_.assign(1, {whole, from_lower});
  while (!unwritten_.empty()) {
    const auto [id, upwards] = unwritten_.back();
    unwritten_.pop_back();
    const Piece& piece = split(id);
    if (piece.middle == kNo<StateId>) {
      arcs.push_back(piece.arc);
      continue;
    }
    // Down one half to the middle, and then up the other.
    unwritten_.emplace_back(upwards ? piece.far_half : piece.near_half, true);
    unwritten_.emplace_back(upwards ? piece.near_half : piece.far_half, false);
  }
}

}  // namespace ksp
