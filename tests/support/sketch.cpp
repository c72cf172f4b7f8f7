#include "support/sketch.hpp"

#include <fmt/core.h>

#include <cctype>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "describe/details.hpp"
#include "support/scratch.hpp"
#include "text/escape.hpp"
#include "weights/contraction.hpp"

namespace ksp::test {
namespace {

constexpr double kColumnM = 25, kRowM = 50;
constexpr double kDegreeM = kEarthRadiusM * std::numbers::pi / 180;
constexpr std::int64_t kAbsentWay = 9999;

std::string tags_as_xml(const OsmTags& tags) {
  std::string out;
  for (const auto& [key, value] : tags) {
    out += "<tag k=\"";
    append_xml_text(out, key);
    out += "\" v=\"";
    append_xml_text(out, value);
    out += "\"/>";
  }
  return out;
}

}  // namespace

Sketch::Sketch(std::string_view drawing) {
  int row = 0, column = 0;
  for (const char mark : drawing) {
    if (std::isalnum(static_cast<unsigned char>(mark)) != 0 &&
        !cells_.try_emplace(mark, row, column).second) {
      throw std::logic_error(fmt::format("{} is drawn twice", mark));
    }
    column = mark == '\n' ? 0 : column + 1;
    row += mark == '\n' ? 1 : 0;
  }
}

Sketch& Sketch::road(std::string_view letters, OsmTags tags) {
  if (!tags.contains("route")) tags.try_emplace("highway", "residential");
  ways_.emplace_back(letters, std::move(tags));
  return *this;
}

Sketch& Sketch::roads(const std::vector<std::string>& all, const OsmTags& tags) {
  for (const auto& letters : all) road(letters, tags);
  return *this;
}

Sketch& Sketch::tag(std::string_view road, const std::string& key, const std::string& value) {
  ways_.at(way_id(road) - 1).second[key] = value;
  return *this;
}

Sketch& Sketch::node(char letter, OsmTags tags) {
  node_tags_[letter] = std::move(tags);
  return *this;
}

Sketch& Sketch::restriction(std::string_view kind, std::string_view from, const std::vector<std::string>& via,
                            std::string_view to, OsmTags more) {
  std::vector<Member> members{{"from", std::string(from)}};
  for (const auto& letters : via) members.push_back({"via", letters});
  members.push_back({"to", std::string(to)});
  more.try_emplace("type", "restriction");
  if (!kind.empty()) more.try_emplace("restriction", kind);
  return relation(std::move(members), std::move(more));
}

Sketch& Sketch::relation(std::vector<Member> members, OsmTags tags) {
  relations_.emplace_back(std::move(members), std::move(tags));
  return *this;
}

Sketch& Sketch::at(LatLon corner) {
  corner_ = corner;
  return *this;
}

LatLon Sketch::point(char letter) const {
  const auto [row, column] = cells_.at(letter);
  const double east = column * kColumnM / (kDegreeM * std::cos(corner_.lat * std::numbers::pi / 180));
  return degrees(fixed({corner_.lat - row * kRowM / kDegreeM, wrap_degrees(corner_.lon + east)}));
}

std::int64_t Sketch::find_way(std::string_view letters) const {
  for (const auto& wanted : {std::string(letters), std::string(letters.rbegin(), letters.rend())}) {
    for (std::size_t i = 0; i < ways_.size(); ++i) {
      if (ways_[i].first == wanted) return static_cast<std::int64_t>(i + 1);
    }
  }
  return kAbsentWay;
}

std::int64_t Sketch::way_id(std::string_view letters) const {
  const auto id = find_way(letters);
  if (id == kAbsentWay) throw std::logic_error(fmt::format("there is no road {}", letters));
  return id;
}

std::string Sketch::xml() const {
  std::string out = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<osm version=\"0.6\">\n";
  for (const auto& [letter, cell] : cells_) {
    const auto tags = node_tags_.find(letter);
    out += fmt::format("<node id=\"{}\" lat=\"{:.7f}\" lon=\"{:.7f}\">{}</node>\n", node_id(letter),
                       point(letter).lat, point(letter).lon,
                       tags == node_tags_.end() ? "" : tags_as_xml(tags->second));
  }
  for (std::size_t i = 0; i < ways_.size(); ++i) {
    out += fmt::format("<way id=\"{}\">", i + 1);
    for (const char letter : ways_[i].first) out += fmt::format("<nd ref=\"{}\"/>", node_id(letter));
    out += tags_as_xml(ways_[i].second) + "</way>\n";
  }
  for (std::size_t i = 0; i < relations_.size(); ++i) {
    out += fmt::format("<relation id=\"{}\">", i + 1);
    for (const auto& [role, letters] : relations_[i].first) {
      const bool is_node = letters.size() == 1;
      out += fmt::format(R"(<member type="{}" ref="{}" role="{}"/>)", is_node ? "node" : "way",
                         is_node ? node_id(letters[0]) : find_way(letters), role);
    }
    out += tags_as_xml(relations_[i].second) + "</relation>\n";
  }
  return out + "</osm>\n";
}

Town Sketch::import(Profile profile) const { return import(ImportOptions{.profile = profile}); }

Town Sketch::import(const ImportOptions& options) const {
  const Scratch scratch;
  return {*this, import_graph(scratch.write("sketch.osm", xml()), options)};
}

std::shared_ptr<const Weights> weights_for(const Graph& graph, const Options& options,
                                           const Interrupt& interrupt) {
  EditReport report;
  const EditLimits limits{options.limit_beside_search(), interrupt};
  return std::make_shared<const Weights>(
      with_edits(Weights(graph, options.metric), options.edits, report, limits));
}

EditReport report_on(const Graph& graph, const Edits& edits) {
  EditReport report;
  with_edits(Weights(graph, Metric::time), edits, report);
  return report;
}

std::shared_ptr<const Weights> customised(const Weights& weights) {
  auto own = std::make_shared<Weights>(weights);
  own->adopt(Contraction(weights.graph()).customise(weights));
  return own;
}

Town::Town(Sketch drawn, ImportResult imported)
    : drawn_(std::move(drawn)), imported_(std::make_shared<const ImportResult>(std::move(imported))) {}

Waypoint Town::waypoint(char letter) const {
  const auto label = std::to_string(node_id(letter));
  return graph().find_node(label) ? Waypoint{label} : Waypoint{point(letter)};
}

Answer Town::answer(std::string_view stops, const Options& options) const {
  std::vector<Waypoint> points;
  for (const char letter : stops) points.push_back(waypoint(letter));
  return Router(graph()).route(points, options, weights_for(graph(), options));
}

std::string Town::letters(const Answer& answer, const Route& route) {
  std::vector<std::int64_t> nodes;
  osm_nodes(answer, route, nodes);
  std::string text;
  for (const auto id : nodes) text += static_cast<char>(id);
  return text;
}

std::vector<std::string> Town::routes(char from, char to, std::size_t k, Options options) const {
  options.k = k;
  const auto found = answer(std::string{from, to}, options);
  std::vector<std::string> all;
  for (const auto& route : found.routes) {
    auto& text = all.emplace_back(letters(found, route));
    if (!text.starts_with(from)) text.insert(text.begin(), from);
    if (!text.ends_with(to)) text += to;
  }
  return all;
}

}  // namespace ksp::test
