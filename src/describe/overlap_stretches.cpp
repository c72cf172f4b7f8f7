// How OverlapMeter takes a route apart: into stretches of logged arcs, and those into pieces.

#include <algorithm>
#include <cassert>

#include "describe/arc_log.hpp"
#include "describe/measure.hpp"
#include "describe/overlap.hpp"

namespace ksp {

void OverlapMeter::log(ArcId arc, Cost weight) {
  arcs_.push_back(arc);
  weight_before_.push_back(weight_before_.back() + weight);
  if (arc != kNo<ArcId>) after_position_[arc] = static_cast<Position>(arcs_.size());
}

bool OverlapMeter::is_logged(ArcId arc) const {
  return after_position_[arc] != 0 || (weights_->graph().has_shapes() && after_position_[opposite(arc)] != 0);
}

void OverlapMeter::list_stretch(Stretch stretch) {
  assert(stretch.begin < stretch.end);
  if (!stretches_.empty() && stretches_.back().end == stretch.begin) {
    stretches_.back().end = stretch.end;
  } else {
    stretches_.push_back(stretch);
  }
}

void OverlapMeter::list_whole_arcs(std::span<const ArcId> arcs) {
  const Graph& graph = weights_->graph();
  while (!arcs.empty()) {
    const ArcId arc = arcs[0];
    if (!is_logged(arc))
      log(arc, graph.has_shapes() ? graph.length(arc).count() : weights_->figures().free_time[arc]);
    // A road that was driven the other way, which is rare, is matched an edge at a time.
    const bool reversed = after_position_[arc] == 0;
    const Position begin = after_position_[reversed ? opposite(arc) : arc] - 1;
    const std::size_t length = reversed ? 1 : common_start(arcs, std::span(arcs_).subspan(begin));
    list_stretch({begin, static_cast<Position>(begin + length)});
    arcs = arcs.subspan(length);
  }
}

void OverlapMeter::list_part(const Leg& leg, std::size_t i) {
  const auto [from, to] = driven_part(weights_->graph(), leg, i);
  const ArcId arc = leg.arcs[i];
  const Centimetres forward_from = is_backward(arc) ? weights_->graph().length(arc) - to : from;
  const auto [entry, added] = part_positions_.try_emplace({edge_of(arc), forward_from, to - from},
                                                          static_cast<Position>(arcs_.size()));
  if (added) log(kNo<ArcId>, (to - from).count());
  list_stretch({entry->second, entry->second + 1});
}

void OverlapMeter::list_stretches(const Route& route) {
  stretches_.clear();
  for (const Leg& leg : route.legs) {
    std::span<const ArcId> whole = leg.arcs;
    if (leg.skipped_before > 0_m) {
      list_part(leg, 0);
      whole = whole.subspan(1);
    }
    const bool ends_in_part = leg.skipped_after > 0_m && !whole.empty();
    list_whole_arcs(whole.first(whole.size() - (ends_in_part ? 1 : 0)));
    if (ends_in_part) list_part(leg, leg.arcs.size() - 1);
  }
}

OverlapMeter::PieceId OverlapMeter::new_piece() {
  if (piece_count_ == pieces_.size()) pieces_.emplace_back();
  const PieceId id{piece_count_++};
  Piece& piece = pieces_[id];
  piece.set.clear();
  piece.table.clear();
  piece = {.set = std::move(piece.set), .table = std::move(piece.table)};
  return id;
}

void OverlapMeter::cut_at(Position at) {
  if (at <= trunk_end_ || at == piece_at_.size() || piece_at_[at - 1] != piece_at_[at]) return;
  const PieceId added = new_piece();
  Piece& first = pieces_[piece_at_[at]];
  Piece& second = pieces_[added];
  assert(first.stretch.begin < at && at < first.stretch.end);
  second = first;
  first.stretch.end = at;
  second.stretch.begin = at;
  std::fill(piece_at_.begin() + at, piece_at_.begin() + second.stretch.end, added);
}

void OverlapMeter::list_pieces() {
  if (routes_ == 0) {
    trunk_end_ = static_cast<Position>(arcs_.size());
    piece_at_.assign(trunk_end_, kNo<PieceId>);
  }
  if (piece_at_.size() < arcs_.size()) {
    const PieceId added = new_piece();
    pieces_[added].stretch = {static_cast<Position>(piece_at_.size()), static_cast<Position>(arcs_.size())};
    piece_at_.resize(arcs_.size(), added);
  }
  for (const Stretch stretch : stretches_) {
    cut_at(stretch.begin);
    cut_at(stretch.end);
  }
  on_trunk_.clear();
  uses_.clear();
  for (const Stretch stretch : stretches_) {
    if (stretch.begin < trunk_end_) on_trunk_.push_back({stretch.begin, std::min(stretch.end, trunk_end_)});
    for (Position at = std::max(stretch.begin, trunk_end_); at < stretch.end;) {
      uses_.push_back(piece_at_[at]);
      at = pieces_[uses_.back()].stretch.end;
    }
  }
  if (!std::ranges::is_sorted(on_trunk_, {}, &Stretch::begin))
    std::ranges::sort(on_trunk_, {}, &Stretch::begin);
  const auto overlap = [](Stretch a, Stretch b) { return a.end > b.begin; };
  repeats_trunk_ = std::ranges::adjacent_find(on_trunk_, overlap) != on_trunk_.end();
}

}  // namespace ksp
