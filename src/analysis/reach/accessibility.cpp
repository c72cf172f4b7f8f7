#include "analysis/reach/accessibility.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "engine/table.hpp"

namespace ksp {

std::vector<std::string> Accessibility::column_names(std::string_view amount) const {
  std::vector<std::string> names;
  names.reserve(minutes.size());
  for (const double limit : minutes) names.push_back(fmt::format("{}_{}", amount, limit));
  return names;
}

Accessibility accessibility(const Planner& planner, const Zones& zones, const ReachSettings& settings,
                            const BatchSettings& batch, const std::function<void(std::size_t)>& on_zones) {
  Accessibility found{checked_minutes(settings.minutes)};
  const std::vector<Cost> within = costs_within(*planner.weights(), found.minutes);
  const std::size_t count = zones.all().size(), bands = within.size();
  TableRequest request = table_between(table_points(zones));
  for (Waypoint& point : request.points) point.is_zone = true;
  request.figures = CellFigures::cost;
  const Table table(planner, std::move(request), batch);
  found.warnings = table.warnings();

  // Each amount goes to the first limit that it is within. Rows are added in order, so that threads cannot
  // change how a sum is rounded.
  found.sums.resize(count * bands);
  const auto add_rows = [&](std::size_t first_row, const std::vector<std::uint8_t>& band_of) {
    const std::size_t last_row = first_row + band_of.size() / count;
    const std::uint8_t* band = band_of.data();
    for (std::size_t row = first_row; row < last_row; ++row) {
      for (std::size_t column = 0; column < count; ++column, ++band) {
        const auto [own, other] = settings.inbound ? std::pair(column, row) : std::pair(row, column);
        if (*band < bands) found.sums[own * bands + *band] += zones.all()[other].amount;
      }
    }
    if (on_zones) on_zones(last_row);
  };
  const auto sort_cells = [&](std::size_t first_row, std::span<const TableCell> cells,
                              const Deliver& deliver) {
    std::vector<std::uint8_t> band_of(cells.size());
    std::ranges::transform(cells, band_of.begin(), [&](const TableCell& cell) {
      return static_cast<std::uint8_t>(
          std::ranges::count_if(within, [&](Cost limit) { return cell.cost > limit; }));
    });
    deliver([&, first_row, own = std::move(band_of)] { add_rows(first_row, own); }, cells.size());
  };
  if (!table.run(sort_cells)) throw Error(Status::gave_up, "interrupted before every zone was done");

  for (std::size_t zone = 0; zone < count; ++zone) {
    const auto own = std::span(found.sums).subspan(zone * bands, bands);
    std::partial_sum(own.begin(), own.end(), own.begin());
    if (!table.located()[zone].place) std::ranges::fill(own, std::numeric_limits<double>::quiet_NaN());
  }
  return found;
}

std::string accessibility_csv(const Accessibility& found, const Zones& zones, std::string_view amount) {
  std::string text = "id";
  for (const std::string& name : found.column_names(amount)) append_csv_text(text += ',', name);
  const double* sum = found.sums.data();
  for (const Zone& zone : zones.all()) {
    append_csv_text(text += '\n', zone.id);
    for (std::size_t band = 0; band < found.minutes.size(); ++band, ++sum) {
      text += ',';
      if (!std::isnan(*sum)) text += fmt::format("{:.15g}", *sum);
    }
  }
  return text + '\n';
}

}  // namespace ksp
