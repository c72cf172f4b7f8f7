#include "import/import.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <system_error>

#include "base/atomic_file.hpp"
#include "base/error.hpp"
#include "graph/graph_file.hpp"
#include "graph/settings_file.hpp"
#include "import/added/added_roads.hpp"
#include "import/osm/osm.hpp"
#include "import/plain/foreign.hpp"
#include "import/plain/plain.hpp"
#include "import/rewrite.hpp"
#include "text/bytes.hpp"
#include "text/choices.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

/// A file's name, parted where the endings that we know begin.
struct InputName {
  std::filesystem::path stem;
  /// In lower case, with their dots.
  std::vector<std::string> endings;

  explicit InputName(const std::filesystem::path& path) : stem(path.filename()) {
    for (;; stem = stem.stem()) {
      auto ending = lower_case(stem.extension().string());
      if (!osm::among(ending, {".gz",  ".bz2", ".pbf", ".osm",     ".xml",     ".osh",  ".osc",
                               ".o5m", ".o5c", ".opl", ".gr",      ".co",      ".tntp", ".csv",
                               ".tsv", ".txt", ".mtx", ".graphml", ".geojson", ".json"})) {
        break;
      }
      endings.push_back(std::move(ending));
    }
  }

  bool has(std::initializer_list<std::string_view> any) const {
    return std::any_of(endings.begin(), endings.end(),
                       [&](const auto& ending) { return osm::among(ending, any); });
  }
};

/// The first characters of a text, whatever its encoding, in lower case and without spaces.
std::string opening_of(std::string_view head) {
  std::string opening;
  for (const char c : head.substr(0, osm::kSniffedBytes)) {
    if (c > ' ' && c < '\x7F') opening += c;
  }
  return lower_case(opening);
}

bool begins_like_pbf(ByteSource& file) {
  constexpr std::size_t kHeaderBytes = 32;
  const auto head = file.peek(kHeaderBytes).substr(0, kHeaderBytes);
  return head.starts_with('\0') && head.find("OSMHeader") != std::string_view::npos;
}

/// Nothing for a plain graph.
std::optional<osm::Format> osm_format_of(const std::filesystem::path& path) {
  if (path == "-") return std::nullopt;
  const InputName name(path);
  if (name.has({".osh"})) throw InputError(osm::kHistoryRefusal);
  if (name.has({".osc", ".o5c"})) throw InputError(osm::kChangeRefusal);
  if (name.has({".o5m", ".opl"}))
    throw InputError("this format is not read; convert it to .osm.pbf with `osmium cat`");
  const bool named_osm =
      name.has({".osm", ".pbf", ".xml"}) && !name.has({".gr", ".tntp", ".csv", ".tsv", ".txt"});

  std::error_code error;
  const auto status = std::filesystem::status(path, error);
  if (error) throw InputError("cannot open: " + error.message());
  if (std::filesystem::is_directory(status)) return std::nullopt;
  if (!std::filesystem::is_regular_file(status)) {
    if (named_osm) throw InputError("OSM data is read twice, so it must be a file and not a pipe");
    return std::nullopt;
  }

  auto file = file_bytes(path);
  if (begins_like_pbf(*file)) return osm::Format::pbf;
  refuse_gis_file(path, file->peek(16));
  file = unpacked(std::move(file));
  if (begins_like_pbf(*file))
    throw InputError("this PBF file has been packed a second time; unpack it first");
  const auto head = file->peek(osm::kSniffedBytes);
  if (head.empty()) throw InputError("the file is empty");
  if (head.starts_with("\x89KSP")) throw InputError("this is already a graph, but packed or damaged");
  if (head.starts_with("version https://git-lfs")) {
    throw InputError("this is a Git LFS pointer; fetch the file with `git lfs pull`");
  }
  const auto opening = opening_of(head);
  if (opening.starts_with("<!doctypehtml") || opening.starts_with("<html")) {
    throw InputError("this is a web page, not a map; the download may have failed");
  }
  const auto has = [&](std::string_view text) { return opening.find(text) != std::string::npos; };
  if (opening.starts_with('{') && (named_osm || has("\"elements\":") || has("\"osm3s\":"))) {
    throw InputError("OSM data as JSON is not read; use .osm.pbf or OSM XML (from Overpass, `[out:xml]`)");
  }
  if (opening.starts_with('<') && !has("<osm")) {
    if (has("<graphml")) return std::nullopt;
    if (has("<network") || has("matsim")) {
      throw InputError("this is a MATSim network, which is not read; write its links as CSV or GeoJSON");
    }
    if (has("<netversion") || has("<net>") || has("eclipsesumo")) {
      throw InputError("this is a SUMO network, which is not read; write its edges as CSV or GeoJSON");
    }
  }
  // TNTP files begin with "<" as well.
  if (opening.starts_with("<?xml") || opening.starts_with("<osm") || opening.starts_with("<!") ||
      (named_osm && opening.starts_with('<'))) {
    return osm::Format::xml;
  }
  if (named_osm) throw InputError("this is neither OSM PBF nor OSM XML, whatever its name says");
  return std::nullopt;
}

