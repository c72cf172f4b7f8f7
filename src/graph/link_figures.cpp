#include "graph/link_figures.hpp"

#include <algorithm>
#include <cmath>

namespace ksp {

FigureColumn::FigureColumn(const std::vector<double>& by_arc) {
  // Adding zero takes the sign from -0.
  const auto bits_of = [](double figure) {
    return std::bit_cast<std::uint64_t>(std::isnan(figure) ? kNoFigure : figure + 0.0);
  };
  std::vector<std::uint64_t> different(by_arc.size());
  std::ranges::transform(by_arc, different.begin(), bits_of);
  std::ranges::sort(different);
  different.erase(std::unique(different.begin(), different.end()), different.end());
  position = {by_arc.size(), [&](std::size_t arc) {
                return std::ranges::lower_bound(different, bits_of(by_arc[arc])) - different.begin();
              }};
  values = Column<std::size_t, std::uint64_t>(different);
}

}  // namespace ksp
