#pragma once

#include <compare>
#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "engine/option_table.hpp"
#include "routing/router.hpp"

namespace ksp {

namespace limits {
/// A file that an option names, as it is stored.
inline constexpr std::size_t kOptionFileBytes = 1'000'000'000;
}  // namespace limits

/// The value of a file option.
struct OptionFile {
  /// Empty for contents that never were a file.
  std::string name;
  std::string contents;

  auto operator<=>(const OptionFile&) const = default;
};

/// "-" is standard input. Throws InputError. Nothing else in this layer opens a file.
OptionFile read_option_file(const std::filesystem::path& path);

/// All that is asked but the start and the destination, as every front end puts it together. It belongs to no
/// graph until Engine::planner(). Names may have dashes or underscores; a bad name or value throws
/// UsageError.
class RouteRequest {
 public:
  /// One value of an option that changes the map. Only a file's value has a name.
  struct MapSetting {
    const OptionSpec* spec;
    OptionFile value;

    bool operator==(const MapSetting&) const = default;
  };

  RouteRequest() = default;
  /// For options without edits, which are known only by name.
  RouteRequest(Options options, std::vector<Waypoint> stops);

  /// The last value counts, but lists and files add up. For a file option, `value` is the contents.
  void set(std::string_view name, std::string_view value);
  /// Adds one item to a list, commas and all.
  void add_item(std::string_view name, std::string_view item);
  void add_file(std::string_view name, OptionFile file);
  /// Takes the sizes, load, top speed and avoided kinds of another request, as far as this one does not give
  /// them.
  void default_to_vehicle(const RouteRequest& vehicle);
  void add_stop(Waypoint stop) { stops_.push_back(std::move(stop)); }

  const std::vector<Waypoint>& stops() const { return stops_; }
  /// Without the files that change the map: those are parsed only when no weights are kept for them.
  const Options& options() const { return options_; }
  const std::vector<std::string>& warnings() const { return warnings_; }
  /// With those files, whose warnings are added to `warnings`. A fault in one throws InputError if it is a
  /// file by name, and else UsageError.
  Options options_with_files(std::vector<std::string>& warnings) const;

  /// Equal for requests that can share weights, if their rulings are equal too.
  std::vector<MapSetting> map_key() const;
  /// Whether its weights take a pass over the graph to make.
  bool edits_map() const;

 private:
  void apply(const OptionSpec& spec, std::string_view name, std::string_view value);

  Options options_;
  std::vector<Waypoint> stops_;
  std::vector<MapSetting> map_settings_;
  std::vector<std::string> warnings_;
};

}  // namespace ksp
