#include "output/model_fields.hpp"

#include <fmt/core.h>
#include <boost/algorithm/string/replace.hpp>

#include "text/numbers.hpp"
#include "text/terminal.hpp"

namespace ksp {

ModelFields::ModelFields(const Graph& graph, const OutputSettings& settings, const Answer& answer)
    : graph_(graph), settings_(settings), answer_(answer) {
  if (settings.attributes) attributes_.emplace(answer);
}

std::vector<std::string> ModelFields::names(const Graph& graph, const OutputSettings& settings) {
  std::vector<std::string> listed;
  if (settings.attributes) {
    for (const Attribute& attribute : RouteAttributes::blank(graph)) listed.push_back(attribute.name);
  }
  if (settings.links) {
    for (const LinkFigures& figures : blank_link_figures(Weights(graph, Metric::time)))
      listed.emplace_back(figures.name);
  }
  return listed;
}

std::vector<ModelFields::Field> ModelFields::fields(const Route& route) const {
  std::vector<Field> listed;
  if (attributes_) {
    for (const Attribute& attribute : attributes_->of(route)) {
      append_decimal(listed.emplace_back(Field{attribute.name}).text, attribute.value, attribute.decimals);
    }
  }
  if (settings_.links) {
    for (const LinkFigures& figures : link_figures(answer_, route)) {
      JsonWriter json(listed.emplace_back(Field{std::string(figures.name)}).text);
      json.begin_array();
      for (const auto value : figures.values) json.decimal(value, figures.decimals);
      json.end_array();
    }
  }
  return listed;
}

void ModelFields::append_members(JsonWriter& json, const Route& route) const {
  for (const Field& field : fields(route)) json.key(field.name).literal(field.text);
}

void ModelFields::append_csv_header(std::string& out, const Graph& graph, const OutputSettings& settings) {
  for (const std::string& name : names(graph, settings)) out += ',' + name;
}

void ModelFields::append_csv(std::string& out, const Route* route) const {
  if (route == nullptr) {
    out.append(names(graph_, settings_).size(), ',');
    return;
  }
  for (const Field& field : fields(*route)) {
    out += ',';
    out += field.text.starts_with('[') ? '"' + field.text + '"' : field.text;
  }
}

void ModelFields::append_gpx(std::string& out, const Route& route) const {
  if (!settings_.attributes && !settings_.links) return;
  out += R"(<extensions><route xmlns="urn:ksp:route:1">)";
  for (const Field& field : fields(route)) out += fmt::format("<{0}>{1}</{0}>", field.name, field.text);
  out += "</route></extensions>";
}

void ModelFields::append_paragraphs(std::string& out) const {
  if (!settings_.attributes && !settings_.links) return;
  std::size_t rank = 0;
  for (const Route& route : answer_.routes) {
    out += fmt::format("\nRoute {} in figures\n", ++rank);
    for (const Field& field : fields(route)) {
      if (field.text != "0")
        append_wrapped(out += fmt::format("  {:<18}", field.name),
                       boost::replace_all_copy(field.text, ",", ", "));
    }
  }
}

}  // namespace ksp
