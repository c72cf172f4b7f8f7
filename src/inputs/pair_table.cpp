// Tables with a row for each pair.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>

#include "base/error.hpp"
#include "inputs/demand_volumes.hpp"
#include "inputs/pair_forms.hpp"
#include "inputs/zones.hpp"
#include "text/coordinates.hpp"
#include "text/map_links.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"
#include "text/wkt.hpp"

namespace ksp {
namespace {

class LongTable : public PairForm {
 public:
  LongTable(LineReader& lines, CsvLayout layout, const PairOptions& options)
      : lines_(lines),
        layout_(std::move(layout)),
        row_(lines, layout_),
        volumes_(lines, row_.delimiter()),
        ends_(layout_.needs[row_.need_met()].front()) {
    has_ids = row_.has(kPairId);
    for (const std::string& name : options.keep) kept_.push_back(field_named(name));
    if (const auto name = options.columns.find("id"); name != options.columns.end())
      field_named(name->second);
    find_demand(options.columns);
    warn_of_unused();
    // In a demand table, "origin" is a zone if there are zones.
    const bool knows_zones = options.zones && !options.zones->empty();
    has_zones = ends_ >= kFromZone || (ends_ == kFromAny && has_demand && knows_zones);
  }

  std::optional<Pair> next() override {
    while (std::exchange(row_waits_, false) || row_.next()) {
      const auto volume = has_demand ? volumes_.read(row_.field(demand_)) : VolumeReader::Volume{.value = 1};
      if (!holds_totals(volume.value)) return read_pair(volume);
      if (!std::exchange(has_totals_, true))
        warnings.push_back(lines_.where(row_.line()) + ": this row of totals was left out, as is any other");
    }
    volumes_.finish(warnings);
    return std::nullopt;
  }

 private:
  /// A place may be named Total too, so the rest of the row must bear the label out.
  bool holds_totals(double volume) const {
    const auto from = row_[ends_], to = row_[ends_ + 1];
    if (from.empty() || to.empty()) {
      const bool sums_up = has_demand && volume > last_volume_ && std::abs(volume - sum_) < 1e-6 * sum_;
      return sums_up ||
             std::ranges::any_of(std::array{row_.field(0), row_[kPairId], from, to}, labels_totals);
    }
    if (!has_demand) return false;
    if (labels_totals(from)) return has_zones || labels_totals(to) || parse_whole(to);
    return labels_totals(to) && (has_zones || parse_whole(from));
  }

  Pair read_pair(VolumeReader::Volume volume) {
    sum_ += volume.value;
    last_volume_ = volume.value;
    Pair pair{.id = std::string(row_[kPairId]), .line = row_.line()};
    for (const std::size_t field : kept_) pair.kept.emplace_back(row_.field(field));
    pair.demand = volume.value;
    try {
      row_.check_row();
      read_end(ends_, pair.from, pair.from_zone);
      read_end(ends_ + 1, pair.to, pair.to_zone);
    } catch (const InputError& error) {
      pair.error = error.what();
    }
    if (pair.error.empty() && !volume.fault.empty()) {
      pair.error = fmt::format("{}, column {}: {} {}", lines_.where(pair.line),
                               excerpt(row_.header()[demand_]), excerpt(row_.field(demand_)), volume.fault);
    }
    return pair;
  }

  std::size_t field_named(std::string_view name) const {
    const auto& header = row_.header();
    auto found = std::ranges::find(header, name);
    if (found == header.end()) found = std::ranges::find(header, bare_column_name(name), bare_column_name);
    if (found == header.end()) lines_.fail(fmt::format("the header has no column {}", excerpt(name)));
    return found - header.begin();
  }

  void find_demand(const ByRole& names) {
    const auto& header = row_.header();
    if (const auto name = names.find("demand"); name != names.end()) {
      demand_ = field_named(name->second);
      return;
    }
    demand_ = row_.matches()[kPairDemand].field;
    if (demand_ == kNoField) consider_other_fields();
    // Beside nodes or points, a column such as "flow" may hold words.
    if (demand_ != kNoField && ends_ < kFromZone && bare_column_name(header[demand_]) != "demand") {
      row_waits_ = row_.next();
      const auto first = row_.field(demand_);
      if (row_waits_ && !says_nothing(first) && std::ranges::none_of(first, is_digit)) {
        warnings.push_back(fmt::format("the column {} is not taken as demand, as it begins with {}",
                                       excerpt(header[demand_]), excerpt(first)));
        demand_ = kNoField;
      }
    }
    has_demand = demand_ != kNoField;
  }

