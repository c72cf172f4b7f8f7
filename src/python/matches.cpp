// GPS traces. They come as a file or as the text of one, and their matches are read through their formats.

#include "python/matches.hpp"

#include <nanobind/stl/map.h>

#include <map>

#include "base/atomic_file.hpp"
#include "engine/matching.hpp"

namespace ksp::python {
namespace {

using TraceInput = std::variant<nb::bytes, std::filesystem::path>;
using ColumnNames = std::map<std::string, std::string>;

/// They keep their graph open.
struct Matches {
  std::shared_ptr<const Request> request;
  std::vector<MatchedTrace> traces;

  void write(std::span<const MatchedTrace> some, Format format, FixDetail fixes, const Sink& sink) const {
    OutputBuffer buffer(request->planner.graph(), {.format = format}, sink);
    write_matched_traces(buffer, some, fixes);
  }
  std::string text(std::span<const MatchedTrace> some, Format format, FixDetail fixes) const {
    std::string all;
    write(some, format, fixes, [&](std::string_view piece) { all += piece; });
    return all;
  }
};

FixDetail fix_detail(bool per_fix) { return per_fix ? FixDetail::rows : FixDetail::listed; }

/// Calls `work(TraceSource)` without the GIL, and gives the warnings.
template <class Work>
nb::list with_traces(const TraceInput& input, const ColumnNames& columns, Work work) {
  const ByRole named(columns.begin(), columns.end());
  const auto* const bytes = std::get_if<nb::bytes>(&input);
  const std::string_view text = bytes != nullptr ? std::string_view(bytes->c_str(), bytes->size()) : "";
  std::vector<std::string> warnings;
  {
    const GilReleased unlocked;
    TraceReader reader = bytes != nullptr ? TraceReader(text, "the traces", named)
                                          : TraceReader(std::get<std::filesystem::path>(input), named);
    work(TraceSource([&] { return reader.next(); }));
    warnings = reader.warnings();
  }
  return to_texts(warnings);
}

nb::tuple match_all(const std::shared_ptr<const Request>& request, const TraceInput& input,
                    const ColumnNames& columns, std::optional<double> accuracy_m, std::size_t threads) {
  Matches matches{request};
  const MatchSettings settings{.accuracy_m = accuracy_m,
                               .batch = {.threads = threads, .interrupt = SignalWatch()}};
  const nb::list warnings = with_traces(input, columns, [&](const TraceSource& source) {
    match_traces(request->planner, source, settings,
                 [&](MatchedTrace trace) { matches.traces.push_back(std::move(trace)); });
  });
  return nb::make_tuple(std::move(matches), warnings);
}

/// The table as CSV, and the warnings.
nb::tuple observed_table(const Request& request, const TraceInput& input, const ColumnNames& columns,
                         std::optional<double> accuracy_m, std::size_t threads, double chosen_overlap,
                         bool ids) {
  const Planner& planner = request.planner;
  const MatchSettings settings{.accuracy_m = accuracy_m,
                               .chosen_overlap = chosen_overlap,
                               .batch = {.threads = threads, .interrupt = SignalWatch()}};
  OutputSettings output = planner.output(Format::csv);
  output.geometry = false;
  output.ids = ids;
  std::string table;
  const nb::list warnings = with_traces(input, columns, [&](const TraceSource& source) {
    write_observed_choices(planner, source, settings, output,
                           [&](std::string_view piece) { table += piece; });
  });
  return nb::make_tuple(to_text(table), warnings);
}

void save_matches(const Matches& matches, const std::filesystem::path& path, bool per_fix) {
  const auto format = format_of_file(path);
  if (!format) throw UsageError(path.string() + ": its ending is none of " + format_names());
  AtomicFile file(path);
  matches.write(matches.traces, *format, fix_detail(per_fix),
                [&](std::string_view piece) { file.write(piece); });
  file.commit();
}

}  // namespace

void bind_matches(nb::module_& module) {
  module.def("match_traces", match_all, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg());
  module.def("observed_table", observed_table, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(),
             nb::arg(), nb::arg());
  module.def("trip_column", [](const std::vector<std::string>& header) {
    return find_trip_column({header.begin(), header.end()});
  });
  nb::class_<Matches>(module, "Matches")
      .def("__len__", [](const Matches& matches) { return matches.traces.size(); })
      .def("json",
           [](const Matches& matches, std::size_t position) {
             return matches.text({&matches.traces.at(position), 1}, Format::json, FixDetail::listed);
           })
      .def("format",
           [](const Matches& matches, std::string_view name, bool per_fix) {
             return to_text(matches.text(matches.traces, parse_format(name), fix_detail(per_fix)));
           })
      .def("save", save_matches, WithoutGil());
}

}  // namespace ksp::python
