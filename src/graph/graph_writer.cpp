#include <algorithm>
#include <string>
#include <vector>

#include "base/atomic_file.hpp"
#include "graph/compaction.hpp"
#include "graph/file_layout.hpp"
#include "graph/page_checks.hpp"
#include "graph/sections.hpp"

namespace ksp {
namespace {

struct TaggedColumn {
  std::string tag;
  PackedIntegers column;

  std::string_view bytes() const {
    return {column.checked_data(0, column.byte_size() - 1), column.byte_size()};
  }
};

Column<std::size_t, std::size_t> meta_of(const Graph& graph) {
  std::size_t features = graph.derived_from_osm ? kDerivedFromOsmBit : 0;
  for (std::size_t bit = 0; bit < kStoredFeatures.size(); ++bit) {
    if (graph.features.*kStoredFeatures[bit]) features |= std::size_t{1} << bit;
  }
  const std::size_t profile = graph.profile ? index(*graph.profile) + 1 : 0;
  return Column<std::size_t, std::size_t>(std::vector<std::size_t>{
      profile, static_cast<std::size_t>(graph.cost_decimals), features, graph.map_time});
}

/// Those that hold anything.
std::vector<TaggedColumn> columns_of(const Graph& graph) {
  std::vector<TaggedColumn> sections{{"meta", meta_of(graph)}};
  for_each_section(graph, [&](const std::string& tag, const PackedIntegers& column) {
    if (column.count > 0) sections.push_back({tag, column});
  });
  return sections;
}

/// The checksum of each page of the sections, laid end to end.
std::vector<std::uint64_t> page_checksums_of(const std::vector<TaggedColumn>& sections) {
  constexpr std::size_t kCovered = PageChecks::kPageBytes + PageChecks::kOverlapBytes;
  std::vector<std::uint64_t> checksums;
  std::string window;
  const auto close_page = [&] {
    checksums.push_back(PageChecks::checksum(window, 0));
    window.erase(0, PageChecks::kPageBytes);
  };
  for (const TaggedColumn& section : sections) {
    for (std::string_view rest = section.bytes(); !rest.empty();) {
      const auto piece = rest.substr(0, kCovered - window.size());
      window += piece;
      rest.remove_prefix(piece.size());
      if (window.size() == kCovered) close_page();
    }
  }
  while (!window.empty()) close_page();
  return checksums;
}

}  // namespace

std::uint64_t save_graph(const Graph& graph, const std::filesystem::path& path) {
  const auto sections = columns_of(compacted(graph));
  const auto checksums = page_checksums_of(sections);
  FileHeader header{.sections = static_cast<std::uint32_t>(sections.size())};
  std::vector<DirectoryEntry> entries;
  for (const auto& [tag, column] : sections) {
    DirectoryEntry entry{{{}, column.count, column.bits, column.bias},
                         column.anchor_count,
                         column.anchor_bits,
                         column.grouping};
    tag.copy(entry.shape.tag.data(), entry.shape.tag.size());
    entries.push_back(entry);
    header.bytes += column.byte_size();
  }
  const auto directory = bytes_of(entries.data(), entries.size());
  const auto page_checksums = bytes_of(checksums.data(), checksums.size());
  header.bytes += sizeof header + directory.size() + page_checksums.size();
  header.checksum = header_checksum(header, directory, page_checksums);

  AtomicFile file(path);
  file.write(bytes_of(&header, 1));
  file.write(directory);
  for (const TaggedColumn& section : sections) file.write(section.bytes());
  file.write(page_checksums);
  file.commit();
  return header.bytes;
}

}  // namespace ksp
