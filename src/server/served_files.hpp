#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "server/catalogue.hpp"
#include "server/metrics.hpp"
#include "server/open_writes.hpp"

namespace ksp::server {

/// Fills a catalogue from files, and replaces its graphs when those change. Files are read into memory, so
/// that nothing that is done to them can reach a graph in service.
class ServedFiles {
 public:
  using Report = std::function<void(const std::string& line)>;

  /// Each of `speeds` is FILE, for the car graph or else the first, or PROFILE=FILE. `report` is told of
  /// warnings, and of what is loaded or refused later. The catalogue must outlive this. Throws Error.
  ServedFiles(Catalogue& catalogue, const std::vector<std::string>& graphs,
              const std::vector<std::string>& speeds, Report report);

  /// Loads each file that has changed, once its writer has closed it and it has stayed the same from one call
  /// to the next. One that cannot be used is reported once, and what was loaded before stays in service.
  void look();
  /// Calls look() a few times a second.
  void watch(const std::stop_token& stop);
  const Reloads& reloads() const { return reloads_; }

 private:
  /// Changes whenever a file is written or replaced. All zero for one that is missing.
  using Stamp = std::array<std::int64_t, 5>;
  struct Watched {
    std::string path;
    /// At the last attempt to load it, and at the last look.
    Stamp tried{}, seen{};
    /// The looks in a row that found it unchanged, but still open for writing.
    int looks_held_open = 0;
  };
  struct Entry {
    Watched graph_file;
    std::string profile;
    /// As its file has it.
    Graph graph;
    std::optional<Watched> speeds_file;
    /// The last that were good.
    std::optional<OptionFile> speeds;
  };

  static Stamp stamp_of(const std::string& path);
  void add_speeds(const std::string& given);
  /// Calls `load` if it is time to, which must call its argument between reading the file and using it.
  void reload(Watched& file, const std::function<void(const std::function<void()>& check_unchanged)>& load);
  /// Puts these in service, or throws and changes nothing.
  void serve(Entry& entry, Graph graph, std::optional<OptionFile> speeds);

  Catalogue& catalogue_;
  Report report_;
  std::vector<Entry> entries_;
  OpenWrites open_writes_;
  Reloads reloads_;
};

}  // namespace ksp::server
