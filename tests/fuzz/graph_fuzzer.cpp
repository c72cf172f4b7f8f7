#include <xxhash.h>

#include <algorithm>
#include <cstring>
#include <string>

#include "fuzz.hpp"
#include "graph/file_layout.hpp"
#include "graph/graph_file.hpp"
#include "graph/page_checks.hpp"
#include "output/formats.hpp"
#include "routing/router.hpp"

namespace {

/// Makes the size and the checksums right, as a forger would, so that mutations reach the later checks.
/// Version 1 has its sections' checksums in the directory, and version 2 its pages' at the end.
void reseal(std::string& file) {
  ksp::FileHeader header;
  if (file.size() < sizeof header) return;
  std::memcpy(&header, file.data(), sizeof header);
  const std::size_t directory_bytes = header.sections * sizeof(ksp::DirectoryEntry);
  if (directory_bytes > file.size() - sizeof header) return;
  const std::size_t first_section = sizeof header + directory_bytes;

  std::string checksums;
  if (header.version < 2) {
    std::size_t start = first_section;
    for (std::size_t at = sizeof header; at < first_section; at += sizeof(ksp::DirectoryEntryV1)) {
      ksp::DirectoryEntryV1 entry;
      std::memcpy(&entry, &file[at], sizeof entry);
      const auto bytes =
          ksp::PackedIntegers{.count = entry.shape.count, .bits = entry.shape.bits}.byte_size();
      if (bytes > file.size() - start) break;
      entry.checksum = XXH3_64bits(&file[start], bytes);
      std::memcpy(&file[at], &entry, sizeof entry);
      start += bytes;
    }
  } else {
    constexpr std::size_t kBytesAPage = ksp::PageChecks::kPageBytes + sizeof(std::uint64_t);
    const std::size_t rest = file.size() - first_section;
    const std::size_t pages = (rest + kBytesAPage - 1) / kBytesAPage;
    file.resize(file.size() - std::min(rest, pages * sizeof(std::uint64_t)));
    const auto sections = std::string_view(file).substr(first_section);
    for (std::size_t page = 0; page < ksp::PageChecks::pages_in(sections.size()); ++page) {
      const std::uint64_t checksum = ksp::PageChecks::checksum(sections, page);
      checksums += ksp::bytes_of(&checksum, 1);
    }
    file += checksums;
  }
  header.bytes = file.size();
  header.checksum =
      ksp::header_checksum(header, std::string_view(file).substr(sizeof header, directory_bytes), checksums);
  std::memcpy(file.data(), &header, sizeof header);
}

void route_across(const ksp::Graph& graph, std::size_t variety) {
  if (graph.node_count() == 0) return;
  const auto point = [&](std::size_t i) {
    const auto node = static_cast<ksp::NodeId>(i % graph.node_count());
    if (!graph.has_coordinates()) return ksp::Waypoint{graph.node_label(node)};
    const ksp::LatLon near = ksp::degrees(graph.shapes.node[node]);
    return ksp::Waypoint{ksp::LatLon{near.lat + 1e-4, near.lon}};
  };
  const ksp::Options options{.metric = variety % 2 == 0 ? ksp::Metric::time : ksp::Metric::distance,
                             .diverse = variety % 3 == 0,
                             .work_limit = 20'000};
  const std::array points{point(variety), point(variety / 7)};
  ksp::format_answer(
      graph,
      ksp::Router(graph).route(points, options, std::make_shared<const ksp::Weights>(graph, options.metric)));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return ksp::fuzz::run(data, size, [](std::string_view bytes) {
    std::string file(bytes);
    reseal(file);
    const ksp::GraphFile opened = ksp::read_graph(file, nullptr, "fuzzed.ksp", ksp::Check::structure);
    route_across(opened.graph, opened.checksum);
  });
}
