#pragma once

#include <optional>
#include <string>
#include <vector>

#include "describe/attributes.hpp"
#include "output/formats.hpp"
#include "text/json_writer.hpp"

namespace ksp {

/// Writes what OutputSettings::attributes and ::links ask for, of one answer's routes. Without either, it
/// writes nothing. The answer must outlive it.
class ModelFields {
 public:
  ModelFields(const Graph& graph, const OutputSettings& settings, const Answer& answer);

  void append_members(JsonWriter& json, const Route& route) const;
  /// Each field has a comma in front. They are empty if the route is null.
  void append_csv(std::string& out, const Route* route) const;
  static void append_csv_header(std::string& out, const Graph& graph, const OutputSettings& settings);
  /// A track's `extensions`.
  void append_gpx(std::string& out, const Route& route) const;
  /// For people: a paragraph for each route, without the attributes that are 0.
  void append_paragraphs(std::string& out) const;

 private:
  /// A number or a list of numbers, as JSON.
  struct Field {
    std::string name, text;
  };

  static std::vector<std::string> names(const Graph& graph, const OutputSettings& settings);
  std::vector<Field> fields(const Route& route) const;

  const Graph& graph_;
  const OutputSettings& settings_;
  const Answer& answer_;
  std::optional<RouteAttributes> attributes_;
};

}  // namespace ksp
