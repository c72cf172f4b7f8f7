#include "server/served_files.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <filesystem>
#include <fstream>
#include <memory>
#include <mutex>
#include <utility>

#include "graph/graph_file.hpp"

namespace ksp::server {
namespace {

constexpr std::chrono::milliseconds kBetweenLooksAtFiles(200);
constexpr int kLooksBeforeWarning = 10;

/// A mapped file that someone writes over would change under the requests, or end the process.
Graph graph_in_memory(const std::string& path) {
  std::ifstream file;
  std::error_code error;
  const std::size_t size = std::filesystem::file_size(path, error);
  if (!error) file.open(path, std::ios::binary);
  // That says best why it cannot be read.
  if (!file.is_open()) return open_graph(path).graph;
  const auto bytes = std::make_shared<std::string>(size, '\0');
  file.read(bytes->data(), static_cast<std::streamsize>(size));
  bytes->resize(static_cast<std::size_t>(file.gcount()));
  return read_graph(*bytes, bytes, path, Check::checksums).graph;
}

}  // namespace

ServedFiles::ServedFiles(Catalogue& catalogue, const std::vector<std::string>& graphs,
                         const std::vector<std::string>& speeds, Report report)
    : catalogue_(catalogue), report_(std::move(report)) {
  for (const std::string& path : graphs) {
    // In two steps: when an initialiser throws, GCC 12 destroys a nested one before it twice.
    Entry entry{.graph_file = {path, stamp_of(path)}};
    entry.graph = graph_in_memory(path);
    entry.profile = profile_served_as(path, entry.graph);
    catalogue_.add(path, entry.graph);
    entries_.push_back(std::move(entry));
  }
  for (const std::string& given : speeds) add_speeds(given);
}

ServedFiles::Stamp ServedFiles::stamp_of(const std::string& path) {
  struct stat status{};
  if (::stat(path.c_str(), &status) != 0) return {};
  return {static_cast<std::int64_t>(status.st_dev), static_cast<std::int64_t>(status.st_ino), status.st_size,
          status.st_ctim.tv_sec, status.st_ctim.tv_nsec};
}

void ServedFiles::add_speeds(const std::string& given) {
  const std::size_t equals = given.find('=');
  const bool names_profile = equals != std::string::npos && !std::filesystem::exists(given);
  const std::string path = names_profile ? given.substr(equals + 1) : given;
  const std::string profile = names_profile ? catalogue_.find(given.substr(0, equals)).profile : "car";
  const auto found = std::ranges::find(entries_, profile, &Entry::profile);
  Entry& entry = found != entries_.end() ? *found : entries_.front();
  if (entry.speeds_file) {
    throw UsageError(fmt::format("--speeds: a second file for the profile {}; a server takes one for each",
                                 entry.profile));
  }
  entry.speeds_file = {path, stamp_of(path)};
  open_writes_.watch(path);
  serve(entry, entry.graph, read_option_file(path));
}

void ServedFiles::serve(Entry& entry, Graph graph, std::optional<OptionFile> speeds) {
  PreparedGraph prepared{graph};
  if (speeds) {
    RouteRequest request;
    request.add_file("speeds", *speeds);
    prepared = prepare_graph(graph, request);
  }
  for (const std::string& warning : prepared.warnings) report_("warning: " + warning);
  catalogue_.replace(entry.profile, prepared.graph);
  entry.graph = std::move(graph);
  entry.speeds = std::move(speeds);
}

void ServedFiles::reload(Watched& file, const std::function<void(const std::function<void()>&)>& load) {
  const Stamp now = stamp_of(file.path);
  const bool at_rest = std::exchange(file.seen, now) == now;
  if (!at_rest) open_writes_.watch(file.path);
  open_writes_.update();
  if (!at_rest || now == file.tried) return;
  if (open_writes_.is_being_written(file.path)) {
    if (++file.looks_held_open == kLooksBeforeWarning)
      report_(fmt::format("warning: {}: it is still being written, and will be read once it is closed",
                          file.path));
    return;
  }
  file.looks_held_open = 0;
  file.tried = now;
  try {
    // Opening a pipe would wait for ever.
    if (std::filesystem::exists(file.path) && !std::filesystem::is_regular_file(file.path)) {
      throw InputError(fmt::format("{}: not a regular file", file.path));
    }
    load([&] {
      if (stamp_of(file.path) != now)
        throw InputError(fmt::format("{}: it changed while it was read", file.path));
    });
    ++reloads_.done;
    report_(fmt::format("{}: now in service", file.path));
  } catch (const std::exception& error) {
    ++reloads_.failed;
    report_(fmt::format("warning: {}; the earlier {} stays in service", error.what(), file.path));
  }
}

void ServedFiles::look() {
  for (Entry& entry : entries_) {
    reload(entry.graph_file, [&](const auto& check_unchanged) {
      const std::string& path = entry.graph_file.path;
      Graph graph = graph_in_memory(path);
      check_unchanged();
      if (graph.profile != entry.graph.profile) {
        throw InputError(fmt::format("{}: this is not a graph for the profile {}", path, entry.profile));
      }
      serve(entry, std::move(graph), entry.speeds);
    });
    if (!entry.speeds_file) continue;
    reload(*entry.speeds_file, [&](const auto& check_unchanged) {
      OptionFile speeds = read_option_file(entry.speeds_file->path);
      check_unchanged();
      serve(entry, entry.graph, std::move(speeds));
    });
  }
}

void ServedFiles::watch(const std::stop_token& stop) {
  std::mutex mutex;
  std::condition_variable_any never;
  std::unique_lock lock(mutex);
  while (!never.wait_for(lock, stop, kBetweenLooksAtFiles, [&] { return stop.stop_requested(); })) look();
}

}  // namespace ksp::server
