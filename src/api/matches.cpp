// GPS traces, from the public types to the engine's and back.

#include <ostream>
#include <string_view>

#include "api/inside.hpp"
#include "engine/matching.hpp"
#include "ksp/matching.hpp"
#include "matching/matcher.hpp"

namespace ksp::v1 {
namespace {

Planner prepared_for(const Graph& graph, const Options& options) {
  return detail::Access::network(graph)->engine.planner(detail::request_of(options));
}

using TraceWriter = MatchReport (*)(const Planner&, const TraceSource&, const MatchSettings&,
                                    const OutputSettings&, const Sink&);

std::vector<std::string> write_from_traces(TraceWriter write, const Planner& request,
                                           const std::filesystem::path& file, std::ostream& out,
                                           const std::string& format, const MatchOptions& options) {
  OutputSettings output = request.output(parse_format(format));
  output.geometry = options.routes.geometry;
  output.ids = options.routes.ids;
  const MatchSettings settings{
      .accuracy_m = options.accuracy_m,
      .fixes = options.per_fix ? FixDetail::rows : FixDetail::listed,
      .chosen_overlap = options.chosen_overlap,
      .batch = {.threads = options.routes.threads, .interrupt = options.routes.interrupt}};
  TraceReader traces(file, parse_by_role("columns", options.columns));
  const Sink sink = [&](std::string_view text) {
    if (!(out << text)) throw ksp::InputError("the traces' stream cannot be written");
  };
  const MatchReport report = write(request, [&] { return traces.next(); }, settings, output, sink);
  std::vector<std::string> warnings = request.warnings();
  for (const auto& more : {traces.warnings(), report.warnings()})
    warnings.insert(warnings.end(), more.begin(), more.end());
  return warnings;
}

MatchedFix public_fix(const ksp::Graph& graph, const ksp::Match& match, const ksp::MatchedFix& fix) {
  MatchedFix placed{.status = std::string(name_of(fix.status))};
  if (fix.status != FixStatus::matched) return placed;
  placed.piece = fix.piece;
  placed.point = LatLon{fix.position.point.lat, fix.position.point.lon};
  placed.snap_m = fix.snap_m;
  placed.way = way_of_fix(graph, match, fix);
  return placed;
}

}  // namespace

Match match(const Graph& graph, const std::vector<Fix>& trace, const MatchOptions& options) {
  return detail::with_public_errors([&] {
    const Planner request = prepared_for(graph, options.routes);
    std::vector<ksp::Fix> fixes;
    fixes.reserve(trace.size());
    for (const Fix& fix : trace)
      fixes.push_back({{fix.point.lat, fix.point.lon}, fix.time_s, fix.accuracy_m});
    const ksp::Match found =
        Matcher(request.weights(), options.accuracy_m).match(fixes, options.routes.interrupt);
    if (found.status == ksp::Status::invalid) throw ksp::UsageError(found.message);

    const ksp::Answer ending{.status = found.status, .message = found.message};
    const Outcome outcome = detail::outcome_of(request.graph(), ending, request.warnings());
    Match result{outcome.status, outcome.message, outcome.warnings};
    for (const ksp::MatchedPiece& piece : found.pieces) {
      const auto kept =
          std::make_shared<const detail::Found>(detail::Found{detail::Access::network(graph), piece.answer});
      result.pieces.push_back({detail::Access::route(kept, 0, result.pieces.size() + 1), piece.confidence,
                               piece.fixes.front(), piece.fixes.back(),
                               std::string(piece.split ? name_of(*piece.split) : "")});
    }
    for (const ksp::MatchedFix& fix : found.fixes)
      result.fixes.push_back(public_fix(request.graph(), found, fix));
    return result;
  });
}

std::vector<std::string> write_matches(const Graph& graph, const std::filesystem::path& traces_file,
                                       std::ostream& out, const std::string& format,
                                       const MatchOptions& options) {
  return detail::with_public_errors([&] {
    const Planner request = prepared_for(graph, options.routes);
    return write_from_traces(ksp::write_matches, request, traces_file, out, format, options);
  });
}

std::vector<std::string> write_observed_choices(const Graph& graph, const std::filesystem::path& traces_file,
                                                std::ostream& out, const std::string& format,
                                                const MatchOptions& options) {
  return detail::with_public_errors([&] {
    Options asked = options.routes;
    if (!asked.diverse) asked.set("choice-set");
    const Planner request = prepared_for(graph, asked);
    return write_from_traces(ksp::write_observed_choices, request, traces_file, out, format, options);
  });
}

}  // namespace ksp::v1
