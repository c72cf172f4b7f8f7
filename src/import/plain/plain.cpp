#include "import/plain/plain.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <system_error>
#include <utility>

#include "base/error.hpp"
#include "import/plain/foreign.hpp"
#include "import/plain/formats.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

std::string unpacked_name(const std::filesystem::path& path) {
  std::filesystem::path name = lower_case(path.filename().string());
  if (name.extension() == ".gz" || name.extension() == ".bz2") name.replace_extension();
  return name.string();
}

/// The names that a graph's node file may have, the likeliest first.
std::vector<std::string> node_file_names(const std::filesystem::path& graph, PlainFormat format) {
  const std::filesystem::path name = unpacked_name(graph);
  auto stem = name.stem().string();
  if (format == PlainFormat::tntp) {
    if (stem.ends_with("_net")) stem.resize(stem.size() - 4);
    return {stem + "_node" + name.extension().string(), stem + "_nodes" + name.extension().string()};
  }
  if (format != PlainFormat::dimacs) return {};
  std::vector<std::string> names{stem + ".co"};
  // The DIMACS challenge has one file of coordinates for its graphs of distance and of time.
  if (const auto at = stem.find("-t."); at != std::string::npos)
    names.push_back(stem.replace(at, 3, "-d.") + ".co");
  return names;
}

/// `name` is in lower case. Where a file lies beside its compressed copy, the plain one is taken.
std::optional<std::filesystem::path> file_in_folder(const std::filesystem::path& folder,
                                                    std::string_view name) {
  std::vector<std::filesystem::path> found;
  std::error_code fault;
  for (std::filesystem::directory_iterator entry(folder.empty() ? "." : folder, fault), end;
       !fault && entry != end; entry.increment(fault)) {
    if (unpacked_name(entry->path()) == name) found.push_back(folder / entry->path().filename());
  }
  return found.empty() ? std::nullopt : std::optional(std::ranges::min(found));
}

void read_node_file_beside(const std::filesystem::path& graph, PlainFormat format, PlainImport& result) {
  for (const auto& name : node_file_names(graph, format)) {
    const auto beside = file_in_folder(graph.parent_path(), name);
    if (!beside) continue;
    try {
      read_node_file(file_bytes(*beside), format == PlainFormat::tntp, result);
    } catch (const InputError& error) {
      // Nobody asked for this file, so it must not stop the import.
      result.notes.push_back(fmt::format("coordinates were left out: {}", error.what()));
    }
    return;
  }
}

PlainImport read_gmns_folder(const std::filesystem::path& path, const PlainOptions& options) {
  const GmnsFolder folder = [&](std::string_view table) -> std::unique_ptr<ByteSource> {
    const auto file = file_in_folder(path, fmt::format("{}.csv", table));
    return file ? file_bytes(*file) : nullptr;
  };
  if (!file_in_folder(path, "link.csv")) {
    throw InputError(fmt::format("{}: this is a folder, but not of GMNS: it has no link.csv", path.string()));
  }
  return read_gmns(folder, options);
}

}  // namespace

void assign_costs(DecimalCosts costs, bool both_ways, const LineReader& lines, PlainImport& result) {
  const ScaledCosts scaled = std::move(costs).finish(lines, result.notes);
  auto cost = scaled.costs.begin();
  for (auto& edge : result.network.edges) {
    edge.cost = *cost++;
    if (both_ways) edge.reverse_cost = *cost++;
  }
  result.network.cost_decimals = scaled.decimals;
}

PlainImport read_plain(const std::filesystem::path& path, const PlainOptions& options) {
  std::error_code absent;
  if (path != "-" && std::filesystem::is_directory(path, absent)) return read_gmns_folder(path, options);
  PlainFile file(file_bytes(path));
  // Opened first, so that a mistyped name is reported before a long read.
  auto nodes = options.coordinates ? file_bytes(*options.coordinates) : nullptr;
  if (!file.format && path != "-" && std::filesystem::is_regular_file(path, absent)) refuse_metis_file(path);

  auto result = read_plain_arcs(file, options);
  const PlainFormat format = file.format.value();
  if (options.coordinates) {
    const bool tntp = format == PlainFormat::tntp || unpacked_name(*options.coordinates).ends_with(".tntp");
    read_node_file(std::move(nodes), tntp, result);
  } else {
    read_node_file_beside(path, format, result);
  }
  settle(result, file.lines, options);
  if (unpacked_name(path) == "link.csv" && file_in_folder(path.parent_path(), "node.csv")) {
    result.notes.emplace_back(
        "this table is part of a GMNS network; import its folder for times, zones, uses and movements");
  }
  return result;
}

}  // namespace ksp
