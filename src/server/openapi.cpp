// docs/openapi.yaml, with an entry for each declared option in the places that it marks.

#include "server/openapi.hpp"

#include <fmt/core.h>

#include <cmath>
#include <cstdint>
#include <nlohmann/json.hpp>
#include <string>

#include "engine/option_table.hpp"

namespace ksp::server {
namespace {

using Schema = nlohmann::ordered_json;

constexpr std::string_view kParametersMark = "# The server adds a parameter for each query option here.";
constexpr std::string_view kPropertiesMark = "# The server adds a property for each query option here.";

Schema any_of_types(std::initializer_list<const char*> types) {
  Schema schema;
  for (const char* type : types) schema["type"].push_back(type);
  return schema;
}

Schema range_schema(const OptionSpec& spec) {
  const bool whole = spec.kind == OptionKind::integer;
  const auto bound = [&](double value) { return whole ? Schema(std::llround(value)) : Schema(value); };
  Schema schema;
  schema["type"] = whole ? "integer" : "number";
  if (std::isfinite(spec.least)) schema["minimum"] = bound(spec.least);
  if (std::isfinite(spec.most)) schema["maximum"] = bound(spec.most);
  return schema;
}

/// Of the option's value in a JSON body.
Schema member_schema(const OptionSpec& spec) {
  Schema schema;
  switch (spec.kind) {
    case OptionKind::flag:
      schema["type"] = "boolean";
      break;
    case OptionKind::integer:
    case OptionKind::number:
      schema = range_schema(spec);
      break;
    case OptionKind::choice:
    case OptionKind::text:
      schema["type"] = "string";
      if (!spec.choices().empty()) schema["enum"] = spec.choices();
      break;
    case OptionKind::list:
      schema = any_of_types({"array", "integer", "string"});
      schema["items"] = any_of_types({"integer", "string"});
      if (!spec.choices().empty()) schema["items"]["enum"] = spec.choices();
      break;
    case OptionKind::csv_file:
      schema = any_of_types({"array", "string"});
      schema["items"] = any_of_types({"array", "string"});
      schema["items"]["items"] = any_of_types({"number", "string"});
      break;
    case OptionKind::geojson_file:
      schema = any_of_types({"object", "array", "string"});
      schema["items"] = any_of_types({"object", "string"});
      break;
  }
  return schema;
}

std::string option_description(const OptionSpec& spec) {
  if (spec.kind == OptionKind::csv_file) return fmt::format("{}. As CSV text, or in JSON as rows", spec.help);
  if (spec.kind == OptionKind::geojson_file) return fmt::format("{}. As GeoJSON", spec.help);
  if (spec.kind == OptionKind::list) {
    return fmt::format("{}. With commas between: {}", spec.help, spec.value_name);
  }
  return std::string(spec.help);
}

// JSON on one line is YAML too.
std::string parameter_line(const OptionSpec& spec) {
  Schema parameter;
  parameter["name"] = spec.keyword();
  parameter["in"] = "query";
  parameter["description"] = option_description(spec);
  parameter["schema"]["type"] = "string";
  if (!spec.is_repeatable()) parameter["schema"] = member_schema(spec);
  return "- " + parameter.dump();
}

std::string property_line(const OptionSpec& spec) {
  Schema schema = member_schema(spec);
  schema["description"] = option_description(spec);
  return fmt::format("{}: {}", spec.keyword(), schema.dump());
}

/// Replaces each line that has the mark with a line for each option, indented alike.
void fill_in_options(std::string& yaml, std::string_view mark, std::string (*line_of)(const OptionSpec&)) {
  for (std::size_t at = yaml.find(mark); at != std::string::npos; at = yaml.find(mark, at)) {
    const std::size_t line_start = yaml.rfind('\n', at);
    const std::string new_line = yaml.substr(line_start, at - line_start);
    std::string lines;
    for (const OptionSpec& spec : option_specs()) lines.append(new_line).append(line_of(spec));
    yaml.replace(line_start, new_line.size() + mark.size(), lines);
  }
}

}  // namespace

const std::string& openapi_description() {
  static const std::string description = [] {
    std::string yaml(openapi_outline());
    fill_in_options(yaml, kParametersMark, parameter_line);
    fill_in_options(yaml, kPropertiesMark, property_line);
    return yaml;
  }();
  return description;
}

}  // namespace ksp::server