  std::vector<std::string> unused(const Concern& concern) const {
    std::vector<ColumnMatch> used = row_.matches();
    used.reserve(used.size() + kept_.size() + 1);
    used.push_back({demand_});
    for (const std::size_t field : kept_) used.push_back({field});
    return unused_headings(row_.header(), used, concern);
  }

  /// Beside two zones, a single further column is the demand, whatever its name: "O,D,Ton".
  void consider_other_fields() {
    const auto others = unused({});
    if (others.empty()) return;
    if (ends_ < kFromZone) {
      unused_column = others.front();
    } else if (others.size() == 1) {
      demand_ = field_named(others.front());
      warnings.push_back(
          fmt::format("the column {} was taken as the demand; --column demand=NAME confirms it",
                      excerpt(others.front())));
    } else {
      warnings.push_back(fmt::format(
          "no column is named as the demand, and {}; --column demand=NAME names one", unused_words(others)));
    }
  }

  void warn_of_unused() {
    const auto options =
        unused({.suspects = {"via", "via*node*", "via*lat*", "via*lon*", "waypoint*", "stop*", "depart*",
                             "arrive*", "*heading", "*bearing", "avoid*", "profile", "mode", "k"}});
    if (!options.empty()) {
      warnings.push_back(fmt::format("{}: {}; a row gives only the two ends of its trip", lines_.name(),
                                     unused_words(options)));
    }
    const auto volumes = unused({.suspects = {"*demand*", "vol", "*volume*", "*trips*", "*flow*", "*factor",
                                              "*weight", "pce", "pcu", "*period", "hour"}});
    if (has_demand && !volumes.empty()) {
      warnings.push_back(fmt::format("the demand is the column {}, and {}; --column demand=NAME chooses",
                                     excerpt(row_.header()[demand_]), unused_words(volumes)));
    }
  }

  void read_end(std::size_t column, Waypoint& end, std::string& zone) const {
    if (ends_ == kFromLat) {
      end = {point_in_degrees(column - kFromLat)};
      return;
    }
    const auto text = row_.text(column);
    if (const auto point = ends_ == kFromNode ? std::nullopt : whole_point(column)) {
      end = {*point};
    } else if (has_zones) {
      zone = text;
    } else {
      end = {.where = std::string(text),
             .text_is = ends_ == kFromAny ? PointText::node_or_name : PointText::node};
    }
  }

  /// `end` is 0 for the start and 1 for the destination.
  LatLon point_in_degrees(std::size_t end) const {
    const LatLon point = row_.point(kFromLat + end, kFromLon + end);
    if (!on_earth(point)) {
      const bool lat_fits = point.lat >= -90 && point.lat <= 90;
      row_.fail((lat_fits ? kFromLon : kFromLat) + end, "cannot be used: " + why_not_on_earth(point));
    }
    return point;
  }

  /// Nothing for a node, a zone, a name or a link.
  std::optional<LatLon> whole_point(std::size_t column) const {
    const auto text = row_[column];
    if (begins_like_wkt_point(text)) {
      const auto shape = parse_wkt_point(text);
      if (!shape) row_.fail(column, "is not of the form POINT (LON LAT)");
      const LatLon point{shape->y, shape->x};
      if (!on_earth(point)) row_.fail(column, "cannot be used: " + why_not_on_earth(point));
      return point;
    }
    const bool two_parts = text.find_first_of(",; ") != std::string_view::npos;
    const bool has_fractions = std::ranges::count(text, '.') == 2 || text.find("°") != std::string_view::npos;
    if (!two_parts || !has_fractions || std::ranges::none_of(text, is_digit)) return std::nullopt;
    // Links and names are read later, once it is known that no node has the text as its id.
    if (is_link(text) || reads_as_name(text)) return std::nullopt;
    try {
      return parse_lat_lon(text);
    } catch (const UsageError& error) {
      row_.fail_row(error.what());
    }
  }

  LineReader& lines_;
  CsvLayout layout_;
  CsvReader row_;
  VolumeReader volumes_;
  /// The first of the columns that give the ends.
  std::size_t ends_;
  std::size_t demand_ = kNoField;
  std::vector<std::size_t> kept_;
  /// Of the pairs so far.
  double sum_ = 0, last_volume_ = 0;
  bool row_waits_ = false, has_totals_ = false;
};

}  // namespace

std::unique_ptr<PairForm> open_long_table(LineReader& lines, CsvLayout layout, const PairOptions& options) {
  return std::make_unique<LongTable>(lines, std::move(layout), options);
}

}  // namespace ksp
