#include "map_writer.hpp"

#include <array>
#include <numbers>
#include <osmium/builder/attr.hpp>
#include <osmium/io/pbf_output.hpp>
#include <osmium/io/writer.hpp>

namespace ksp::generator {
namespace {

namespace attr = osmium::builder::attr;

constexpr std::size_t kBufferBytes = 1U << 22U;

constexpr Id kWaysARule = 200;
constexpr std::array<Tags::value_type, 5> kRules{{{"maxheight", "3.5"},
                                                  {"maxheight", "4.2"},
                                                  {"maxweight", "7.5"},
                                                  {"maxweight", "30"},
                                                  {"hgv:conditional", "no @ (22:00-06:00)"}}};

/// In the open Atlantic, so that nobody takes the map for a real one.
osmium::Location location_of(Point point) {
  constexpr double kMetresPerDegree = 111'195;
  const double lat = 30 + point.y / kMetresPerDegree;
  return {-45 + point.x / kMetresPerDegree / std::cos(lat * std::numbers::pi / 180), lat};
}

osmium::io::Header sorted_header() {
  osmium::io::Header header;
  header.set("generator", "ksp-generate");
  header.set("sorting", "Type_then_ID");
  return header;
}

}  // namespace

struct MapWriter::File {
  explicit File(const std::string& path)
      : writer(osmium::io::File(path, "pbf,add_metadata=false,pbf_compression_level=1"), sorted_header(),
               osmium::io::overwrite::allow) {}

  /// Where the next object goes.
  osmium::memory::Buffer& room() {
    if (buffer.committed() > kBufferBytes / 2)
      writer(std::exchange(buffer, osmium::memory::Buffer{kBufferBytes}));
    return buffer;
  }

  osmium::io::Writer writer;
  osmium::memory::Buffer buffer{kBufferBytes};
};

MapWriter::MapWriter(const std::string& path, bool with_rules)
    : file_(std::make_unique<File>(path)), with_rules_(with_rules) {}
MapWriter::~MapWriter() = default;

void MapWriter::begin(Pass pass) {
  pass_ = pass;
  nodes_ = ways_ = relations_ = 0;
}

void MapWriter::close() {
  file_->writer(std::move(file_->buffer));
  file_->writer.close();
}

Id MapWriter::node(Point point, const Tags& tags) {
  ++nodes_;
  if (pass_ == Pass::nodes)
    osmium::builder::add_node(file_->room(), attr::_id(nodes_), attr::_location(location_of(point)),
                              attr::_tags(tags));
  return nodes_;
}

Id MapWriter::way(std::span<const Id> nodes, const Tags& tags) {
  ++ways_;
  if (pass_ != Pass::ways) return ways_;
  Tags all = tags;
  if (with_rules_ && ways_ % kWaysARule == 0) all.push_back(kRules[ways_ / kWaysARule % kRules.size()]);
  osmium::builder::add_way(file_->room(), attr::_id(ways_),
                           attr::_nodes(nodes.data(), nodes.data() + nodes.size()), attr::_tags(all));
  return ways_;
}

void MapWriter::restriction(const char* kind, Id from, Id via, bool via_node, Id to) {
  using osmium::item_type;
  ++relations_;
  if (pass_ != Pass::relations) return;
  osmium::builder::add_relation(file_->room(), attr::_id(relations_),
                                attr::_member(item_type::way, from, "from"),
                                attr::_member(via_node ? item_type::node : item_type::way, via, "via"),
                                attr::_member(item_type::way, to, "to"), attr::_tag("type", "restriction"),
                                attr::_tag("restriction", kind));
}

}  // namespace ksp::generator
