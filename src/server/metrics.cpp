#include "server/metrics.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <ctime>
#include <fstream>

#include "base/version.hpp"

namespace ksp::server {
namespace {

/// `name="value"`. A plain graph's profile is its file's name, which may hold anything.
std::string metric_label(std::string_view name, std::string_view value) {
  std::string out = fmt::format("{}=\"", name);
  for (const char letter : value) {
    if (letter == '\\' || letter == '"' || letter == '\n') out += '\\';
    out += letter == '\n' ? 'n' : letter;
  }
  return out + '"';
}

/// Writes a metric's heading, and then its samples.
class MetricWriter {
 public:
  MetricWriter(std::string& out, std::string_view name, std::string_view type, std::string_view help)
      : out_(out), name_(name) {
    out += fmt::format("# HELP {0} {2}\n# TYPE {0} {1}\n", name, type, help);
  }

  template <class Number>
  void sample(Number value, std::string_view labels = "", std::string_view suffix = "") {
    out_.append(name_).append(suffix);
    if (!labels.empty()) out_ += fmt::format("{{{}}}", labels);
    out_ += fmt::format(" {}\n", value);
  }

 private:
  std::string& out_;
  std::string_view name_;
};

void write_load(std::string& out, const Load& load) {
  const auto by_lane = [&](std::string_view name, std::size_t LaneLoad::* figure, std::string_view help) {
    constexpr std::array<std::string_view, 3> kLaneNames{"quick", "medium", "slow"};
    MetricWriter metric(out, name, "gauge", help);
    for (std::size_t lane = 0; lane < load.lanes.size(); ++lane)
      metric.sample(load.lanes[lane].*figure, metric_label("lane", kLaneNames.at(lane)));
  };
  by_lane("ksp_queue_length", &LaneLoad::waiting, "Requests that wait for a worker.");
  by_lane("ksp_workers_busy", &LaneLoad::running, "Workers that have a request.");
  by_lane("ksp_workers", &LaneLoad::threads, "Workers.");
  MetricWriter(out, "ksp_connections", "gauge", "Open connections.").sample(load.connections);
  MetricWriter(out, "ksp_unsent_bytes", "gauge", "Answers that clients have yet to read.")
      .sample(load.unsent_bytes);
  if (load.reloads == nullptr) return;
  MetricWriter(out, "ksp_reloads_total", "counter", "Changed files that went into service.")
      .sample(load.reloads->done.load());
  MetricWriter(out, "ksp_reload_failures_total", "counter", "Changed files that were refused.")
      .sample(load.reloads->failed.load());
}

void write_graphs(std::string& out, const Catalogue& catalogue) {
  const auto by_cache = [&](MetricWriter metric, std::size_t CacheCounts::* figure) {
    for (const ServedGraph& served : catalogue.graphs()) {
      for (const auto& [cache, counts] : served.engine.weights_cache().counts())
        metric.sample(counts.*figure,
                      metric_label("profile", served.profile) + ',' + metric_label("cache", cache));
    }
  };
  by_cache({out, "ksp_cache_entries", "gauge", "What a cache holds."}, &CacheCounts::entries);
  by_cache({out, "ksp_cache_hits_total", "counter", "Lookups that found an entry."}, &CacheCounts::hits);
  by_cache({out, "ksp_cache_misses_total", "counter", "Lookups that found none."}, &CacheCounts::misses);

  MetricWriter dates(out, "ksp_map_timestamp_seconds", "gauge", "When a graph's OSM data was current.");
  for (const ServedGraph& served : catalogue.graphs()) {
    if (served.graph.map_time > 0)
      dates.sample(served.graph.map_time, metric_label("profile", served.profile));
  }
}

void write_process(std::string& out, std::time_t started) {
  MetricWriter(out, "ksp_build_info", "gauge", "The version.").sample(1, metric_label("version", version()));
  MetricWriter(out, "process_start_time_seconds", "gauge", "When the server began to listen.")
      .sample(started);
  MetricWriter(out, "process_cpu_seconds_total", "counter", "Processor time.")
      .sample(static_cast<double>(std::clock()) / CLOCKS_PER_SEC);
  std::int64_t mapped_pages = 0, resident_pages = 0;
  if (std::ifstream("/proc/self/statm") >> mapped_pages >> resident_pages) {
    MetricWriter(out, "process_resident_memory_bytes", "gauge", "Memory in use.")
        .sample(resident_pages * ::sysconf(_SC_PAGESIZE));
  }
}

}  // namespace

void Metrics::record(std::string_view endpoint, const Response& response,
                     std::chrono::duration<double> took) {
  Requests& requests = requests_[{endpoint, response.profile, response.outcome}];
  ++requests.count;
  requests.seconds += took.count();
  for (std::size_t i = 0; i < kBucketSeconds.size(); ++i) {
    if (took.count() <= kBucketSeconds[i]) ++requests.within[i];
  }
}

void Metrics::write_requests(std::string& out) const {
  const auto labels_of = [](const auto& key) {
    const auto& [endpoint, profile, outcome] = key;
    return fmt::format("{},{},{}", metric_label("endpoint", endpoint), metric_label("profile", profile),
                       metric_label("status", outcome));
  };
  MetricWriter counts(out, "ksp_requests_total", "counter", "Requests that were answered or refused.");
  for (const auto& [key, requests] : requests_) counts.sample(requests.count, labels_of(key));

  MetricWriter times(out, "ksp_request_duration_seconds", "histogram",
                     "From a request's last byte to its answer.");
  for (const auto& [key, requests] : requests_) {
    const std::string labels = labels_of(key);
    for (std::size_t i = 0; i < kBucketSeconds.size(); ++i)
      times.sample(requests.within[i], fmt::format("{},le=\"{}\"", labels, kBucketSeconds[i]), "_bucket");
    times.sample(requests.count, labels + ",le=\"+Inf\"", "_bucket");
    times.sample(requests.seconds, labels, "_sum");
    times.sample(requests.count, labels, "_count");
  }
}

std::string Metrics::text(const Catalogue& catalogue, const Load& load) const {
  std::string out;
  write_requests(out);
  write_load(out, load);
  write_graphs(out, catalogue);
  write_process(out, std::chrono::system_clock::to_time_t(started_));
  return out;
}

}  // namespace ksp::server
