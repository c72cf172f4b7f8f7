#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "describe/summary.hpp"
#include "inputs/batch_row.hpp"
#include "output/arc_texts.hpp"
#include "output/formats.hpp"

namespace ksp {

/// What the writers write on: a buffer that drains into a sink, and the memory that routes' details reuse.
class OutputBuffer {
 public:
  OutputBuffer(const Graph& on, const OutputSettings& with, Sink to)
      : graph(on), settings(with), sink(std::move(to)) {}

  using PointWriter = void (*)(std::string& out, FixedPoint point);

  const Graph& graph;
  const OutputSettings settings;
  Sink sink;
  std::string text;
  Summaries summaries{graph};

  /// Hands the text to the sink.
  void flush();
  /// The same, if there is enough of it. Writers call this after each route.
  void spill();

  /// Valid until the next call.
  std::span<const FixedPoint> line(const Answer& answer, const Route& route);
  /// What cut_at_antimeridian() makes of that line.
  std::vector<std::vector<FixedPoint>> cut_line(const Answer& answer, const Route& route);
  /// Appends each point of that line to the text, far sooner than by way of line().
  void append_points(const Answer& answer, const Route& route, PointWriter write);
  /// "ways" or "arcs".
  std::string_view roads_name() const { return graph.from_osm() ? "ways" : "arcs"; }

  /// These append JSON: numbers, or strings where the graph has names.
  void append_node(std::string& out, NodeId node) const;
  void append_nodes(std::string& out, const Answer& answer, const Route& route);
  void append_roads(std::string& out, const Answer& answer, const Route& route);

 private:
  std::vector<FixedPoint> points_;
  std::vector<std::int64_t> ids_;
  ArcTexts node_texts_, road_texts_, point_texts_;
  /// What `point_texts_` was written by.
  PointWriter point_writer_ = nullptr;
};

/// How one format is written: the head, each answer, then the tail. The row is null outside a batch.
struct Writer {
  /// May be null. The answer is null in a batch.
  void (*head)(OutputBuffer& buffer, const Answer* answer) = nullptr;
  void (*body)(OutputBuffer& buffer, const Answer& answer, const BatchRow* row) = nullptr;
  std::string_view tail;
};

const Writer& writer_of(Format format);

extern const Writer kTableWriter, kJsonWriter, kGeoJsonWriter, kGpxWriter, kCsvWriter, kHtmlWriter,
    kDotWriter;

}  // namespace ksp
