#include "graph/graph_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <map>
#include <system_error>

#include "base/error.hpp"
#include "graph/file_layout.hpp"
#include "graph/integrity.hpp"
#include "graph/page_checks.hpp"
#include "graph/sections.hpp"

namespace ksp {
namespace {

/// Smaller files are checked as a whole in a few milliseconds, and are then a little quicker to read.
constexpr std::size_t kLeastBytesCheckedOnUse = 32'000'000;

[[noreturn]] void refuse_kind(std::string_view bytes, const std::string& name) {
  if (bytes.empty()) throw InputError(fmt::format("{}: the file is empty, not a ksp graph", name));
  const auto start = bytes.substr(0, 400);
  const bool osm =
      start.find("OSMHeader") != std::string_view::npos || start.find("<osm") != std::string_view::npos;
  throw InputError(fmt::format("{}: {}; make one with ksp-import", name,
                               osm ? "this is OpenStreetMap data, not a ksp graph" : "not a ksp graph"));
}

void read_meta(const PackedIntegers& meta, std::uint32_t version, Graph& graph) {
  const bool has_features = version >= 2;
  if (meta.count < (has_features ? 3 : 2) || meta.get(0) > index(Profile::truck) + 1 || meta.get(1) > 6)
    throw Damage("section meta is wrong");
  if (meta.get(0) > 0) graph.profile = static_cast<Profile>(meta.get(0) - 1);
  graph.cost_decimals = static_cast<int>(meta.get(1));
  if (!has_features) {
    if (graph.from_osm()) graph.features = Features::all();
    return;
  }
  for (std::size_t bit = 0; bit < kStoredFeatures.size(); ++bit)
    graph.features.*kStoredFeatures[bit] = (meta.get(2) >> bit & 1U) != 0;
  graph.derived_from_osm = (meta.get(2) & kDerivedFromOsmBit) != 0;
  if (meta.count > 3) graph.map_time = static_cast<std::uint32_t>(meta.get(3));
}

/// What follows a file's header.
struct FileParts {
  std::string_view directory, sections;
  /// Empty in version 1.
  std::string_view page_checksums;
};

FileParts parts_of_file(std::string_view bytes, const FileHeader& header) {
  if (bytes.size() != header.bytes) {
    throw Damage(fmt::format("it has {} bytes, but should have {}{}", bytes.size(), header.bytes,
                             bytes.size() < header.bytes ? " (truncated)" : ""));
  }
  FileParts parts;
  parts.directory = bytes.substr(sizeof header, std::size_t{header.sections} * sizeof(DirectoryEntry));
  const auto rest = bytes.substr(sizeof header + parts.directory.size());
  constexpr std::size_t kChecksumBytes = sizeof(std::uint64_t);
  constexpr std::size_t kBytesAPage = PageChecks::kPageBytes + kChecksumBytes;
  const std::size_t pages = header.version >= 2 ? (rest.size() + kBytesAPage - 1) / kBytesAPage : 0;
  parts.sections = rest.substr(0, rest.size() - std::min(rest.size(), pages * kChecksumBytes));
  parts.page_checksums = rest.substr(parts.sections.size());
  if (parts.directory.size() / sizeof(DirectoryEntry) != header.sections ||
      (pages > 0 && PageChecks::pages_in(parts.sections.size()) != pages) ||
      header_checksum(header, parts.directory, parts.page_checksums) != header.checksum) {
    throw Damage("the header fails its checksum");
  }
  return parts;
}

template <class Entry>
Entry entry_at(std::string_view directory, std::size_t i) {
  Entry entry;
  std::memcpy(&entry, directory.data() + i * sizeof entry, sizeof entry);
  return entry;
}

bool has_known_widths(const PackedIntegers& column) {
  constexpr auto kWidest = PackedIntegers::kWidestPacked;
  const bool packed_bits = column.bits > 0 && column.bits <= kWidest;
  switch (column.grouping) {
    case Grouping::none:
      return packed_bits || column.bits == 64;
    case Grouping::blocks:
      return packed_bits && column.anchor_bits <= kWidest;
    case Grouping::runs:
      return column.bits <= kWidest && column.anchor_bits <= kWidest;
  }
  return false;
}

/// The section that `bytes` start with.
PackedIntegers column_at(std::string_view bytes, const DirectoryEntry& entry, const std::string& tag) {
  PackedIntegers column{.count = entry.shape.count,
                        .bits = entry.shape.bits,
                        .bias = entry.shape.bias,
                        .grouping = entry.grouping,
                        .anchor_bits = entry.anchor_bits,
                        .anchor_count = entry.anchor_count};
  if (!has_known_widths(column) || (is_read_in_place(tag) && column.grouping != Grouping::none) ||
      column.count / 8 > bytes.size() || column.byte_size() > bytes.size()) {
    throw Damage(fmt::format("section {} does not fit the file", tag));
  }
  column.place_at(bytes.data());
  return column;
}

using ColumnsByTag = std::map<std::string, PackedIntegers, std::less<>>;

/// Lists the sections in `file`. In version 1 each has one checksum, so all of it is checked here.
ColumnsByTag read_directory(const FileParts& parts, Check check, GraphFile& file) {
  ColumnsByTag columns;
  std::string_view rest = parts.sections;
  for (std::size_t i = 0; i < parts.directory.size() / sizeof(DirectoryEntry); ++i) {
    const auto old = entry_at<DirectoryEntryV1>(parts.directory, i);
    const auto entry =
        file.version >= 2 ? entry_at<DirectoryEntry>(parts.directory, i) : DirectoryEntry{old.shape};
    const std::string tag(entry.shape.tag.begin(), std::ranges::find(entry.shape.tag, '\0'));
    const PackedIntegers column = column_at(rest, entry, tag);
    if (file.version < 2 && check > Check::header &&
        XXH3_64bits(column.data, column.byte_size()) != old.checksum)
      throw Damage(fmt::format("section {} fails its checksum", tag));
    rest.remove_prefix(column.byte_size());
    file.sections.push_back({tag, column.count, column.byte_size()});
    columns[tag] = column;
  }
  if (!rest.empty()) throw Damage("bytes follow the last section");
  return columns;
}

/// Fills `file` from the parts that `owner` keeps alive. Throws Damage or InputError.
void read_sections(const FileParts& parts, const std::shared_ptr<const void>& owner, const std::string& name,
                   Check check, GraphFile& file) {
  ColumnsByTag columns = read_directory(parts, check, file);
  std::shared_ptr<const PageChecks> on_use;
  if (file.version >= 2 && check > Check::header) {
    const auto checks = std::make_shared<const PageChecks>(parts.sections, parts.page_checksums, owner, name);
    if (check == Check::on_use) {
      on_use = checks;
    } else {
      checks->check_all();
    }
  }
  for (auto& [tag, column] : columns) {
    column.owner = on_use ? on_use : owner;
    column.checks = on_use.get();
    if (check >= Check::structure && !column.groups_agree())
      throw Damage(fmt::format("section {} lacks anchors", tag));
  }

  read_meta(columns["meta"], file.version, file.graph);
  file.graph.file_checksum = file.checksum;
  for_each_section(file.graph,
                   [&](const std::string& tag, PackedIntegers& column) { column = columns[tag]; });
  check_sizes(file.graph);
  if (check >= Check::structure) check_structure(file.graph);
}

}  // namespace

GraphFile read_graph(std::string_view bytes, const std::shared_ptr<const void>& owner,
                     const std::string& name, Check check) {
  if (!bytes.starts_with(bytes_of(kGraphMagic.data(), kGraphMagic.size()))) refuse_kind(bytes, name);
  try {
    FileHeader header;
    if (bytes.size() < sizeof header) throw Damage("it ends within the header (truncated)");
    std::memcpy(&header, bytes.data(), sizeof header);
    if (header.version > kFormatVersion) {
      throw InputError(
          fmt::format("{}: the graph has format version {}, newer than the {} that this ksp reads; "
                      "upgrade ksp, or import the map again",
                      name, header.version, kFormatVersion));
    }
    GraphFile file{.version = header.version, .bytes = header.bytes, .checksum = header.checksum};
    read_sections(parts_of_file(bytes, header), owner, name, check, file);
    return file;
  } catch (const Damage& damage) {
    refuse_damaged(name, damage.what());
  }
}

bool is_graph_file(const std::filesystem::path& path) {
  std::error_code absent;
  if (!std::filesystem::is_regular_file(path, absent)) return false;
  std::array<char, kGraphMagic.size()> start{};
  std::ifstream(path, std::ios::binary).read(start.data(), start.size());
  return start == kGraphMagic;
}

GraphFile open_graph(const std::filesystem::path& path, Check check) {
  const auto failure = [&](int code) {
    return InputError(
        fmt::format("{}: cannot open: {}", path.string(), std::generic_category().message(code)));
  };
  // Without O_NONBLOCK, opening a named pipe would wait for a writer.
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor < 0) throw failure(errno);
  const std::unique_ptr<const int, void (*)(const int*)> closer(&descriptor,
                                                                [](const int* open) { ::close(*open); });
  struct stat status{};
  if (::fstat(descriptor, &status) != 0) throw failure(errno);
  if (S_ISDIR(status.st_mode)) throw failure(EISDIR);
  if (!S_ISREG(status.st_mode))
    throw InputError(fmt::format("{}: a graph must be a regular file", path.string()));
  const auto size = static_cast<std::size_t>(status.st_size);
  if (size == 0) refuse_kind({}, path.string());
  void* address = ::mmap(nullptr, size, PROT_READ, MAP_SHARED, descriptor, 0);
  if (address == MAP_FAILED) throw failure(errno);
  const std::shared_ptr<void> mapping(address, [size](void* mapped) { ::munmap(mapped, size); });
  if (check == Check::on_use && size < kLeastBytesCheckedOnUse) check = Check::checksums;
  return read_graph({static_cast<const char*>(address), size}, mapping, path.string(), check);
}

}  // namespace ksp
