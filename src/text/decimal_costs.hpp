#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/units.hpp"
#include "text/lines.hpp"

namespace ksp {

struct ScaledCosts {
  /// Times ten to the power `decimals`; kInfinite for a closed direction.
  std::vector<Cost> costs;
  int decimals = 0;
};

/// Gathers costs from their decimal text, exactly, and brings them to one scale.
class DecimalCosts {
 public:
  /// An infinite cost is taken as kInfinite, and with `negative_closes` so is a negative one.
  explicit DecimalCosts(bool negative_closes = false) : negative_closes_(negative_closes) {}

  /// Returns what is wrong with the text, to follow it in a message; empty if the cost was added.
  /// `place` is its line or index.
  [[nodiscard]] std::string_view add(std::string_view text, std::size_t place);

  /// That of the table which the costs come from. Beside semicolons, "1.234" deserves a note.
  void set_delimiter(char delimiter) { delimiter_ = delimiter; }

  /// Ends a file's costs. Settles whether "1,234" has decimals or thousands by how the other costs are
  /// written, with a note. Throws InputError when they do not tell, or when a cost is too large.
  ScaledCosts finish(const LineReader& lines, std::vector<std::string>& notes) &&;

 private:
  struct Spelling {
    /// The cost is its entry in `units_` over ten to this power.
    std::uint8_t decimals : 3;
    /// 1 for "1.234" and 2 for "1,234", if they may mean thousands; else 0.
    std::uint8_t doubt : 2;
  };
  struct Sighting {
    std::string text;
    std::size_t place = 0;
  };

  void push(Cost units, int decimals, int doubt, std::size_t place);
  void push_closed();
  void settle_marks(const LineReader& lines, std::vector<std::string>& notes);

  bool negative_closes_;
  char delimiter_ = 0;
  std::vector<Cost> units_;
  std::vector<Spelling> spellings_;
  /// For the point, then the comma: whether it was surely a decimal mark, and where it was first in doubt.
  std::array<bool, 2> sure_{};
  std::array<Sighting, 2> doubted_;
  long double largest_ = 0;
  std::size_t largest_place_ = 0;
};

}  // namespace ksp
