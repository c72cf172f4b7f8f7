#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <stop_token>
#include <thread>

#include "cli/command_line.hpp"
#include "cli/program.hpp"
#include "server/served_files.hpp"
#include "server/server.hpp"

namespace {

using ksp::server::Limits;
using ksp::tool::CommandLine;

struct CountLimit {
  const char* flag;
  std::size_t Limits::* member;
  const char* help;
  std::size_t least, most;
};

constexpr std::array kCountLimits{
    CountLimit{"--max-k", &Limits::k, "Routes in an answer", 1, ksp::limits::kRoutes},
    CountLimit{"--max-points", &Limits::points, "Start, stops and destination of a route", 2,
               ksp::limits::kWaypoints},
    CountLimit{"--max-table-points", &Limits::table_points,
               "Points of a square table; any shape may have as many cells", 2, 5'000},
    CountLimit{"--max-body", &Limits::body_bytes, "Bytes in a request's body", 1, 64'000'000},
    CountLimit{"--max-response", &Limits::response_bytes, "Bytes in an answer", 1, 4'000'000'000},
    CountLimit{"--max-connections", &Limits::connections, "Connections open at once", 1, 100'000},
};

struct TimeLimit {
  const char* flag;
  std::chrono::milliseconds Limits::* member;
  const char* help;
};

constexpr std::array kTimeLimits{
    TimeLimit{"--time-limit", &Limits::time, "Time to answer a request"},
    TimeLimit{"--client-timeout", &Limits::client_time,
              "Time that a client may idle, or take to send a request"},
};

void add_limit_flags(CommandLine& line) {
  const Limits defaults;
  line.group("Limits");
  for (const CountLimit& limit : kCountLimits) {
    line.add_option(limit.flag, "N", fmt::format("{}; default {}", limit.help, defaults.*limit.member));
  }
  for (const TimeLimit& limit : kTimeLimits) {
    const auto seconds = (defaults.*limit.member).count() / 1000;
    line.add_option(limit.flag, "SECONDS", fmt::format("{}; default {}", limit.help, seconds));
  }
  line.add_option(
      "--default-radius", "METRES",
      "How far from a road a point of OSRM's services may be without radiuses; default unlimited");
}

Limits given_limits(const CommandLine& line) {
  Limits limits;
  for (const CountLimit& limit : kCountLimits) {
    if (const auto count = line.number(limit.flag, limit.least, limit.most)) limits.*limit.member = *count;
  }
  for (const TimeLimit& limit : kTimeLimits) {
    if (const auto seconds = line.number(limit.flag, 0.001, 86'400.0)) {
      const std::chrono::duration<double> time(*seconds);
      limits.*limit.member = std::chrono::round<std::chrono::milliseconds>(time);
    }
  }
  if (line.value("--default-radius") != "unlimited")
    limits.osrm_radius_m = line.number("--default-radius", 0.0, 1e8).value_or(limits.osrm_radius_m);
  return limits;
}

/// Lowers the limit on connections where the system allows too few open files for it.
void make_room_for_connections(Limits& limits) {
  constexpr rlim_t kOtherFiles = 128;
  rlimit files{};
  if (::getrlimit(RLIMIT_NOFILE, &files) != 0 || files.rlim_cur >= limits.connections + kOtherFiles) return;
  files.rlim_cur = std::min(files.rlim_max, limits.connections + kOtherFiles);
  ::setrlimit(RLIMIT_NOFILE, &files);
  if (files.rlim_cur == limits.connections + kOtherFiles) return;
  limits.connections =
      std::min<rlim_t>(limits.connections,
                       std::max(files.rlim_cur / 2, files.rlim_cur - std::min(files.rlim_cur, kOtherFiles)));
  ksp::tool::warn(fmt::format("the limit on open files leaves room for {} connections", limits.connections));
}

/// A server has work to do even if nobody reads its standard output.
void announce(const ksp::server::Server& server) {
  try {
    ksp::tool::print(fmt::format("Listening on {}\n", server.url()));
  } catch (const ksp::tool::Finished&) {
    ksp::tool::tell("listening on " + server.url());
  }
}

ksp::Status serve(int argc, char** argv) {
  CommandLine line(
      "Serves routes over HTTP: a map page, ksp's own endpoint, and OSRM's route, nearest and table.", "");
  line.add_argument("GRAPH",
                    "Files from ksp-import, one for each profile; each is read again when it is replaced",
                    ksp::tool::Times::many);
  line.add_option(
      "--speeds", "[PROFILE=]FILE.csv",
      "Serve the car graph, or that profile's, under these speeds; read again when it is replaced",
      ksp::tool::Times::many);
  line.add_option("--vehicle", "NAME=PROFILE,OPTION=VALUE,...",
                  "A name that works as a profile: van=car,height=2.6,top-speed=100; repeatable",
                  ksp::tool::Times::many);
  line.add_option("--host", "ADDRESS", "The address to listen on; default 127.0.0.1, this machine only");
  line.add_option("--port", "N", "Default 5000; 0 picks a free one");
  line.add_option("--threads", "N", "Quick requests answered at once; default one for each core");
  line.add_flag("--cors", "Let web pages from any origin read the answers");
  line.add_option("--cors-origin", "ORIGIN", "Let those from one origin do so; repeatable",
                  ksp::tool::Times::many);
  line.add_option("--access-log", "FILE", "Append the log here, not to standard error");
  line.add_flag("-q,--quiet", "Keep no access log");
  add_limit_flags(line);
  line.parse(argc, argv);

  const auto& files = line.values("GRAPH");
  const bool quiet = line.flag("--quiet");
  if (quiet && line.value("--access-log")) throw ksp::UsageError("--quiet excludes --access-log");
  const auto cores = std::clamp<std::size_t>(std::thread::hardware_concurrency(), 1, ksp::limits::kThreads);
  ksp::server::Settings settings{.access_log = line.value("--access-log").value_or("-"),
                                 .stop_on_signals = true};
  settings.host = line.value("--host").value_or(settings.host);
  settings.port = line.number<std::size_t>("--port", 0, 65'535).value_or(settings.port);
  settings.threads = line.number<std::size_t>("--threads", 1, ksp::limits::kThreads).value_or(cores);
  settings.limits = given_limits(line);
  settings.cors_origins = line.values("--cors-origin");
  for (auto& origin : settings.cors_origins) {
    if (origin.ends_with('/')) origin.pop_back();
    if (origin != "*" && origin.find("://") == std::string::npos) {
      throw ksp::UsageError(fmt::format("--cors-origin: {} is not like https://example.org", origin));
    }
  }
  if (line.flag("--cors")) settings.cors_origins = {"*"};
  if (settings.host.empty()) throw ksp::UsageError("--host: the address is empty");
  ksp::tool::refuse_overwriting(*settings.access_log, {files.begin(), files.end()});
  for (const auto& speeds : line.values("--speeds"))
    ksp::tool::refuse_overwriting(*settings.access_log, {speeds});
  if (quiet) settings.access_log.reset();
  // Rotation scripts send this by habit. The log follows its name without being told.
  if (settings.access_log.value_or("-") != "-") std::signal(SIGHUP, SIG_IGN);
  make_room_for_connections(settings.limits);

  std::vector<ksp::server::NamedVehicle> vehicles;
  for (const std::string& text : line.values("--vehicle"))
    vehicles.push_back(ksp::server::parse_vehicle(text));
  ksp::server::Catalogue catalogue;
  ksp::server::ServedFiles served(catalogue, files, line.values("--speeds"), ksp::tool::tell);
  for (const auto& vehicle : vehicles) {
    for (const std::string& warning : catalogue.add_vehicle(vehicle))
      ksp::tool::warn(fmt::format("--vehicle {}: {}", vehicle.name, warning));
  }
  settings.reloads = &served.reloads();
  ksp::server::Server server(catalogue, settings);
  announce(server);
  const std::jthread watcher([&](const std::stop_token& stop) { served.watch(stop); });
  server.run();
  return ksp::Status::ok;
}

}  // namespace

int main(int argc, char** argv) {
  return ksp::tool::run("ksp-serve", [&] { return serve(argc, argv); });
}
