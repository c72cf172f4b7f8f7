#include "server/parameters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "places/waypoints.hpp"
#include "text/json.hpp"
#include "text/strings.hpp"

namespace ksp::server {
namespace {

using nlohmann::json;

std::string with_underscores(std::string name) {
  std::ranges::replace(name, '-', '_');
  return name;
}

bool has_kind(std::string_view name, OptionKind kind) {
  const OptionSpec* spec = find_option(name);
  return spec != nullptr && spec->kind == kind;
}

/// A string, number or truth value as it would stand in a query string.
std::string scalar_text(std::string_view name, const json& value) {
  if (value.is_structured() || value.is_null()) {
    throw UsageError(fmt::format("{}: expected one value, not {}", name, excerpt(value.dump())));
  }
  if (value.is_string()) return value.get<std::string>();
  // In JSON, 2.0 is the whole number 2.
  const std::string text = value.dump();
  return text.ends_with(".0") ? text.substr(0, text.size() - 2) : text;
}

/// The same, or an array of them with commas between.
std::string row_text(std::string_view name, const json& value) {
  if (!value.is_array()) return scalar_text(name, value);
  std::string text;
  for (const json& element : value) text.append(text.empty() ? "" : ",").append(scalar_text(name, element));
  return text;
}

class ParameterReader {
 public:
  explicit ParameterReader(std::span<const OwnParameter> own) : own_(own) {}

  void read_form(std::string_view form) {
    for (const auto& [name, value] : parse_query(form)) read(with_underscores(name), value);
  }

  void read_json(const json& body) {
    if (!body.is_object()) throw UsageError("the body must be a JSON object");
    for (const auto& [name, value] : body.items()) {
      if (!value.is_null()) read_member(with_underscores(name), value);
    }
    for (const OwnParameter& parameter : own_) {
      if (parameter.is_repeatable && seen_.contains(parameter.name) &&
          seen_.contains(fmt::format("{}_node", parameter.name))) {
        throw UsageError(
            fmt::format("a JSON object has no order, so give the {1} as {0} or as {0}_node, not both",
                        parameter.name, parameter.name == "via" ? "stops" : "points"));
      }
    }
  }

  Parameters finish() { return std::move(found_); }

 private:
  const OwnParameter* find_own(std::string_view name) const {
    const auto found = std::ranges::find(own_, name, &OwnParameter::name);
    return found != own_.end() ? &*found : nullptr;
  }

  bool is_repeatable(std::string_view name) const {
    if (const OwnParameter* own = find_own(name)) return own->is_repeatable;
    const OptionSpec* spec = find_option(name);
    return spec != nullptr && spec->is_repeatable();
  }

  [[noreturn]] void refuse_parameter(std::string_view name) const {
    std::vector<std::string> names{"profile"};
    for (const OwnParameter& parameter : own_) names.emplace_back(parameter.name);
    for (const OptionSpec& spec : option_specs()) names.push_back(spec.keyword());
    throw unknown_parameter(name, std::vector<std::string_view>(names.begin(), names.end()));
  }

  void read_member(const std::string& name, const json& value) {
    const OwnParameter* own = find_own(name);
    const bool is_point = own != nullptr && own->is_point;
    if (is_point && !own->is_repeatable) return read(name, point_text(name, value));
    const bool geojson = has_kind(name, OptionKind::geojson_file);
    if (geojson && value.is_object()) return read(name, value.dump());
    if (!value.is_array() || !is_repeatable(name)) return read(name, scalar_text(name, value));
    if (value.empty()) return;
    if (has_kind(name, OptionKind::csv_file)) {
      std::string rows;
      for (const json& row : value) rows.append(row_text(name, row)).append("\n");
      return read(name, rows);
    }
    if (is_point && value.front().is_number()) return read(name, point_text(name, value));
    for (const json& element : value) {
      if (geojson) {
        read(name, element.is_string() ? element.get<std::string>() : element.dump());
      } else if (element.is_null() && (own != nullptr || find_option(name)->by_position) && !is_point) {
        read(name, "");
      } else {
        read(name, is_point ? point_text(name, element) : scalar_text(name, element));
      }
    }
  }

  static std::string point_text(std::string_view name, const json& value) {
    if (value.is_string()) return value.get<std::string>();
    if (!value.is_array() || value.size() != 2 || !value[0].is_number() || !value[1].is_number()) {
      throw UsageError(
          fmt::format("{}: expected \"LAT,LON\" or [LAT, LON], not {}", name, excerpt(value.dump())));
    }
    return fmt::format("{:.10f},{:.10f}", value[0].get<double>(), value[1].get<double>());
  }

