#include <fmt/core.h>

#include <cstdlib>
#include <string_view>

// The library drops a file from the page cache as it reads, so each pass would read the disk again. Only an
// environment variable stops that, and a library must not set one. This macro lets us answer for it.
#define OSMIUM_TEST_RUNNER
namespace osmium::detail {
inline const char* getenv_wrapper(const char* name) noexcept {
  const char* value = std::getenv(name);
  return value == nullptr && std::string_view(name) == "OSMIUM_CLEAN_PAGE_CACHE_AFTER_READ" ? "no" : value;
}
}  // namespace osmium::detail

#include <osmium/io/pbf_input.hpp>
#include <osmium/osm/node.hpp>
#include <osmium/osm/relation.hpp>
#include <osmium/osm/way.hpp>
#include <thread>
#include <vector>

#include "base/error.hpp"
#include "import/osm/objects.hpp"

namespace ksp::osm {
namespace {

/// More decoders than this only wait for the one thread that takes their objects.
constexpr unsigned kMostPbfDecoders = 4;

std::optional<FixedPoint> point_at(osmium::Location location) {
  return location.valid() ? std::optional(FixedPoint{location.y(), location.x()}) : std::nullopt;
}

Kind kind_of(osmium::item_type type) {
  if (type == osmium::item_type::node) return Kind::node;
  return type == osmium::item_type::way ? Kind::way : Kind::relation;
}

/// Keeps the vectors that objects borrow.
class PbfConverter {
 public:
  Object convert(const osmium::OSMObject& source) {
    Object object{kind_of(source.type()), source.id(), revision_of(source.version(), false),
                  source.deleted()};
    tags_.clear();
    for (const auto& tag : source.tags()) tags_.push_back({tag.key(), tag.value()});
    object.tags = Tags(tags_);
    if (object.kind == Kind::node) {
      object.point = point_at(static_cast<const osmium::Node&>(source).location());
    } else if (object.kind == Kind::way) {
      nodes_.clear();
      for (const auto& node : static_cast<const osmium::Way&>(source).nodes()) {
        nodes_.push_back({node.ref(), point_at(node.location())});
      }
      object.nodes = nodes_;
    } else {
      members_.clear();
      for (const auto& member : static_cast<const osmium::Relation&>(source).members()) {
        members_.push_back({kind_of(member.type()), member.ref(), member.role()});
      }
      object.members = members_;
    }
    return object;
  }

 private:
  std::vector<Tag> tags_;
  std::vector<WayNode> nodes_;
  std::vector<Member> members_;
};

[[noreturn]] void refuse_pbf(std::string_view cause) {
  throw InputError(fmt::format("the file is cut short or damaged ({}); download it again", cause));
}

void read_pbf_blocks(const std::filesystem::path& path, const Scan& scan) {
  auto kinds = osmium::osm_entity_bits::nothing;
  if (scan.nodes) kinds |= osmium::osm_entity_bits::node;
  if (scan.ways_and_relations) kinds |= osmium::osm_entity_bits::way | osmium::osm_entity_bits::relation;
  // The library's shared pool would outlive the import, and hang a process that forks afterwards.
  osmium::thread::Pool pool(
      static_cast<int>(std::clamp(std::thread::hardware_concurrency(), 1U, kMostPbfDecoders)));
  // An absolute path is never mistaken for a URL or for standard input.
  osmium::io::Reader reader(osmium::io::File(std::filesystem::absolute(path).string(), "pbf"), kinds, pool);
  if (reader.header().has_multiple_object_versions()) throw InputError(kHistoryRefusal);
  tell_time(scan, reader.header().get("osmosis_replication_timestamp"));

  PbfConverter converter;
  while (const auto buffer = reader.read()) {
    for (const auto& object : buffer.select<osmium::OSMObject>()) {
      if (scan.dated && object.type() == osmium::item_type::way)
        scan.dated(static_cast<std::uint32_t>(object.timestamp()));
      scan.visit(converter.convert(object));
    }
    scan.progress(static_cast<double>(reader.offset()) / static_cast<double>(reader.file_size()));
  }
  reader.close();
  // The library takes a cut inside a block's length for the end of the file.
  if (reader.offset() != reader.file_size()) refuse_pbf("it ends inside a block");
}

}  // namespace

void scan_pbf(const std::filesystem::path& path, const Scan& scan) {
  try {
    read_pbf_blocks(path, scan);
  } catch (const osmium::io_error& error) {
    if (std::string_view(error.what()).find("not supported") == std::string_view::npos)
      refuse_pbf(error.what());
    throw InputError(fmt::format("{}; rewrite the file with `osmium cat`", error.what()));
  } catch (const protozero::exception& error) {
    refuse_pbf(error.what());
  } catch (const std::length_error& error) {
    refuse_pbf(error.what());
  }
}

}  // namespace ksp::osm
