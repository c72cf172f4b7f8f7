#include "inputs/pairs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "inputs/pair_forms.hpp"
#include "inputs/zones.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

/// Looks no further ahead than it must, so that a pipe's first rows are not held back.
std::unique_ptr<PairForm> open_pair_form(LineReader& lines, const PairOptions& options) {
  CsvLayout layout = long_table_layout(options.columns);
  bool tntp = false;
  std::optional<char> delimiter;
  std::string previous;
  std::size_t previous_line = 0;
  auto match = HeaderMatch::none;
  lines.hold();
  while (const auto line = lines.held_enough() ? std::nullopt : lines.next()) {
    if (trimmed(*line).empty()) continue;
    tntp = begins_tntp_trips(*line);
    delimiter = matrix_delimiter(previous, *line);
    // O and D may be two of a matrix's labels, which only the line below can show.
    if (tntp || delimiter || match == HeaderMatch::by_letters) break;
    match = match_long_table_header(*line, layout);
    if (match == HeaderMatch::sure) break;
    previous = *line;
    previous_line = lines.line();
  }
  const std::size_t first_line = tntp ? lines.line() : previous_line;
  lines.rewind();
  if (!tntp && !delimiter) return open_long_table(lines, std::move(layout), options);

  if (!options.columns.empty() || !options.keep.empty()) {
    throw UsageError(fmt::format("{}: this is {}, which has no columns to name or to keep", lines.name(),
                                 tntp ? "a TNTP trips file" : "a matrix"));
  }
  while (lines.line() + 1 < first_line) lines.next();
  return tntp ? open_tntp_trips(lines) : open_matrix(lines, *delimiter);
}

bool has_one_end(const Pair& pair) {
  if (!pair.from_zone.empty() || !pair.to_zone.empty())
    return zone_key(pair.from_zone) == zone_key(pair.to_zone);
  return pair.from.where == pair.to.where;
}

bool has_wide_text(const Pair& pair) {
  const auto* const from = std::get_if<std::string>(&pair.from.where);
  const auto* const to = std::get_if<std::string>(&pair.to.where);
  return !is_ascii(pair.id) || (from != nullptr && !is_ascii(*from)) || (to != nullptr && !is_ascii(*to)) ||
         !is_ascii(pair.from_zone) || !is_ascii(pair.to_zone) || !std::ranges::all_of(pair.kept, is_ascii);
}

}  // namespace

struct PairReader::Impl {
  Impl(std::unique_ptr<ByteSource> source, PairOptions given)
      : options(std::move(given)), lines(std::move(source)), form(open_pair_form(lines, options)) {}

  /// Counts the pair if it is left out.
  bool leaves_out(const Pair& pair) {
    if (!form->has_demand || !pair.error.empty()) return false;
    if (pair.demand == 0) {
      ++left_out.without_demand;
      return true;
    }
    if (!has_one_end(pair)) return false;
    ++left_out.within_zone;
    left_out.demand_within_zone += pair.demand;
    return true;
  }

  void place(const std::string& zone, Waypoint& end, Pair& pair) const {
    if (zone.empty() || !pair.error.empty()) return;
    if (!options.zones || options.zones->empty()) {
      end = {zone};
    } else if (const auto centroid = options.zones->find(zone)) {
      end = *centroid;
    } else {
      pair.error = fmt::format("{}: {} has no zone {}", lines.where(pair.line), options.zones->source(),
                               excerpt(zone));
    }
  }

  PairOptions options;
  LineReader lines;
  std::unique_ptr<PairForm> form;
  std::size_t count = 0;
  PairsLeftOut left_out;
  bool wide_text = false;
};

PairReader::PairReader(const std::filesystem::path& path, PairOptions options)
    : impl_(std::make_unique<Impl>(file_bytes(path), std::move(options))) {}
PairReader::PairReader(std::string_view text, std::string name, PairOptions options)
    : impl_(std::make_unique<Impl>(memory_bytes(text, std::move(name)), std::move(options))) {}
PairReader::~PairReader() = default;
PairReader::PairReader(PairReader&&) noexcept = default;
PairReader& PairReader::operator=(PairReader&&) noexcept = default;

bool PairReader::has_demand() const { return impl_->form->has_demand; }
bool PairReader::has_zones() const { return impl_->form->has_zones; }
const std::string& PairReader::unused_column() const { return impl_->form->unused_column; }
const PairsLeftOut& PairReader::left_out() const { return impl_->left_out; }
std::optional<double> PairReader::share() const { return impl_->lines.share(); }

std::optional<Pair> PairReader::next() {
  while (auto pair = impl_->form->next()) {
    ++impl_->count;
    if (impl_->leaves_out(*pair)) continue;
    if (!impl_->form->has_ids) pair->id = std::to_string(impl_->count);
    impl_->place(pair->from_zone, pair->from, *pair);
    impl_->place(pair->to_zone, pair->to, *pair);
    impl_->wide_text |= has_wide_text(*pair);
    return pair;
  }
  return std::nullopt;
}

std::vector<std::string> PairReader::warnings() const {
  std::vector<std::string> warnings = impl_->form->warnings;
  if (const auto& zones = impl_->options.zones)
    warnings.insert(warnings.end(), zones->warnings().begin(), zones->warnings().end());
  const auto encoding = impl_->lines.encoding_warning();
  if (encoding && impl_->wide_text) warnings.push_back(*encoding);
  const auto& [without_demand, within_zone, demand_within_zone] = impl_->left_out;
  if (without_demand > 0) {
    warnings.push_back(
        fmt::format("{} of {} pairs have no demand, and were left out", without_demand, impl_->count));
  }
  if (within_zone > 0) {
    warnings.push_back(fmt::format(
        "{} of {} pairs have both ends in one zone, and were left out with their demand of {:.10g}",
        within_zone, impl_->count, demand_within_zone));
  }
  return warnings;
}

}  // namespace ksp
