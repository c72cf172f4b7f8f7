#include "server/server.hpp"

#include <arpa/inet.h>
#include <gmock/gmock.h>
#include <netinet/tcp.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <optional>
#include <random>
#include <thread>

#include "served.hpp"

namespace ksp::test {
namespace {

using testing::EndsWith;
using testing::HasSubstr;
using testing::StartsWith;

/// Sends requests on one connection to a port on loopback, and reads until the server closes it. The byte at
/// `pause_at` goes by itself, and the sending half is then closed after the last.
std::string converse(std::uint16_t port, std::string_view requests,
                     std::optional<std::size_t> pause_at = {}) {
  const int descriptor = ::socket(AF_INET, SOCK_STREAM, 0);
  const sockaddr_in address{
      .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
  const int at_once = 1;
  ::setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &at_once, sizeof at_once);
  std::string received;
  if (::connect(descriptor, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0) {
    const auto send = [&](std::size_t most_bytes) {
      const auto piece = requests.substr(0, most_bytes);
      ::send(descriptor, piece.data(), piece.size(), MSG_NOSIGNAL);
      requests.remove_prefix(piece.size());
    };
    if (pause_at) {
      for (const std::size_t bytes : {*pause_at, std::size_t{1}}) {
        send(bytes);
        std::this_thread::sleep_for(std::chrono::microseconds(500));
      }
    }
    send(requests.size());
    if (pause_at) ::shutdown(descriptor, SHUT_WR);
    std::array<char, 4096> buffer{};
    for (ssize_t size = 0; (size = ::read(descriptor, buffer.data(), buffer.size())) > 0;) {
      received.append(buffer.data(), size);
    }
  }
  ::close(descriptor);
  return received;
}

TEST(Server, ManyClientsAtOnceGetWhatOneAloneGets) {
  Served alone(sketch(R"(
    A---B---C
    |   |   |
    D---E---F)")
                   .roads({"AB", "DEF", "AD", "BE", "CF"})
                   .road("BC", {{"toll", "yes"}}));
  // Those that exclude a class also share a scenario, and change lanes to make it.
  const std::vector targets{alone.osrm_target("route", "AF", "steps=true&alternatives=2"),
                            alone.osrm_target("route", "AEC", "exclude=toll"),
                            alone.osrm_target("table", "ACEF", "exclude=toll,ferry"),
                            alone.osrm_target("nearest", "E", "number=3"),
                            std::string("/ksp/v1/routes?from_node=66&to_node=69&format=gpx&avoid_way=4"),
                            std::string("/ksp/v1/roads/car/0/0/0"),
                            std::string("/ksp/v1/info")};
  std::vector<std::string> expected;
  expected.reserve(targets.size());
  for (const auto& target : targets) expected.push_back(alone.respond({.target = target}).body);

  server::Catalogue catalogue;
  catalogue.add("town.ksp", alone.town.graph());
  server::Server server(catalogue, {.port = 0, .threads = 3, .access_log = "/dev/null"});
  std::jthread serving([&] { server.run(); });
  {
    std::array<std::jthread, 8> clients;
    for (std::size_t client = 0; client < clients.size(); ++client) {
      clients.at(client) = std::jthread([&, client] {
        for (std::size_t turn = client; turn < client + 30; ++turn) {
          const std::size_t first = turn % targets.size(), second = turn / 2 % targets.size();
          const std::string received =
              converse(server.port(),
                       fmt::format("GET {} HTTP/1.1\r\n\r\nGET {} HTTP/1.1\r\nConnection: close\r\n\r\n",
                                   targets[first], targets[second]));
          EXPECT_THAT(received, StartsWith("HTTP/1.1 200 OK"));
          EXPECT_THAT(received, HasSubstr(expected[first] + "HTTP/1.1 200 OK"));
          EXPECT_THAT(received, EndsWith(expected[second]));
        }
      });
    }
  }
  server.stop();
  serving.join();
  EXPECT_EQ(converse(server.port(), "GET /health HTTP/1.0\r\n\r\n"), "");
}

class Connections : public testing::Test {
 protected:
  ~Connections() override { server_.stop(); }

  std::string say(std::string_view requests, std::optional<std::size_t> pause_at = {}) {
    return converse(server_.port(), requests, pause_at);
  }

  static constexpr const char* kHealth = "GET /health HTTP/1.1\r\nConnection: close\r\n\r\n";
  static constexpr const char* kChunked =
      "POST /ksp/v1/routes HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n"
      "c;a=b\r\nfrom_node=65\r\nb\r\n&to_node=66\r\n0\r\n";

 private:
  Served served_{sketch("A---B").road("AB")};
  server::Server server_{served_.catalogue, {.port = 0, .cors_origins = {"*"}, .access_log = "/dev/null"}};
  std::jthread serving_{[this] { server_.run(); }};
};

TEST_F(Connections, AHugeFieldAfterTheBodyIsRefused) {
  const std::string huge(66'000, 'x');
  EXPECT_THAT(say(fmt::format("{}A: b\r\n\r\n", kChunked), 0), StartsWith("HTTP/1.1 200"));
  EXPECT_THAT(say(fmt::format("{}A: {}\r\n\r\n", kChunked, huge)), StartsWith("HTTP/1.1 431"));
  EXPECT_THAT(say(fmt::format("{}{}: b\r\n\r\n", kChunked, huge)), StartsWith("HTTP/1.1 431"));
  EXPECT_THAT(say(kHealth), StartsWith("HTTP/1.1 200"));
}

TEST_F(Connections, ARequestMayArriveInAnyPieces) {
  const std::string empty =
      "POST /ksp/v1/routes?from_node=65&to_node=66 HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n";
  for (const std::string& request : {empty, fmt::format("{}A: b\r\n\r\n", kChunked)}) {
    for (std::size_t at = 0; at < request.size(); ++at)
      EXPECT_THAT(say(request, at), StartsWith("HTTP/1.1 200")) << at;
  }
}

TEST_F(Connections, BlankLinesBeforeARequestArePassedOver) {
  EXPECT_THAT(say(fmt::format("\r\n\n{}", kHealth), 1), StartsWith("HTTP/1.1 200"));
  EXPECT_THAT(say(fmt::format("{}\r\n\r\n{}", kChunked, kHealth)), EndsWith("{\"status\":\"ok\"}\n"));
  EXPECT_EQ(say("\r\n", 0), "");
}

std::string damaged(std::string text, std::mt19937& random) {
  constexpr std::array kPieces{"\r\n",
                               "\r\n\r\n",
                               "\n",
                               "\r",
                               " ",
                               "\r\n ",
                               ":",
                               ";",
                               "\"",
                               "%",
                               "0\r\n",
                               "-1",
                               "\xff",
                               "ffffffffffffffff",
                               "Content-Length: 3\r\n",
                               "Expect: 100-continue\r\n",
                               "Transfer-Encoding: chunked\r\n",
                               "Connection: upgrade\r\n"};
  constexpr std::array<std::size_t, 5> kLengths{5'000, 63'900, 65'534, 70'000, 130'000};
  for (auto edits = 1 + random() % 3; edits > 0 && !text.empty(); --edits) {
    const std::size_t at = random() % text.size();
    const auto kind = random() % 8;
    if (kind < 3) text.insert(at, kPieces.at(random() % kPieces.size()));
    if (kind == 3) text.erase(at, 1 + random() % 6);
    if (kind == 4) text[at] = static_cast<char>(random());
    if (kind == 5) text.resize(at);
    if (kind > 5) text.insert(at, kLengths.at(random() % kLengths.size()), text[at]);
  }
  return text;
}

TEST_F(Connections, NothingThatTheySendEndsTheServer) {
  const std::array<std::string, 5> requests{
      fmt::format("{}Trailer: value\r\nOrigin: there\r\n\r\n", kChunked),
      "GET /route/v1/car/10,0.01;10.001,0.01?steps=true HTTP/1.1\r\nOrigin: here\r\n\r\n",
      "POST /nearest/v1/car HTTP/1.1\r\nContent-Length: 27\r\n\r\n{\"coordinates\":[[10,0.01]]}",
      "OPTIONS /ksp/v1/routes HTTP/1.0\r\nConnection: keep-alive\r\n\r\n",
      "HEAD /ksp/v1/info HTTP/1.1\r\n\r\n"};
  std::mt19937 random(1);
  for (int round = 0; round < 1'500; ++round) {
    const std::string& first = requests.at(random() % requests.size());
    const std::string text = damaged(first + requests.front(), random);
    const std::string received = say(text, random() % (text.size() + 1));
    ASSERT_TRUE(received.empty() || received.starts_with("HTTP/1.")) << round;
    ASSERT_THAT(received, testing::Not(HasSubstr("the server failed"))) << round;
  }
  EXPECT_THAT(say(kHealth), StartsWith("HTTP/1.1 200"));
}

}  // namespace
}  // namespace ksp::test
