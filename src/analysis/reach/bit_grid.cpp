#include "analysis/reach/bit_grid.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "base/zeroed_array.hpp"

namespace ksp {

BitGrid::BitGrid(int width, int height)
    : width_(width), height_(height), row_words_(width / kWordBits + 1), words_(row_words_ * height) {}

void BitGrid::add(PointInPlane point) {
  const double x = point.x + 0.5, y = point.y + 0.5;
  if (x < 0 || y < 0 || x >= width_ || y >= height_) return;
  const auto column = static_cast<int>(x);
  words_[word_of(column, static_cast<int>(y))] |= bit_of(column);
}

void BitGrid::draw(PointInPlane from, PointInPlane to) {
  const double east = to.x - from.x, north = to.y - from.y;
  add(from);
  add(to);
  const int steps = 1 + static_cast<int>(std::max(std::abs(east), std::abs(north)));
  for (int step = 1; step < steps; ++step) {
    const double share = static_cast<double>(step) / steps;
    add({from.x + share * east, from.y + share * north});
  }
}

void BitGrid::grow(bool diagonally) {
  std::vector<std::uint64_t> wider(words_.size());
  for (std::size_t row = 0; row < words_.size(); row += row_words_) {
    for (std::size_t i = row; i < row + row_words_; ++i) {
      const std::uint64_t from_left = i > row ? words_[i - 1] >> (kWordBits - 1U) : 0;
      const std::uint64_t from_right = i + 1 < row + row_words_ ? words_[i + 1] << (kWordBits - 1U) : 0;
      wider[i] = words_[i] | words_[i] << 1U | words_[i] >> 1U | from_left | from_right;
    }
  }
  if (diagonally) words_ = wider;
  for (std::size_t i = row_words_; i < words_.size(); ++i) {
    wider[i] |= words_[i - row_words_];
    wider[i - row_words_] |= words_[i];
  }
  words_ = std::move(wider);
}

void BitGrid::invert() {
  for (std::uint64_t& word : words_) word = ~word;
}

void BitGrid::keep(const BitGrid& other) {
  for (std::size_t i = 0; i < words_.size(); ++i) words_[i] &= other.words_[i];
}

void BitGrid::remove(const BitGrid& other) {
  for (std::size_t i = 0; i < words_.size(); ++i) words_[i] &= ~other.words_[i];
}

// It walks with the set on its left hand. (x, y) is the cell on that side, and (out_x, out_y) the step across
// the ring from there.
template <class Passed>
BitGrid::Ring BitGrid::follow(int first_x, int first_y, Passed passed) const {
  Ring ring;
  int x = first_x, y = first_y, out_x = -1, out_y = 0;
  do {
    if (out_x == -1) passed(x, y);
    ring.push_back({x + out_x / 2.0, y + out_y / 2.0});
    const int on_x = -out_y, on_y = out_x;
    if (has(x + on_x + out_x, y + on_y + out_y)) {
      x += on_x + out_x;
      y += on_y + out_y;
      out_x = -on_x;
      out_y = -on_y;
    } else if (has(x + on_x, y + on_y)) {
      x += on_x;
      y += on_y;
    } else {
      out_x = on_x;
      out_y = on_y;
    }
  } while (x != first_x || y != first_y || out_x != -1);
  return ring;
}

std::vector<BitGrid::Shape> BitGrid::outlines() const {
  std::vector<Shape> shapes;
  // For a cell with a ring on its left: one more than the position of that ring's shape.
  ZeroedArray<std::size_t, std::uint32_t> shape_after(static_cast<std::size_t>(width_) * height_);
  const auto cell = [&](int x, int y) { return static_cast<std::size_t>(y) * width_ + x; };
  for (int y = 0; y < height_; ++y) {
    // The last run of the set in this row, which surrounds any hole that is met next.
    std::uint32_t around = 0;
    std::uint64_t carried = 0;
    for (int word_x = 0; word_x < width_; word_x += kWordBits) {
      const std::uint64_t word = words_[word_of(word_x, y)];
      for (std::uint64_t starts = word & ~(word << 1U | carried); starts != 0; starts &= starts - 1) {
        const int x = word_x + std::countr_zero(starts);
        if (shape_after[cell(x, y)] == 0) {
          std::vector<std::size_t> beside;
          Ring ring = follow(x, y, [&](int at_x, int at_y) { beside.push_back(cell(at_x, at_y)); });
          if (signed_area(ring) > 0) {
            shapes.emplace_back();
            around = static_cast<std::uint32_t>(shapes.size());
          }
          shapes[around - 1].push_back(std::move(ring));
          for (const std::size_t each : beside) shape_after[each] = around;
        }
        around = shape_after[cell(x, y)];
      }
      carried = word >> (kWordBits - 1U);
    }
  }
  return shapes;
}

double signed_area(const BitGrid::Ring& ring) {
  double twice = 0;
  PointInPlane from = ring.back();
  for (const PointInPlane to : ring) {
    twice += from.x * to.y - to.x * from.y;
    from = to;
  }
  return twice / 2;
}

}  // namespace ksp
