#include "analysis/analysis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <list>
#include <memory>
#include <mutex>
#include <unordered_map>
#include <utility>
#include <variant>

#include "text/strings.hpp"

namespace ksp {
namespace {

/// Of the pairs without a route, this many are named in a warning each.
constexpr std::size_t kUnroutedWarnings = 5;

std::size_t bytes_held(const PairResult& result) {
  std::size_t bytes = sizeof result;
  for (const Answer* answer : {&result.answer, &result.unchanged_answer}) {
    for (const Route& route : answer->routes) {
      for (const Leg& leg : route.legs) bytes += sizeof route + leg.arcs.size() * sizeof(ArcId);
    }
  }
  return bytes;
}

/// Feeds a batch from a demand table, and keeps each entry until its answer is ready.
class DemandRows {
 public:
  explicit DemandRows(const DemandSource& demand) : demand_(demand) {}

  std::optional<BatchRow> next() {
    std::optional<DemandEntry> entry = demand_();
    if (!entry) return std::nullopt;
    const Pair& pair = entry->pair;
    check_demand(pair);
    BatchRow row{.id = pair.id, .points = {pair.from, pair.to}, .fault = pair.error};
    const std::lock_guard lock(mutex_);
    entries_.emplace(count_++, *std::move(entry));
    return row;
  }

  DemandEntry take(const BatchRow& row) {
    const std::lock_guard lock(mutex_);
    return std::move(entries_.extract(row.number).mapped());
  }