template <class Step>
auto naming_input(const std::filesystem::path& input, Step step,
                  const std::optional<std::filesystem::path>& also_read = {}) {
  try {
    return step();
  } catch (const InputError& error) {
    if (std::string_view(error.what()).starts_with(input.string() + ": ")) throw;
    if (also_read && std::string_view(error.what()).starts_with(also_read->string())) throw;
    throw InputError(fmt::format("{}: {}", input.string(), error.what()));
  } catch (const std::system_error& error) {
    throw InputError(fmt::format("{}: {}", input.string(), error.what()));
  }
}

}  // namespace

Metric parse_metric(std::string_view name) {
  constexpr std::array<std::string_view, 2> kMetrics{"time", "distance"};
  return static_cast<Metric>(choose("metric", name, kMetrics));
}

ImportResult import_graph(const std::filesystem::path& input, const ImportOptions& options) {
  if (input != "-" && is_graph_file(input)) return reread_graph(input, options);
  if (std::error_code unreadable;
      options.add_roads && !std::filesystem::exists(*options.add_roads, unreadable))
    throw InputError(fmt::format("{}: there is no such file of roads to add", options.add_roads->string()));
  const BuildOptions build{options.hierarchy, options.progress, options.only_metric};
  if (const auto format = naming_input(input, [&] { return osm_format_of(input); })) {
    if (options.coordinates) {
      throw UsageError(fmt::format("{}: OSM data has its own coordinates; a file of them is for plain graphs",
                                   input.string()));
    }
    if (!options.columns.empty() || !options.units.empty() || options.undirected || options.block_centroids) {
      throw UsageError(fmt::format("{}: column, unit, undirected and block-centroids are not for OSM data",
                                   input.string()));
    }
    const auto settings = std::make_shared<const Settings>(
        options.profile, options.settings ? read_settings(*options.settings) : default_settings());
    return naming_input(
        input,
        [&] {
          auto [network, summary] = read_osm(input, *format, settings, options.progress, options.add_roads);
          return ImportResult{build_graph(std::move(network), build), std::move(summary)};
        },
        options.add_roads);
  }

  if (options.settings)
    throw UsageError(
        fmt::format("{}: settings are for OSM data; this graph has its own costs", input.string()));
  if (options.progress) options.progress("reading the graph", 0);
  const PlainOptions plain_options{.coordinates = options.coordinates,
                                   .columns = options.columns,
                                   .units = StatedUnits::parse(options.units),
                                   .undirected = options.undirected,
                                   .block_centroids = options.block_centroids,
                                   .profile = options.profile};
  auto plain = read_plain(input, plain_options);
  if (options.add_roads) add_plain_roads(*options.add_roads, plain_options, plain);
  if (options.only_metric == Metric::distance && !plain.network.two_metrics) {
    throw UsageError(
        fmt::format("{}: this graph has only its one cost, and no metric distance", input.string()));
  }
  ImportResult result{naming_input(input, [&] { return build_graph(std::move(plain.network), build); })};
  std::size_t arcs = 0;
  for (const auto arc : ids<ArcId>(result.graph.arc_count())) arcs += result.graph.is_open(arc) ? 1 : 0;
  result.summary.kept = {{result.graph.node_count(), "nodes"}, {arcs, "arcs"}};
  result.summary.notes = std::move(plain.notes);
  return result;
}

std::filesystem::path default_graph_name(const std::filesystem::path& input) {
  if (input == "-") return "graph.ksp";
  if (is_graph_file(input)) return input;
  std::error_code absent;
  if (std::filesystem::is_directory(input, absent)) {
    const auto folder = std::filesystem::weakly_canonical(input / ".", absent);
    return (folder.has_filename() ? folder : folder.parent_path()).filename() += ".ksp";
  }
  return InputName(input).stem += ".ksp";
}

void check_graph_name(const std::filesystem::path& output) {
  std::error_code absent;
  const auto status = std::filesystem::status(output, absent);
  if (std::filesystem::is_fifo(status)) return;  // its reader would take a trial for the whole graph
  if (std::filesystem::is_regular_file(status) && std::filesystem::file_size(output, absent) > 0 &&
      !InputName(output).endings.empty()) {
    throw UsageError(fmt::format("{}: the output would overwrite what looks like an input; name it NAME.ksp",
                                 output.string()));
  }
  const AtomicFile trial(output);
}

}  // namespace ksp
