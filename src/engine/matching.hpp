#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/engine.hpp"
#include "inputs/traces.hpp"
#include "matching/observed.hpp"
#include "output/matches.hpp"

/// Many traces on many threads, for every front end. They are matched to the roads that a request leaves
/// open. Results come in order and in bounded memory, as from run_batch(). All here throws Error.
namespace ksp {

/// The next trace, or nothing at the end. Called by one thread at a time.
using TraceSource = std::function<std::optional<GpsTrace>()>;

struct MatchSettings {
  /// See Matcher.
  std::optional<double> accuracy_m;
  FixDetail fixes = FixDetail::listed;
  /// See mark_chosen().
  double chosen_overlap = kUsualChosenOverlap;
  BatchSettings batch;
  /// May be empty. Called by one thread at a time, once a trace is delivered.
  std::function<void()> trace_done;
};

/// How the traces went, to be told once at the end.
struct MatchReport {
  /// False when cancelled.
  bool finished = true;
  std::size_t traces = 0, split = 0, times_ignored = 0;
  /// Those without a route or a choice, by the name of their status.
  std::map<std::string_view, std::size_t> failed;
  /// Of observed choices: how many there are, and how many of those the generated routes covered.
  std::size_t choices = 0, covered = 0;

  std::vector<std::string> warnings() const;
};

/// A line for the user on how many driven routes the choice sets held.
std::string coverage_words(const MatchReport& report, const MatchSettings& settings);

/// `take` is called by one thread at a time.
MatchReport match_traces(const Planner& request, const TraceSource& source, const MatchSettings& settings,
                         const std::function<void(MatchedTrace)>& take);

/// Writes one document, or one line of JSON a trace.
MatchReport write_matches(const Planner& request, const TraceSource& source, const MatchSettings& settings,
                          const OutputSettings& output, const Sink& sink);

/// Writes a batch of the request's routes between each trace's ends, with the driven one marked.
MatchReport write_observed_choices(const Planner& request, const TraceSource& source,
                                   const MatchSettings& settings, const OutputSettings& asked,
                                   const Sink& sink);

}  // namespace ksp
