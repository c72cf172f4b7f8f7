#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "server/catalogue.hpp"
#include "server/limits.hpp"
#include "server/metrics.hpp"

namespace ksp::server {

struct Settings {
  std::string host = "127.0.0.1";
  /// 0 picks a free one.
  std::uint16_t port = 5000;
  /// The workers for quick requests; see plan_lanes().
  std::size_t threads = 1;
  Limits limits;
  /// The origins whose pages may read the answers, or "*" for all.
  std::vector<std::string> cors_origins;
  /// A file, or "-" for standard error.
  std::optional<std::string> access_log;
  /// Whether SIGINT and SIGTERM call stop(). A second signal then ends the process.
  bool stop_on_signals = false;
  /// For the metrics. It may be null, and must outlive the server.
  const Reloads* reloads = nullptr;
};

/// HTTP/1.1 over one thread, which never searches.
class Server {
 public:
  /// Listens at once. The catalogue must outlive the server. Throws InputError.
  Server(const Catalogue& catalogue, Settings settings);
  ~Server();

  std::uint16_t port() const;
  /// "http://127.0.0.1:5000"
  std::string url() const;

  /// Serves until stop(), and then until the requests under way have their answers.
  void run();
  /// May be called from any thread.
  void stop();

 private:
  class Listener;
  class Connection;
  std::unique_ptr<Listener> listener_;
};

}  // namespace ksp::server
