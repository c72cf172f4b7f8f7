#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "server/catalogue.hpp"
#include "server/lanes.hpp"

namespace ksp::server {

/// Of files that changed while the server ran.
struct Reloads {
  std::atomic<std::uint64_t> done = 0, failed = 0;
};

/// How busy the server is at one moment.
struct Load {
  std::vector<LaneLoad> lanes;
  std::size_t connections = 0, unsent_bytes = 0;
  /// May be null.
  const Reloads* reloads = nullptr;
};

/// What /metrics reports. For one thread.
class Metrics {
 public:
  /// The endpoint is a constant, so that no label comes from a request's text.
  void record(std::string_view endpoint, const Response& response, std::chrono::duration<double> took);
  /// In Prometheus's text format.
  std::string text(const Catalogue& catalogue, const Load& load) const;

 private:
  static constexpr std::array kBucketSeconds{0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05,
                                             0.1,    0.25,  0.5,    1.0,   2.5,  5.0,   10.0};
  struct Requests {
    std::uint64_t count = 0;
    double seconds = 0;
    /// Those that took at most each of kBucketSeconds.
    std::array<std::uint64_t, kBucketSeconds.size()> within{};
  };

  void write_requests(std::string& out) const;

  /// By endpoint, profile and outcome.
  std::map<std::tuple<std::string_view, std::string, std::string_view>, Requests> requests_;
  const std::chrono::system_clock::time_point started_ = std::chrono::system_clock::now();
};

}  // namespace ksp::server
