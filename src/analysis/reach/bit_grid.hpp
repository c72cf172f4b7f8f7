#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "base/line_simplification.hpp"

namespace ksp {

/// A set of the cells of a grid. The middle of the cell (x, y) is the point (x, y).
class BitGrid {
 public:
  /// It does not repeat its first point.
  using Ring = std::vector<PointInPlane>;
  /// The outer ring, then the holes.
  using Shape = std::vector<Ring>;

  BitGrid(int width, int height);

  /// Adds the cells along a line, as far as it is on the grid.
  void draw(PointInPlane from, PointInPlane to);
  /// Adds each cell's four neighbours, or all eight.
  void grow(bool diagonally);
  void invert();
  void keep(const BitGrid& other);
  void remove(const BitGrid& other);

  /// Round each group of cells that touch, if only at a corner. Rings pass halfway between the cells'
  /// middles, and so never touch. No cell at the edge of the grid may be in the set.
  std::vector<Shape> outlines() const;

 private:
  static constexpr int kWordBits = 64;

  std::size_t word_of(int x, int y) const { return static_cast<std::size_t>(y) * row_words_ + x / kWordBits; }
  static std::uint64_t bit_of(int x) { return std::uint64_t{1} << (static_cast<unsigned>(x) % kWordBits); }
  bool has(int x, int y) const { return (words_[word_of(x, y)] & bit_of(x)) != 0; }
  void add(PointInPlane point);
  /// Follows the ring that passes on the left of a cell of the set. `passed(x, y)` is told of each such cell.
  template <class Passed>
  Ring follow(int first_x, int first_y, Passed passed) const;

  int width_, height_;
  std::size_t row_words_;
  std::vector<std::uint64_t> words_;
};

/// Positive for a ring that runs counter-clockwise.
double signed_area(const BitGrid::Ring& ring);

}  // namespace ksp
