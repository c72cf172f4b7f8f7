#include "describe/overlap.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <utility>

namespace ksp {
namespace {

/// A sparser set gets no table, which keeps a table within four times the size of its set.
constexpr std::size_t kMostBlocksPerWord = 8;

/// The finaliser of SplitMix64.
std::uint64_t scrambled(std::uint64_t value) {
  value = (value ^ (value >> 30U)) * 0xbf58476d1ce4e5b9ULL;
  value = (value ^ (value >> 27U)) * 0x94d049bb133111ebULL;
  return value ^ (value >> 31U);
}

}  // namespace

void OverlapMeter::start(const Weights& weights) {
  for (const ArcId arc : arcs_) {
    if (arc != kNo<ArcId>) after_position_[arc] = 0;
  }
  arcs_.clear();
  weight_before_.assign(1, 0);
  part_positions_.clear();
  piece_count_ = 0;
  routes_ = 0;
  operations_ = 0;
  for (Buckets<Stretch>* by_route : {&driven_, &covered_on_trunk_}) {
    by_route->first.resize(1);
    by_route->values.clear();
  }
  weights_on_trunk_.clear();
  weights_ = &weights;
}

void OverlapMeter::update_table(Piece& piece) const {
  if (piece.tabled_users == piece.users && piece.table.size() == block_count()) return;
  // The table's last word may have gained users since.
  const std::size_t stale = piece.table.empty() ? 0 : piece.table.size() - 1;
  piece.table.resize(block_count());
  for (auto word = piece.set.rbegin(); word != piece.set.rend() && word->block >= stale; ++word)
    piece.table[word->block] = word->bits;
  piece.tabled_users = piece.users;
}

std::size_t OverlapMeter::divide(std::size_t begin, Piece& piece, bool keep_lacking) {
  std::size_t having = begin, lacking = 0;
  operations_ += words_.size() - begin;
  // Without branches, as no processor could predict them.
  const auto divide_by = [&](auto users_in) {
    for (const Word word : std::span(words_).subspan(begin)) {
      const std::uint64_t has = word.bits & users_in(word.block);
      words_[having] = {word.block, has};
      lacking_[lacking] = {word.block, word.bits & ~has};
      having += has != 0 ? 1 : 0;
      lacking += has != word.bits ? 1 : 0;
    }
  };
  if (piece.set.size() * kMostBlocksPerWord >= block_count()) {
    update_table(piece);
    divide_by([table = piece.table.data()](std::uint64_t block) { return table[block]; });
  } else {
    divide_by([&, at = piece.set.begin()](std::uint64_t block) mutable {
      at = std::ranges::lower_bound(at, piece.set.end(), block, {}, &Word::block);
      return at != piece.set.end() && at->block == block ? at->bits : 0;
    });
  }
  words_.resize(having);
  if (!keep_lacking) return begin;
  words_.insert(words_.begin() + static_cast<std::ptrdiff_t>(begin), lacking_.data(),
                lacking_.data() + lacking);
  return begin + lacking;
}

Cost OverlapMeter::missed_on_trunk(std::size_t route, Cost enough) const {
  const bool weights_compare = !by_count_ && !repeats_trunk_;
  if (weights_compare && weight_on_trunk_ >= weights_on_trunk_[route] + enough) return enough;
  const std::span<const Stretch> covered = covered_on_trunk_[route];
  Cost missed = 0;
  auto first = covered.begin();
  for (const Stretch own : on_trunk_) {
    while (first != covered.end() && first->end <= own.begin) ++first;
    missed += weight_of(own);
    for (auto other = first; other != covered.end() && other->begin < own.end; ++other)
      missed -= weight_of({std::max(own.begin, other->begin), std::min(own.end, other->end)});
    if (missed >= enough) break;
  }
  return missed;
}

/// Puts rare groups first: the routes that have them are few, and likely the nearest.
void OverlapMeter::merge_groups() {
  std::ranges::sort(groups_, {}, [](const Group& group) { return std::pair(group.users, group.signature); });
  std::size_t kept = 0;
  for (const Group& group : groups_) {
    if (kept > 0 && groups_[kept - 1].signature == group.signature) {
      groups_[kept - 1].weight += group.weight;
    } else {
      groups_[kept++] = group;
    }
  }
  groups_.resize(kept);
}

/// Off the trunk, the new route is four groups of pieces, rarest first. R2 misses the least of them:
///
///     group      a    b    c    d     misses
///     weight     2    1    4    3
///     R1         .    .    x    x     2 + 1
///     R2         x    .    x    x     1
///     R3         .    x    .    x     2 + 4
///
/// Rather than add up each row, the search divides a set of routes by one group after another, and drops a
/// set once it misses as much as the best so far. It begins with those that have a, {R2}, which miss 1. All
/// others miss a, which weighs 2, so they are never looked at. What a route misses on the trunk is added
/// once its set has been divided by every group.
Cost OverlapMeter::least_missed() {
  merge_groups();
  lacking_.resize(block_count());
  // The first route misses every group, and nothing else.
  Cost best = 0;
  for (const Group& group : groups_) best += group.weight;
  const auto try_routes = [&](std::span<const Word> set, Cost missed) {
    for (const Word word : set) {
      for (std::uint64_t bits = word.bits; bits != 0 && missed < best; bits &= bits - 1) {
        const std::size_t route = 64 * word.block + std::countr_zero(bits);
        best = std::min(best, missed + missed_on_trunk(route, best - missed));
        ++operations_;
      }
    }
  };

  // A nearer route has some first group; the subproblem for each holds the routes that have it.
  // Routes that have an earlier group as well are overcharged there, which does no harm.
  Cost skipped = 0;
  for (std::size_t first = 0; first < groups_.size() && skipped < best; skipped += groups_[first++].weight) {
    words_ = pieces_[groups_[first].piece].set;
    open_.assign(1, {first + 1, 0, words_.size(), skipped});
    while (!open_.empty()) {
      auto [group, begin, end, missed] = open_.back();
      open_.pop_back();
      if (missed >= best) continue;
      assert(begin < end && end <= words_.size());
      words_.resize(end);
      if (group == groups_.size()) {
        try_routes(std::span(words_).subspan(begin), missed);
        continue;
      }
      const Cost missed_without = missed + groups_[group].weight;
      const std::size_t middle = divide(begin, pieces_[groups_[group].piece], missed_without < best);
      // The set that is searched first lies last, so that each subproblem owns the end of `words_`.
      if (middle > begin) open_.push_back({group + 1, begin, middle, missed_without});
      if (words_.size() > middle) open_.push_back({group + 1, middle, words_.size(), missed});
    }
  }
  return best;
}

double OverlapMeter::measure(const Route& route) {
  list_stretches(route);
  list_pieces();
  by_count_ = false;
  by_count_ = std::ranges::all_of(stretches_, [&](Stretch stretch) { return weight_of(stretch) == 0; });
  weight_on_trunk_ = 0;
  for (const Stretch stretch : on_trunk_) weight_on_trunk_ += weight_of(stretch);

  Cost total = weight_on_trunk_;
  Cost missed = 0;
  groups_.clear();
  for (const PieceId use : uses_) {
    const Piece& piece = pieces_[use];
    const Cost weight = weight_of(piece.stretch);
    total += weight;
    if (piece.users == 0) {
      missed += weight;
    } else {
      groups_.push_back({piece.users, use, piece.signature, weight});
    }
  }
  operations_ += uses_.size();
  if (routes_ == 0 || total == 0) return 0;
  missed += least_missed();
  assert(missed <= total);
  return static_cast<double>(total - missed) / static_cast<double>(total);
}

void OverlapMeter::add() {
  const std::uint64_t block = routes_ / 64;
  const std::uint64_t bit = std::uint64_t{1} << (routes_ % 64);
  const std::uint64_t signature = scrambled(++routes_);
  for (const PieceId use : uses_) {
    Piece& piece = pieces_[use];
    if (piece.set.empty() || piece.set.back().block != block) piece.set.push_back({block, 0});
    // A route with stops may use a piece twice.
    if ((piece.set.back().bits & bit) != 0) continue;
    piece.set.back().bits |= bit;
    piece.signature += signature;
    ++piece.users;
  }

  driven_.values.insert(driven_.values.end(), stretches_.begin(), stretches_.end());
  driven_.close_bucket();
  std::vector<Stretch>& covered = covered_on_trunk_.values;
  const std::size_t first = covered.size();
  for (const Stretch stretch : on_trunk_) {
    if (covered.size() > first && covered.back().end >= stretch.begin) {
      covered.back().end = std::max(covered.back().end, stretch.end);
    } else {
      covered.push_back(stretch);
    }
  }
  covered_on_trunk_.close_bucket();
  // Too much, where stretches repeat, only costs a comparison that could have been spared.
  weights_on_trunk_.push_back(by_count_ ? 0 : weight_on_trunk_);
}

void OverlapMeter::measure_all(const Weights& weights, std::span<Route> routes) {
  start(weights);
  for (Route& route : routes) {
    route.overlap = measure(route);
    add();
  }
  const std::vector<double> sizes = path_sizes();
  for (std::size_t i = 0; i < routes.size(); ++i) routes[i].path_size = sizes[i];
}

std::vector<double> OverlapMeter::path_sizes() {
  // The trunk's users are counted from where they join and leave it.
  std::vector<std::int32_t> joining(trunk_end_ + 1);
  for (const Stretch stretch : covered_on_trunk_.values) {
    ++joining[stretch.begin];
    --joining[stretch.end];
  }
  /// Running sums of a weight, and of a count, each divided among its users.
  struct Shares {
    long double weight = 0, count = 0;
  };
  std::vector<Shares> before(1);
  before.reserve(piece_at_.size() + 1);
  std::int64_t users = 0;
  for (Position at = 0; at < piece_at_.size(); ++at) {
    users = at < trunk_end_ ? users + joining[at] : pieces_[piece_at_[at]].users;
    const double share = users > 0 ? 1 / static_cast<double>(users) : 0;
    const auto weight = static_cast<double>(weight_before_[at + 1] - weight_before_[at]);
    before.push_back({before.back().weight + weight * share, before.back().count + share});
  }

  std::vector<double> sizes;
  sizes.reserve(routes_);
  for (std::size_t route = 0; route < routes_; ++route) {
    Shares own;
    Cost weight = 0;
    std::size_t count = 0;
    for (const auto [begin, end] : driven_[route]) {
      own.weight += before[end].weight - before[begin].weight;
      own.count += before[end].count - before[begin].count;
      weight += weight_before_[end] - weight_before_[begin];
      count += end - begin;
    }
    long double size = 1;
    if (count > 0) size = weight > 0 ? own.weight / weight : own.count / count;
    sizes.push_back(static_cast<double>(size));
  }
  return sizes;
}

}  // namespace ksp
