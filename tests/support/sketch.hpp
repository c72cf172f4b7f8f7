#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "import/import.hpp"
#include "routing/router.hpp"

/// Maps drawn in tests, which go through the real importer:
///
///     auto town = sketch(R"(
///       P---Q---R
///           |   |
///           S---T)").road("PQR").road("QSTR", {{"oneway", "yes"}}).import();
///     EXPECT_THAT(town.routes('P', 'R', 5), ElementsAre("PQR", "PQSTR"));
///
/// Each letter or digit is a node, whose OSM id is its character code; other marks are only for the eye. A
/// column is 25 m wide and a row 50 m high, so the block above is a square of 100 m. A letter on no road is
/// a free point to start or end at.
namespace ksp::test {

using OsmTags = std::map<std::string, std::string>;

class Town;

/// Under the options' metric and edits.
std::shared_ptr<const Weights> weights_for(const Graph& graph, const Options& options,
                                           const Interrupt& interrupt = {});
EditReport report_on(const Graph& graph, const Edits& edits);
/// The same weights, with a hierarchy of their own.
std::shared_ptr<const Weights> customised(const Weights& weights);

class Sketch {
 public:
  struct Member {
    std::string role;
    /// One letter for a node; a road's letters, in either direction, for a way.
    std::string letters;
  };

  explicit Sketch(std::string_view drawing);

  /// A way through the letters' nodes: highway=residential, unless the tags have `highway` or `route`.
  /// Ways get the ids 1, 2, 3 and so on. A letter that is not drawn is a node absent from the file.
  Sketch& road(std::string_view letters, OsmTags tags = {});
  /// Several roads with the same tags.
  Sketch& roads(const std::vector<std::string>& all, const OsmTags& tags = {});
  /// Adds a tag to a road that is drawn already.
  Sketch& tag(std::string_view road, const std::string& key, const std::string& value);
  Sketch& node(char letter, OsmTags tags);
  /// restriction("no_left_turn", "AB", {"B"}, "BC"), or by ways: restriction("no_u_turn", "AB", {"BC"},
  /// "CD").
  Sketch& restriction(std::string_view kind, std::string_view from, const std::vector<std::string>& via,
                      std::string_view to, OsmTags more = {});
  /// Any relation. A member that names no road is a way absent from the file.
  Sketch& relation(std::vector<Member> members, OsmTags tags);
  /// Moves the drawing's top left corner, which lies near 0°N 10°E unless moved.
  Sketch& at(LatLon corner);

  LatLon point(char letter) const;
  static std::int64_t node_id(char letter) { return letter; }
  /// The first road with these letters, in this direction or else the other.
  std::int64_t way_id(std::string_view letters) const;
  /// The map as OSM XML, an object a line.
  std::string xml() const;

  Town import(Profile profile = Profile::car) const;
  Town import(const ImportOptions& options) const;

 private:
  std::int64_t find_way(std::string_view letters) const;

  LatLon corner_{0.01, 10};
  std::map<char, std::pair<int, int>> cells_;  // row, column
  std::map<char, OsmTags> node_tags_;
  std::vector<std::pair<std::string, OsmTags>> ways_;
  std::vector<std::pair<std::vector<Member>, OsmTags>> relations_;
};

inline Sketch sketch(std::string_view drawing) { return Sketch(drawing); }

/// An imported sketch. Its answers are valid for as long as it, or a copy of it, lives.
class Town {
 public:
  Town(Sketch drawn, ImportResult imported);

  const Graph& graph() const { return imported_->graph; }
  const ImportSummary& summary() const { return imported_->summary; }
  LatLon point(char letter) const { return drawn_.point(letter); }
  static std::int64_t node_id(char letter) { return Sketch::node_id(letter); }
  std::int64_t way_id(std::string_view letters) const { return drawn_.way_id(letters); }

  /// A junction by its id; any other letter by its coordinates.
  Waypoint waypoint(char letter) const;
  /// From the first letter to the last, by way of the others.
  Answer answer(std::string_view stops, const Options& options = {}) const;
  /// The nodes that a route passes.
  static std::string letters(const Answer& answer, const Route& route);
  /// The best `k` routes as letters, each beginning with `from` and ending with `to`.
  std::vector<std::string> routes(char from, char to, std::size_t k = 100, Options options = {}) const;

 private:
  Sketch drawn_;
  std::shared_ptr<const ImportResult> imported_;
};

}  // namespace ksp::test
