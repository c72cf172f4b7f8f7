#include "engine/matching.hpp"

#include <fmt/core.h>

#include <functional>
#include <memory>
#include <utility>

#include "matching/matcher.hpp"
#include "text/numbers.hpp"

namespace ksp {
namespace {

/// Does what can be done in parallel with a match, and delivers the rest.
using MatchHandler =
    std::function<void(MatchedTrace trace, const Interrupt& interrupt, const Deliver& deliver)>;

/// `report` is changed only by delivered actions, which run one at a time.
void run_matches(const Planner& request, const TraceSource& source, const MatchSettings& settings,
                 const std::function<MatchHandler()>& make_handler, MatchReport& report) {
  check_matching(request.graph(), settings.accuracy_m);
  const auto make_worker = [&] {
    auto matcher = std::make_shared<Matcher>(request.weights(), settings.accuracy_m);
    return [&, matcher, handle = make_handler()](const auto& trace, const BatchTurn& turn) {
      Match match{.status = Status::invalid, .message = trace.error};
      if (trace.error.empty()) match = matcher->match(trace.fixes, turn.stopped);
      const auto count = [&, status = match.status, split = match.pieces.size() > 1,
                          untimed = match.times_ignored] {
        ++report.traces;
        if (status != Status::ok) ++report.failed[codes(status).name];
        if (split) ++report.split;
        if (untimed) ++report.times_ignored;
        if (settings.trace_done) settings.trace_done();
      };
      handle({trace.id, turn.number, std::move(match)}, turn.stopped, turn.deliver);
      turn.deliver(count, 0);
    };
  };
  report.finished = run_batch(std::cref(source), make_worker, settings.batch);
}

Sink delivered_to(const Sink& sink, const Deliver& deliver) {
  return [&](std::string_view piece) {
    deliver([&sink, text = std::string(piece)] { sink(text); }, piece.size());
  };
}

MatchReport write_page_of_matches(const Planner& request, const TraceSource& source,
                                  const MatchSettings& settings, OutputBuffer& buffer) {
  std::vector<MatchedTrace> traces;
  std::size_t fixes = 0;
  MatchReport report = match_traces(request, source, settings, [&](MatchedTrace trace) {
    fixes += trace.match.fixes.size();
    check_traces_on_page(traces.size() + 1, fixes);
    traces.push_back(std::move(trace));
  });
  if (report.finished) write_matched_traces(buffer, traces, settings.fixes);
  return report;
}

std::vector<std::string> choice_columns() { return {"chosen", "added", "driven_share", "match_confidence"}; }

/// A cell for each of choice_columns(), for each route.
std::vector<std::vector<std::string>> choice_cells(const ObservedChoice& choice) {
  std::vector<std::vector<std::string>> cells;
  for (std::size_t i = 0; i < choice.driven_shares.size(); ++i) {
    const bool chosen = i == choice.chosen;
    auto& route = cells.emplace_back(
        std::vector<std::string>{chosen ? "1" : "0", chosen && choice.added ? "1" : "0", "", ""});
    append_rounded(route[2], choice.driven_shares[i], 4);
    append_rounded(route[3], choice.confidence, 3);
  }
  return cells;
}

/// The choice set between a trace's ends. Sets `choice` if there is one.
Answer observed_answer(const Planner& request, const Match& match, double chosen_overlap,
                       const Interrupt& interrupt, OverlapMeter& meter,
                       std::optional<ObservedChoice>& choice) {
  if (match.status != Status::ok) return {.status = match.status, .message = match.message};
  Answer refusal{.status = Status::no_route};
  const auto driven = driven_route(match, refusal.message);
  if (!driven) return refusal;
  Answer answer = Planner(request).frozen().route({driven->from}, {driven->to}, interrupt);
  if (answer.status == Status::ok) choice = mark_chosen(answer, *driven, chosen_overlap, meter);
  return answer;
}

}  // namespace

std::vector<std::string> MatchReport::warnings() const {
  std::vector<std::string> lines;
  lines.reserve(failed.size());
  for (const auto& [status, count] : failed)
    lines.push_back(fmt::format("{} of {} traces ended as {}", count, traces, status));
  if (split > 0) lines.push_back(fmt::format("{} of {} traces were split into pieces", split, traces));
  if (times_ignored > 0) {
    lines.push_back(
        fmt::format("{} of {} traces have times that no vehicle could keep, which only set the order; times "
                    "are in seconds",
                    times_ignored, traces));
  }
  return lines;
}

std::string coverage_words(const MatchReport& report, const MatchSettings& settings) {
  if (report.choices == 0) return "coverage: no trace gave a choice";
  return fmt::format(
      "coverage {:.1f}%: for {} of {} driven routes a generated route covers {:g}% of the length; {} added",
      100.0 * static_cast<double>(report.covered) / static_cast<double>(report.choices), report.covered,
      report.choices, 100 * settings.chosen_overlap, report.choices - report.covered);
}

MatchReport match_traces(const Planner& request, const TraceSource& source, const MatchSettings& settings,
                         const std::function<void(MatchedTrace)>& take) {
  const MatchHandler handler = [&](MatchedTrace trace, const Interrupt&, const Deliver& deliver) {
    const std::size_t bytes = trace.match.fixes.size() * sizeof(MatchedFix);
    deliver([&take, done = std::move(trace)]() mutable { take(std::move(done)); }, bytes);
  };
  MatchReport report;
  run_matches(request, source, settings, [&] { return MatchHandler(handler); }, report);
  return report;
}

MatchReport write_matches(const Planner& request, const TraceSource& source, const MatchSettings& settings,
                          const OutputSettings& output, const Sink& sink) {
  check_matching(request.graph(), settings.accuracy_m);
  check_match_format(output.format, settings.fixes);
  OutputBuffer frame(request.graph(), output, sink);
  if (output.format == Format::html) return write_page_of_matches(request, source, settings, frame);
  write_matches_head(frame, settings.fixes);
  frame.flush();

  const auto make_handler = [&]() -> MatchHandler {
    return [&, buffer = OutputBuffer(request.graph(), output, {})](
               const MatchedTrace& trace, const Interrupt&, const Deliver& deliver) mutable {
      buffer.sink = delivered_to(sink, deliver);
      write_match(buffer, trace, settings.fixes);
      buffer.flush();
    };
  };
  MatchReport report;
  run_matches(request, source, settings, make_handler, report);
  if (report.finished) frame.text += writer_of(output.format).tail;
  frame.flush();
  return report;
}

MatchReport write_observed_choices(const Planner& request, const TraceSource& source,
                                   const MatchSettings& settings, const OutputSettings& asked,
                                   const Sink& sink) {
  const Graph& graph = request.graph();
  OutputSettings output = asked;
  check_matching(graph, settings.accuracy_m);
  if (!(settings.chosen_overlap >= 0 && settings.chosen_overlap <= 1))
    throw UsageError(fmt::format("chosen-overlap must be from 0 to 1, not {}", settings.chosen_overlap));
  if (output.format != Format::csv && output.format != Format::json && output.format != Format::geojson) {
    throw UsageError(fmt::format("format: observed choices are written as csv, json or geojson, not {}",
                                 name_of(output.format)));
  }
  output.attributes = true;
  output.route_columns = choice_columns();
  const Writer& writer = writer_of(output.format);
  OutputBuffer frame(graph, output, sink);
  if (writer.head != nullptr) writer.head(frame, nullptr);
  frame.flush();

  MatchReport report;
  const auto make_handler = [&]() -> MatchHandler {
    return [&, buffer = OutputBuffer(graph, output, {}), meter = std::make_shared<OverlapMeter>(graph)](
               const MatchedTrace& trace, const Interrupt& interrupt, const Deliver& deliver) mutable {
      BatchRow row{.id = trace.id, .number = trace.number};
      std::optional<ObservedChoice> choice;
      const Answer answer =
          observed_answer(request, trace.match, settings.chosen_overlap, interrupt, *meter, choice);
      if (choice) row.route_cells = choice_cells(*choice);
      buffer.sink = delivered_to(sink, deliver);
      writer.body(buffer, answer, &row);
      buffer.flush();
      if (trace.match.status != Status::ok) return;
      const auto count = [&report, status = answer.status, covered = choice && !choice->added] {
        ++(status == Status::ok ? report.choices : report.failed[codes(status).name]);
        if (covered) ++report.covered;
      };
      deliver(count, 0);
    };
  };
  run_matches(request, source, settings, make_handler, report);
  if (report.finished) frame.text += writer.tail;
  frame.flush();
  return report;
}

}  // namespace ksp