  void read(const std::string& name, const std::string& value) {
    if (!seen_.insert(name).second && !is_repeatable(name)) {
      throw UsageError(fmt::format("{} is given twice", name));
    }
    if (find_own(name) != nullptr) {
      found_.own.push_back({name, value});
    } else if (name == "profile") {
      found_.profile = value;
    } else if (const OptionSpec* spec = find_option(name)) {
      if (spec->kind == OptionKind::geojson_file) expect_contents(name, value, "{", "the GeoJSON");
      if (spec->kind == OptionKind::csv_file) expect_contents(name, value, ",;\t", "the CSV rows");
      found_.request.set(name, value);
    } else {
      refuse_parameter(name);
    }
  }

  /// On the command line these are files' names, and people will try that here.
  static void expect_contents(std::string_view name, std::string_view value, std::string_view marks,
                              std::string_view expected) {
    if (value.find_first_of(marks) != std::string_view::npos) return;
    throw UsageError(
        fmt::format("{}: send {}, not {}; the server reads no files", name, expected, excerpt(value)));
  }

  std::span<const OwnParameter> own_;
  Parameters found_;
  std::set<std::string, std::less<>> seen_;
};

}  // namespace

std::optional<std::string> Parameters::find(std::string_view name) const {
  const auto found = std::ranges::find(own, name, &Parameter::name);
  return found != own.end() ? std::optional(found->value) : std::nullopt;
}

std::vector<std::string> Parameters::values(std::string_view name) const {
  std::vector<std::string> found;
  for (const Parameter& parameter : own) {
    if (parameter.name == name) found.push_back(parameter.value);
  }
  return found;
}

bool Parameters::truth(std::string_view name, bool otherwise) const {
  const auto value = find(name);
  if (value && *value != "true" && *value != "false")
    throw UsageError(fmt::format("{}: expected true or false, not {}", name, excerpt(*value)));
  return value ? *value == "true" : otherwise;
}

std::vector<Waypoint> Parameters::points(std::string_view name) const {
  const std::string node_name = fmt::format("{}_node", name);
  std::vector<Waypoint> found;
  for (const Parameter& parameter : own) {
    if (parameter.name == name) found.push_back(typed_waypoint(name, parameter.value));
    if (parameter.name == node_name) found.push_back({.where = parameter.value});
  }
  return found;
}

Waypoint Parameters::one_point(std::string_view name, std::string_view role) const {
  const std::vector<Waypoint> found = points(name);
  if (found.size() > 1) throw UsageError(fmt::format("give {0} or {0}_node, not both", name));
  if (found.empty())
    throw UsageError(fmt::format("give the {1}, as {0}=LAT,LON, {0}=NAME or {0}_node=ID", name, role));
  return found.front();
}

Parameters read_parameters(const Request& request, std::span<const OwnParameter> own) {
  ParameterReader reader(own);
  reader.read_form(split_target(request.target).query);
  std::string_view body = request.body;
  if (body.starts_with("\xEF\xBB\xBF")) body.remove_prefix(3);
  const auto first = body.find_first_not_of(" \t\r\n");
  if (request.method == Method::post && first != std::string_view::npos) {
    body = body.substr(0, body.find_last_not_of(" \t\r\n") + 1);
    // The body's own look counts too, as `curl -d` calls everything a form.
    if (request.content_type.find("json") != std::string::npos || body[first] == '{' || body[first] == '[') {
      reader.read_json(parse_json(body, "the body"));
    } else if (request.content_type.starts_with("multipart/")) {
      throw Refusal(415, "InvalidQuery", "send application/json or application/x-www-form-urlencoded");
    } else {
      reader.read_form(body.substr(first));
    }
  }
  return reader.finish();
}

void expect_parsing(const Request& request, const Context& context) {
  constexpr std::size_t kQuickBodyBytes = 64'000;
  if (request.body.size() > kQuickBodyBytes) context.allowance.expect_long_work();
}

const ServedGraph& graph_for(const std::optional<std::string>& profile, std::span<const Waypoint> points,
                             const Context& context) {
  const ServedGraph& served = context.answer_with(profile);
  if (std::ranges::count(points, PointText::name, &Waypoint::text_is) > 0)
    served.expect_names(context.allowance);
  return served;
}

std::string_view media_type(Format format) {
  switch (format) {
    case Format::json:
      return kJsonType;
    case Format::geojson:
      return "application/geo+json";
    case Format::gpx:
      return "application/gpx+xml";
    case Format::csv:
      return "text/csv; charset=utf-8";
    case Format::html:
      return kHtmlType;
    default:
      return "text/plain; charset=utf-8";
  }
}

Sink body_sink(Response& response, const Context& context) {
  return [&](std::string_view text) {
    context.check_answer(response.body.size() + text.size());
    response.body += text;
  };
}

}  // namespace ksp::server
