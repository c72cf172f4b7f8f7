#include "output/formats.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/case_conv.hpp>

#include "output/output_buffer.hpp"
#include "text/choices.hpp"

namespace ksp {
namespace {

struct FormatEntry {
  std::string_view name;
  /// The endings of its files, besides its name.
  std::array<std::string_view, 2> endings;
  bool needs_coordinates;
  const Writer* writer;
};

/// In the order of Format.
constexpr std::array kFormatEntries{
    FormatEntry{"table", {"txt"}, false, &kTableWriter},
    FormatEntry{"json", {"jsonl", "ndjson"}, false, &kJsonWriter},
    FormatEntry{"geojson", {}, true, &kGeoJsonWriter},
    FormatEntry{"gpx", {}, true, &kGpxWriter},
    FormatEntry{"csv", {}, false, &kCsvWriter},
    FormatEntry{"html", {"htm"}, true, &kHtmlWriter},
    FormatEntry{"dot", {"gv"}, false, &kDotWriter},
};

const FormatEntry& format_entry(Format format) { return kFormatEntries.at(static_cast<std::size_t>(format)); }

template <class Matches>
std::optional<Format> find_format(Matches matches) {
  const auto found = std::ranges::find_if(kFormatEntries, matches);
  if (found == kFormatEntries.end()) return std::nullopt;
  return static_cast<Format>(found - kFormatEntries.begin());
}

}  // namespace

std::string_view name_of(Format format) { return format_entry(format).name; }

const Writer& writer_of(Format format) { return *format_entry(format).writer; }

std::string format_names() {
  std::string names;
  for (const auto& entry : kFormatEntries) (names += names.empty() ? "" : "|") += entry.name;
  return names;
}

Format parse_format(std::string_view name) {
  std::array<std::string_view, kFormatEntries.size()> names;
  std::ranges::transform(kFormatEntries, names.begin(), &FormatEntry::name);
  if (const auto found = find_choice(name, names)) return static_cast<Format>(*found);
  throw UsageError(
      fmt::format("format: '{}' is not one of {}{}", name, format_names(), did_you_mean(name, names)));
}

std::optional<Format> format_of_file(const std::filesystem::path& path) {
  const std::string dotted = path.extension().string();
  if (dotted.size() < 2) return std::nullopt;
  const auto ending = boost::to_lower_copy(dotted.substr(1), std::locale::classic());
  return find_format([&](const FormatEntry& entry) {
    return entry.name == ending || std::ranges::count(entry.endings, ending) > 0;
  });
}

OutputSettings output_settings(Format format, const Options& options, const Graph& graph) {
  OutputSettings settings{.format = format, .max_stretch = options.stretch_limit()};
  if (options.wants_different()) settings.max_overlap = options.overlap_limit();
  settings.directions = options.directions && graph.from_osm();
  settings.attributes = options.attributes;
  settings.times = options.situation.depart && graph.from_osm();
  settings.links = options.links;
  settings.choice_set = options.choice_set;
  return settings;
}

void check_format(const Graph& graph, Format format) {
  if (format_entry(format).needs_coordinates && !graph.has_coordinates()) {
    throw UsageError(fmt::format("format: {} needs coordinates, and this graph was imported without any",
                                 name_of(format)));
  }
}

void write_answer(const Graph& graph, const Answer& answer, const OutputSettings& settings,
                  const Sink& sink) {
  check_format(graph, settings.format);
  const Writer& writer = writer_of(settings.format);
  OutputBuffer buffer(graph, settings, sink);
  if (writer.head != nullptr) writer.head(buffer, &answer);
  writer.body(buffer, answer, nullptr);
  buffer.text += writer.tail;
  buffer.flush();
}

std::string format_answer(const Graph& graph, const Answer& answer, const OutputSettings& settings) {
  std::string text;
  write_answer(graph, answer, settings, [&](std::string_view piece) { text += piece; });
  return text;
}

}  // namespace ksp
