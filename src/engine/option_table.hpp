#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "graph/graph.hpp"
#include "routing/options.hpp"

/// The query options. Each is declared once, in option_table.cpp. Its flag, its HTTP parameter, its OpenAPI
/// entry, its name in Python and C++, and its part in the key of the cache of weights all follow from that.
namespace ksp {

enum class OptionKind : std::uint8_t {
  flag,
  integer,
  number,
  /// One of the words in OptionSpec::value_name, which has bars between them.
  choice,
  text,
  /// Items with commas between; it may be repeated. If OptionSpec::value_name has commas, it lists the items
  /// that are allowed.
  list,
  /// A file's name on the command line, its contents over HTTP, and either in Python and C++. It may be
  /// repeated. HTTP and Python also take rows for a CSV file, and objects for a GeoJSON one.
  csv_file,
  geojson_file,
};

std::string_view name_of(OptionKind kind);

class OptionValue;

struct OptionSpec {
  /// As on the command line, without dashes in front: "max-stretch".
  std::string_view name;
  OptionKind kind;
  /// What stands for the value in help: "X", "time|distance".
  std::string_view value_name;
  /// With the default.
  std::string_view help;
  /// The range of an integer or a number.
  double least = 0;
  double most = std::numeric_limits<double>::infinity();
  /// Whether it is the metric, a preference or an edit. Requests that agree in all such options, and in their
  /// rulings, share weights.
  bool changes_map = false;
  /// Whether a list's items go with the points in turn, so that an empty one counts.
  bool by_position = false;
  /// Called for each value given: for a list, each item.
  void (*set)(Options& options, const OptionValue& value);

  bool is_file() const { return kind == OptionKind::csv_file || kind == OptionKind::geojson_file; }
  bool is_repeatable() const { return kind == OptionKind::list || is_file(); }
  /// A prepared graph serves every metric and vehicle.
  bool can_be_prepared() const { return changes_map && (kind == OptionKind::list || is_file()); }
  /// The words that it takes; none if it takes any.
  std::vector<std::string_view> choices() const;
  /// As HTTP and Python write it: "max_stretch".
  std::string keyword() const;
};

/// In the order of --help.
std::span<const OptionSpec> option_specs();
/// Underscores count as dashes. Null if there is none of that name.
const OptionSpec* find_option(std::string_view name);

/// The value of `avoid` that closes these bits of way_flag.
std::string avoid_list(WayFlags flags);

/// One value of an option, for its declaration to read. The readers throw UsageError, naming the option, the
/// value and what is allowed.
class OptionValue {
 public:
  /// `name` stands for the value in messages: the option as the user spelled it, or a file's name.
  OptionValue(const OptionSpec& spec, const std::string& name, std::string_view text,
              std::vector<std::string>& warnings)
      : spec_(spec), name_(name), text_(text), warnings_(warnings) {}

  const std::string& name() const { return name_; }
  /// The value as given; of a file, the contents.
  std::string_view text() const { return text_; }
  /// Whatever is added here reaches the user of every front end.
  std::vector<std::string>& warnings() const { return warnings_; }

  bool flag() const;
  std::uint64_t integer() const;
  double number() const;
  /// The position in OptionSpec::choices().
  std::size_t choice() const;
  /// "NAME must be EXPECTED, not 'VALUE'"
  [[noreturn]] void reject(std::string_view expected) const;

 private:
  const OptionSpec& spec_;
  const std::string& name_;
  std::string_view text_;
  std::vector<std::string>& warnings_;
};

/// What the user should know of options that this graph, or another option, leaves without effect.
std::vector<std::string> idle_option_warnings(const Options& options, const Graph& graph);

}  // namespace ksp