 private:
  const DemandSource& demand_;
  std::mutex mutex_;
  std::size_t count_ = 0;
  std::unordered_map<std::size_t, DemandEntry> entries_;
};

std::string unrouted_warning(const PairResult& result) {
  const Pair& pair = result.pair;
  if (!pair.error.empty()) return pair.error;
  return fmt::format("pair {:.80}, from {:.80} to {:.80}, with a demand of {:.10g}: {}", pair.id,
                     origin_text(pair), destination_text(pair), pair.demand, result.answer.message);
}

}  // namespace

void check_demand(const Pair& pair) {
  if (pair.demand <= limits::kPairDemand) return;
  throw InputError(fmt::format("line {} of the demand table: {} is more than the limit of {} for one pair",
                               pair.line, pair.demand, limits::kPairDemand));
}

void UnroutedPairs::add(const PairResult& result) {
  if (!result.routed() && first_.size() < kUnroutedWarnings) first_.push_back(unrouted_warning(result));
}

void UnroutedPairs::warn(const Sums& sums, std::vector<std::string>& warnings) const {
  if (first_.empty()) return;
  warnings.insert(warnings.end(), first_.begin(), first_.end());
  warnings.push_back(fmt::format("a demand of {:.10g} out of {:.10g} found no route, and is on no road",
                                 trips_in(sums[Total::unrouted_demand]), trips_in(sums[Total::demand])));
}

void RouteChoice::share_out(Volume demand) {
  const auto likeliest =
      static_cast<std::size_t>(std::ranges::max_element(probabilities) - probabilities.begin());
  Volume left = demand;
  flows.resize(probabilities.size());
  for (std::size_t i = 0; i < flows.size(); ++i) {
    const auto share = static_cast<Volume>(std::round(probabilities[i] * static_cast<double>(demand)));
    flows[i] = i == likeliest ? 0 : std::min(share, left);
    left -= flows[i];
  }
  // It takes what the rounding leaves, so that no demand is lost.
  flows[likeliest] = left;
}

Volume PairResult::selected_flow() const {
  Volume flow = 0;
  for (std::size_t i = 0; i < choice.flows.size(); ++i) flow += choice.selected[i] ? choice.flows[i] : 0;
  return flow;
}

std::string end_text(const std::string& zone, const Waypoint& end) {
  if (!zone.empty()) return zone;
  if (const auto* node = std::get_if<std::string>(&end.where)) return *node;
  const auto [lat, lon] = std::get<LatLon>(end.where);
  return fmt::format("{},{}", lat, lon);
}

std::string origin_text(const Pair& pair) { return end_text(pair.from_zone, pair.from); }
std::string destination_text(const Pair& pair) { return end_text(pair.to_zone, pair.to); }

Analysis::Analysis(Planner request) : request_(std::move(request).frozen()) {
  if (request_.options().explain) throw UsageError("explain is for one query, not for a demand table");
}

void count_left_out(const PairsLeftOut& left_out, Sums& sums) {
  sums[Total::left_out_pairs] += left_out.without_demand + left_out.within_zone;
  sums[Total::left_out_demand] += volume_of(left_out.demand_within_zone);
}

Analysed Analysis::run(PairReader& demand, const RunSettings& settings) const {
  const DemandSource entries = [&]() -> std::optional<DemandEntry> {
    std::optional<Pair> pair = demand.next();
    if (!pair) return std::nullopt;
    return DemandEntry{*std::move(pair), demand.share().value_or(-1)};
  };
  Analysed done = run(entries, settings);
  count_left_out(demand.left_out(), done.sums);
  std::vector<std::string> of_table = demand.warnings();
  if (!demand.unused_column().empty()) {
    of_table.push_back(
        fmt::format("no column is named as the demand, so each row is one trip; --column demand=NAME names "
                    "one, such as {}",
                    excerpt(demand.unused_column())));
  }
  done.warnings.insert(done.warnings.begin(), of_table.begin(), of_table.end());
  return done;
}

Analysed Analysis::run(const DemandSource& demand, const RunSettings& settings) const {
  DemandRows rows(demand);
  std::mutex tallies_mutex;
  std::list<RunningSums> tallies;
  UnroutedPairs unrouted;

  const auto tell = [&](const PairResult& result, double share_read) {
    unrouted.add(result);
    if (settings.on_pair) settings.on_pair(result, share_read);
  };
  const auto make_handler = [&]() -> RowHandler {
    const std::lock_guard lock(tallies_mutex);
    RunningSums* tally = &tallies.emplace_back(key_count());
    return [&, tally, assess = make_assessor()](const BatchRow& row, Answer answer, const Deliver& deliver) {
      DemandEntry entry = rows.take(row);
      PairResult result{std::move(entry.pair), std::move(answer)};
      assess(row, result, *tally);
      count_pair(result.pair.demand, result.routed(),
                 [&](Total total, Volume volume) { tally->add(total, volume); });
      const std::size_t bytes = bytes_held(result);
      deliver([&tell, done = std::move(result), share = entry.share_read] { tell(done, share); }, bytes);
    };
  };
  if (needs_hierarchy()) request_.customise(settings.interrupt);
  const BatchSettings batching{.threads = settings.threads, .interrupt = settings.interrupt};
  const BatchReport batch =
      first_planner().without_blocked_routes().batch([&] { return rows.next(); }, make_handler, batching);

  Analysed done{.finished = batch.finished};
  Sums& sums = done.sums;
  for (const RunningSums& tally : tallies) sums.add(tally.sums());

  for (const auto& lines : {batch.warnings(), batch.shortfalls()})
    done.warnings.insert(done.warnings.end(), lines.begin(), lines.end());
  unrouted.warn(sums, done.warnings);
  return done;
}

double trip_costs_in(Volume sum, const Weights& weights) { return trips_in(sum, weights.decimals()); }

RoadReport Analysis::empty_report(ReportKind kind, const Sums& sums) const {
  if (!sums.entries.empty() && sums.entries.back().key >= key_count())
    throw InputError("these sums are of another graph");
  const auto count = [&](Total total) { return static_cast<double>(sums[total]); };
  return {.kind = kind,
          .weights = request_.weights(),
          .totals = {{"pairs", count(Total::pairs)},
                     {"demand", trips_in(sums[Total::demand])},
                     {"unrouted_pairs", count(Total::unrouted_pairs)},
                     {"unrouted_demand", trips_in(sums[Total::unrouted_demand])},
                     {"left_out_pairs", count(Total::left_out_pairs)},
                     {"left_out_demand", trips_in(sums[Total::left_out_demand])},
                     {"cost", trip_costs_in(sums[Total::cost], *request_.weights())}},
          .changes = request_.changes(),
          .warnings = request_.warnings()};
}

}  // namespace ksp
