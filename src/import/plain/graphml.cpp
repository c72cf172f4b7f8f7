// GraphML, as osmnx, NetworkX and igraph write it.

#include <fmt/core.h>

#include <map>
#include <set>
#include <utility>

#include "base/error.hpp"
#include "import/plain/formats.hpp"
#include "import/plain/link_table.hpp"
#include "text/geojson_rows.hpp"
#include "text/strings.hpp"
#include "text/xml.hpp"

namespace ksp {
namespace {

/// The elements' own attributes get names that no user's attribute will hide.
constexpr std::string_view kGraphmlSource = "graphml source";
constexpr std::string_view kGraphmlTarget = "graphml target";
constexpr std::string_view kGraphmlEdgeId = "graphml edge";

/// Makes a table of the nodes and one of the edges.
class GraphmlTables final : public XmlHandler {
 public:
  explicit GraphmlTables(const LineReader& lines) : nodes(lines), edges(lines), lines_(lines) {}

  void open(std::string_view element, XmlAttributes attributes, std::size_t depth) override {
    attributes_ = attributes;
    open_.emplace_back(element);
    text_.clear();
    if (depth == 1 && element != "graphml") lines_.fail("this XML is not GraphML");
    if (element == "hyperedge") lines_.fail("hyperedges are not read");
    if (element == "graph") open_graph_element();
    if (element == "key") {
      key_ = required("id");
      keys_[key_] = {std::string(attributes_["attr.name"]), std::string(attributes_["for"])};
    }
    if (element == "data") key_ = required("key");
    if (element == "node") {
      nodes.begin_row(lines_.line());
      nodes.set("node_id", required("id"));
    }
    if (element == "edge") open_edge();
  }

  void text(std::string_view piece) override { text_ += piece; }

  void close(std::string_view element, std::size_t /*depth*/) override {
    open_.pop_back();
    if ((element != "data" && element != "default") || open_.empty()) return;
    const auto key = keys_.find(key_);
    if (key == keys_.end()) lines_.fail(fmt::format("no <key> declares {}", excerpt(key_)));
    const auto& [name, domain] = key->second;
    const std::string& parent = open_.back();
    if (parent == "key" && domain != "edge") nodes.set_default(name, text_);
    if (parent == "key" && domain != "node") edges.set_default(name, text_);
    if (parent == "node" && name != "node_id") nodes.set(name, text_);
    if (parent == "edge") edges.set(name, text_);
    if (parent == "graph" && name == "crs") crs = text_;
  }

  StoredRows nodes, edges;
  std::string crs;
  /// osmnx numbers only the parallel edges.
  bool ids_differ = true;

 private:
  std::string_view required(std::string_view name) const {
    if (attributes_[name].empty()) lines_.fail(fmt::format("<{}> lacks its {}", open_.back(), name));
    return attributes_[name];
  }

  void open_graph_element() {
    if (std::exchange(has_graph_, true)) lines_.fail("a second or nested graph is not read");
    edges.set_default("directed", attributes_["edgedefault"] == "undirected" ? "false" : "true");
  }

  void open_edge() {
    edges.begin_row(lines_.line());
    edges.set(kGraphmlSource, required("source"));
    edges.set(kGraphmlTarget, required("target"));
    if (!attributes_["directed"].empty()) edges.set("directed", attributes_["directed"]);
    ids_differ = ids_differ && !attributes_["id"].empty() && ids_.emplace(attributes_["id"]).second;
    if (ids_differ) edges.set(kGraphmlEdgeId, attributes_["id"]);
  }

  struct Key {
    std::string name, domain;
  };

  const LineReader& lines_;
  std::vector<std::string> open_;
  XmlAttributes attributes_{};
  std::map<std::string, Key> keys_;
  std::string key_, text_;
  std::set<std::string> ids_;
  bool has_graph_ = false;
};

}  // namespace

PlainImport read_graphml(LineReader& lines, const PlainOptions& options) {
  GraphmlTables tables(lines);
  XmlLines document(lines, tables, {"GraphML", "graphml"});
  while (document.parse_more()) {
    if (document.bytes_read() > limits::kNetworkDocumentBytes)
      lines.fail_file(fmt::format("longer than the limit of {} MiB", limits::kNetworkDocumentBytes >> 20U));
  }
  if (tables.edges.size() == 0) lines.fail_file("the graph has no edges");
  StoredRows& edges = tables.edges;
  for (const auto& [own, usual] :
       {std::pair{kGraphmlSource, "source"}, std::pair{kGraphmlTarget, "target"}}) {
    edges.rename(usual, fmt::format("attribute {}", usual));
    edges.rename(own, usual);
  }
  if (tables.ids_differ && !edges.has_column("id")) edges.rename(kGraphmlEdgeId, "id");

  const LinkContext context{.source = LinkSource::graphml,
                            .uses = Uses(options.profile),
                            .units = {.coordinates = coordinates_of_crs(tables.crs)}};
  const CsvLayout layout = link_table_layout(options.columns);
  PlainImport result = read_link_table(edges, layout, context, options);
  if (!options.coordinates) read_node_rows(tables.nodes, NodeRows::optional, result);
  if (result.survey.basis == CostBasis::line && result.survey.lines.size() == 0) {
    result.survey.basis = CostBasis::given;
    for (auto& edge : result.network.edges) edge.cost = 1;
    result.notes.emplace_back("the edges have no weight, so each costs 1; --column cost=NAME names one");
  }
  return result;
}

}  // namespace ksp
