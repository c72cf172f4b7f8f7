// The only file that includes Boost.Beast and Boost.Asio, which are slow to compile.

// Beast asserts what a client decides, such as that the end of a chunked body does not come a byte at a time.
#define BOOST_DISABLE_ASSERTS

#include "server/server.hpp"

#include <fmt/core.h>
#include <poll.h>

#include <algorithm>
#include <utility>
// Boost 1.74's Asio needs <utility> before it.
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>
#include <unordered_map>

#include "server/access_log.hpp"
#include "server/endpoints.hpp"
#include "server/lanes.hpp"

namespace ksp::server {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;
using boost::system::error_code;
using Tcp = asio::ip::tcp;
using Socket = asio::basic_stream_socket<Tcp, asio::io_context::executor_type>;

/// How often the connections' deadlines are looked at, which costs less than a timer for each read.
constexpr std::chrono::milliseconds kSweepInterval{100};
/// Closing a socket with unread input resets it, and the client may lose the answer; so read on for a while.
constexpr std::chrono::seconds kLinger{1};
/// Connections past the limit that are kept for long enough to be told so.
constexpr std::size_t kConnectionsBeingRefused = 64;
/// An answer up to this size is sent however much is waiting for other clients.
constexpr std::size_t kSmallAnswerBytes = 256'000;
constexpr std::size_t kReadBytes = 4096;
/// A client gets Limits::client_time for each so many bytes of an answer.
constexpr std::size_t kBytesForEachClientTime = 1'000'000;

std::string_view view_of(boost::beast::string_view text) { return {text.data(), text.size()}; }
boost::beast::string_view beast_view(std::string_view text) { return {text.data(), text.size()}; }

Method method_of(http::verb verb) {
  if (verb == http::verb::get || verb == http::verb::head) return Method::get;
  if (verb == http::verb::post) return Method::post;
  return verb == http::verb::options ? Method::options : Method::other;
}

Refusal headers_too_long() {
  const auto limit = limits::kHttpHeaderBytes;
  return too_big(fmt::format("the address and headers are longer than the limit of {} bytes", limit), 431);
}

}  // namespace

/// Accepts connections and holds what they share. All but the lanes belongs to the thread in run().
class Server::Listener {
 public:
  Listener(const Catalogue& served, Settings given);
  void run();
  void stop();
  std::optional<Response> answer_at_once(const Request& request) const;

  const Catalogue& catalogue;
  const Settings settings;
  asio::io_context io{1};
  Tcp::endpoint address;
  std::optional<AccessLog> log;
  Metrics metrics;
  std::unordered_map<Connection*, std::shared_ptr<Connection>> connections;
  /// Connections that have not had their last answer.
  std::size_t admitted = 0;
  std::size_t unsent_bytes = 0;
  bool stopping = false;
  Lanes lanes;

 private:
  void accept();
  void admit(Socket socket);
  void sweep();
  void recover(const Refusal& cause);

  Tcp::acceptor acceptor_{io};
  asio::signal_set signals_{io};
  asio::steady_timer sweeper_{io};
  bool accepting_ = false;
};

/// Reads a request, has it answered, writes the answer, and begins again.
class Server::Connection : public std::enable_shared_from_this<Connection> {
 public:
  Connection(Listener& listener, Socket socket)
      : listener_(listener), limits_(listener.settings.limits), socket_(std::move(socket)) {
    error_code ignored;
    socket_.set_option(Tcp::no_delay(true), ignored);
    client_ = socket_.remote_endpoint(ignored).address().to_string();
  }

  void start() {
    if (listener_.admitted >= limits_.connections) {
      reset();
      fail(busy(fmt::format("too many connections; the limit is {}", limits_.connections)));
      return;
    }
    admitted_ = true;
    ++listener_.admitted;
    await_request();
  }

  /// Wakes the read or write under way, with an error, when the client has had its time.
  void sweep(Clock::time_point now) {
    error_code ignored;
    const bool unwanted = listener_.stopping && idle_ && socket_.available(ignored) == 0;
    if (now < deadline_ && !unwanted) return;
    expired_ = true;
    socket_.cancel(ignored);
  }

  /// Whether nothing will ever wake it: no read or write holds it, and no worker has its request.
  bool is_stranded() const { return weak_from_this().use_count() == 1 && deadline_ != kWithWorker; }

  /// Ends a stranded connection, with an answer unless it had begun one.
  void give_up(const Refusal& cause) {
    if (answering_ || !parser_) return close();
    fail(cause);
  }

 private:
  static constexpr Clock::time_point kWithWorker = Clock::time_point::max();

  using Step = void (Connection::*)(error_code, std::size_t);

  /// One type for every completion, so that Beast's operations are compiled once.
  struct Then {
    std::shared_ptr<Connection> self;
    Step step;
    void operator()(error_code error, std::size_t bytes) const {
      ((*self).*step)(self->expired_ ? asio::error::timed_out : error, bytes);
    }
  };
  Then then(Step step) { return {shared_from_this(), step}; }

  void allow(Clock::duration time) {
    deadline_ = Clock::now() + time;
    expired_ = false;
  }

  void reset() {
    parser_.emplace();
    parser_->header_limit(limits::kHttpHeaderBytes);
    parser_->body_limit(limits_.body_bytes);
    request_ = {};
    answering_ = false;
    began_ = Clock::now();
  }

  void await_request() {
    allow(limits_.client_time);
    on_first_bytes({}, 0);
  }

  /// Some clients send one after a body. HTTP asks that they be passed over (RFC 9112, 2.2).
  void drop_blank_lines() {
    const std::string_view text = unread_input();
    input_.consume(std::min(text.find_first_not_of("\r\n"), text.size()));
  }

  void on_first_bytes(error_code error, std::size_t bytes) {
    idle_ = false;
    if (error) return close();
    input_.commit(bytes);
    drop_blank_lines();
    if (input_.size() == 0) {
      idle_ = true;
      return socket_.async_read_some(input_.prepare(kReadBytes), then(&Connection::on_first_bytes));
    }
    reset();
    allow(limits_.client_time);
    http::async_read_header(socket_, input_, *parser_, then(&Connection::on_header));
  }

  void on_header(error_code error, std::size_t /*bytes*/) {
    const auto& message = parser_->get();
    request_.target = view_of(message.target());
    // Boost 1.74 can overlook the limit when the body comes in one read with the header.
    if (!error && parser_->content_length().value_or(0) > limits_.body_bytes) error = http::error::body_limit;
    if (error || parser_->is_done()) return on_request(error, 0);
    if (!boost::beast::iequals(message[http::field::expect], "100-continue")) return read_body({}, 0);
    static constexpr std::string_view kContinue = "HTTP/1.1 100 Continue\r\n\r\n";
    asio::async_write(socket_, asio::buffer(kContinue.data(), kContinue.size()),
                      then(&Connection::read_body));
  }

  void read_body(error_code error, std::size_t /*bytes*/) {
    if (error) return close();
    http::async_read(socket_, input_, *parser_, then(&Connection::on_request));
  }

  void on_request(error_code error, std::size_t /*bytes*/) {
    if (error) return on_unreadable(error);
    auto& message = parser_->get();
    request_.method = method_of(message.method());
    request_.content_type = view_of(message[http::field::content_type]);
    request_.body = std::move(message.body());
    keep_alive_ = message.keep_alive();
    began_ = Clock::now();
    if (auto response = listener_.answer_at_once(request_)) return send(std::move(*response));

    // Until the answer is posted back, this thread leaves the connection alone and the listener keeps it.
    listener_.lanes.submit({
        .attempt =
            [this](TimeAllowance& allowance) {
              const Catalogue as_it_is_now = listener_.catalogue;
              return answer(request_, {as_it_is_now, limits_, allowance});
            },
        .abandoned =
            [descriptor = socket_.native_handle()] {
              pollfd peer{descriptor, POLLRDHUP, 0};
              return ::poll(&peer, 1, 0) > 0;
            },
        .answered = [this](Response response) { post(std::move(response)); },
        .refused = [this](const Refusal& refusal) { post(refuse(request_.target, refusal)); },
    });
    deadline_ = kWithWorker;
  }

  void on_unreadable(error_code error) {
    if (error == asio::error::timed_out) {
      const double limit = std::chrono::duration<double>(limits_.client_time).count();
      fail({408, "InvalidUrl", fmt::format("the request did not arrive within the limit of {} s", limit)});
    } else if (error == http::error::body_limit) {
      fail(too_big(fmt::format("the body is larger than the limit of {} bytes", limits_.body_bytes), 413));
    } else if (error == http::error::header_limit || error == http::error::buffer_overflow) {
      if (request_.target.empty()) request_.target = unparsed_target();
      fail(headers_too_long());
    } else if (error.category() == make_error_code(http::error::bad_method).category()) {
      fail({400, "InvalidUrl", "this is not valid HTTP: " + error.message()});
    } else {
      close();
    }
  }

  std::string_view unread_input() const {
    return {static_cast<const char*>(input_.data().data()), input_.size()};
  }

  /// The start of the target in a request line that was too long to parse.
  std::string_view unparsed_target() const {
    const std::string_view line = unread_input();
    return line.substr(line.find(' ') + 1, 100);
  }

  void fail(const Refusal& refusal) {
    answering_ = true;
    keep_alive_ = false;
    send(refuse(request_.target, refusal));
  }

  /// For workers.
  void post(Response response) {
    asio::post(listener_.io, [this, made = std::move(response)]() mutable { send(std::move(made)); });
  }

  void send(Response response) {
    answering_ = true;
    allow(limits_.client_time);
    if (response.body.size() > kSmallAnswerBytes &&
        listener_.unsent_bytes > limits::kUnsentAnswers * limits_.response_bytes) {
      response =
          refuse(request_.target, busy("too many large answers are waiting to be read; try again shortly"));
    }
    keep_alive_ = keep_alive_ && !listener_.stopping;
    set_headers(response);
    if (parser_->get().method() != http::verb::head) reply_.body() = std::move(response.body);
    const std::size_t bytes = reply_.body().size();
    const auto took = std::chrono::duration_cast<std::chrono::microseconds>(Clock::now() - began_);
    listener_.metrics.record(endpoint_name(request_.target), response, took);
    if (listener_.log) {
      listener_.log->record(
          {client_, view_of(parser_->get().method_string()), request_.target, response.status, bytes, took});
    }
    unsent_bytes_ = bytes;
    listener_.unsent_bytes += bytes;
    allow(limits_.client_time * (1 + bytes / kBytesForEachClientTime));
    http::async_write(socket_, reply_, then(&Connection::on_sent));
  }

  void set_headers(const Response& response) {
    const auto& asked = parser_->get();
    reply_.version(asked.version() == 10 ? 10 : 11);
    reply_.result(static_cast<unsigned>(response.status));
    reply_.keep_alive(keep_alive_);
    if (reply_.result() != http::status::no_content) {
      reply_.set(http::field::content_type, beast_view(response.content_type));
      reply_.content_length(response.body.size());
      reply_.set("X-Content-Type-Options", "nosniff");
    }
    if (reply_.result() == http::status::service_unavailable) reply_.set(http::field::retry_after, "1");
    if (!response.allow.empty()) reply_.set(http::field::allow, beast_view(response.allow));

    const auto& origins = listener_.settings.cors_origins;
    if (origins.empty()) return;
    auto origin = std::ranges::find(origins, "*");
    if (origin == origins.end()) {
      reply_.set(http::field::vary, "Origin");
      origin = std::ranges::find(origins, view_of(asked[http::field::origin]));
      if (origin == origins.end()) return;
    }
    reply_.set(http::field::access_control_allow_origin, *origin);
    if (request_.method != Method::options) return;
    reply_.set(http::field::access_control_allow_methods, beast_view(response.allow));
    reply_.set(http::field::access_control_allow_headers, "Content-Type, X-Requested-With");
    reply_.set(http::field::access_control_max_age, "86400");
  }

  void on_sent(error_code error, std::size_t /*bytes*/) {
    listener_.unsent_bytes -= std::exchange(unsent_bytes_, 0);
    // Assigning an empty string would keep the memory.
    std::string().swap(reply_.body());
    std::string().swap(request_.body);
    reply_.clear();
    if (error) return close();
    if (keep_alive_) return await_request();
    leave();
    socket_.shutdown(Socket::shutdown_send, error);
    allow(kLinger);
    input_.clear();
    linger(error, 0);
  }

  void linger(error_code error, std::size_t /*bytes*/) {
    if (error) return close();
    socket_.async_read_some(input_.prepare(4 * kReadBytes), then(&Connection::linger));
  }

  void leave() {
    if (std::exchange(admitted_, false)) --listener_.admitted;
  }

  void close() {
    leave();
    listener_.unsent_bytes -= unsent_bytes_;
    listener_.connections.erase(this);
  }

  Listener& listener_;
  const Limits& limits_;
  Socket socket_;
  std::string client_;
  boost::beast::flat_buffer input_{2 * limits::kHttpHeaderBytes};
  std::optional<http::request_parser<http::string_body>> parser_;
  Request request_;
  http::response<http::string_body> reply_;
  Clock::time_point began_, deadline_;
  std::size_t unsent_bytes_ = 0;
  bool admitted_ = false, idle_ = false, answering_ = false, expired_ = false, keep_alive_ = false;
};

Server::Listener::Listener(const Catalogue& served, Settings given)
    : catalogue(served),
      settings(std::move(given)),
      lanes(plan_lanes(settings.threads, settings.limits), settings.limits.time) {
  try {
    const auto found = Tcp::resolver(io).resolve(settings.host, std::to_string(settings.port),
                                                 Tcp::resolver::numeric_service);
    acceptor_ = Tcp::acceptor(io, found.begin()->endpoint());
    address = acceptor_.local_endpoint();
  } catch (const boost::system::system_error& error) {
    throw InputError(fmt::format("cannot listen on {}, port {}: {}", settings.host, settings.port,
                                 error.code().message()));
  }
  if (settings.access_log) log.emplace(*settings.access_log);
  if (settings.stop_on_signals) {
    signals_.add(SIGINT);
    signals_.add(SIGTERM);
    signals_.async_wait([this](error_code error, int /*signal*/) {
      if (!error) stop();
    });
  }
  sweep();
}

std::optional<Response> Server::Listener::answer_at_once(const Request& request) const {
  const Catalogue as_it_is_now = catalogue;
  const auto report = [&] {
    return metrics.text(as_it_is_now, {lanes.loads(), admitted, unsent_bytes, settings.reloads});
  };
  return server::answer_at_once(request, {as_it_is_now, settings.limits, report});
}

void Server::Listener::stop() {
  if (std::exchange(stopping, true)) return;
  // Clients that are connected but not yet accepted may have sent their requests already.
  error_code error;
  acceptor_.non_blocking(true, error);
  for (std::size_t i = 0; !error && i < settings.limits.connections; ++i) {
    Socket socket(io);
    acceptor_.accept(socket, error);
    if (!error) admit(std::move(socket));
  }
  acceptor_.close(error);
  signals_.cancel(error);
  signals_.clear(error);
}

void Server::Listener::accept() {
  accepting_ = true;
  acceptor_.async_accept(io, [this](error_code error, Socket socket) {
    // After an error, such as having no descriptor left, the next sweep tries again.
    accepting_ = false;
    if (error) return;
    admit(std::move(socket));
    if (!stopping) accept();
  });
}

void Server::Listener::admit(Socket socket) {
  if (admitted >= settings.limits.connections && connections.size() >= admitted + kConnectionsBeingRefused)
    return;
  const auto connection = std::make_shared<Connection>(*this, std::move(socket));
  connections.emplace(connection.get(), connection);
  connection->start();
}

// The timer is also what keeps run() going while workers hold the only requests.
void Server::Listener::sweep() {
  const auto now = Clock::now();
  for (const auto& [connection, owner] : connections) connection->sweep(now);
  if (stopping && connections.empty()) return;
  if (!stopping && !accepting_) accept();
  sweeper_.expires_after(kSweepInterval);
  sweeper_.async_wait([this](error_code error) {
    if (!error) sweep();
  });
}

void Server::Listener::run() {
  std::optional<Refusal> fault;
  for (;;) {
    try {
      if (fault) recover(*fault);
      io.run();
      return;
    } catch (const std::length_error&) {
      fault = headers_too_long();  // Beast's limit on headers leaves out those after a chunked body
    } catch (const std::exception& error) {
      fault = failure(error);
    }
  }
}

// An exception has ended one step of one connection, or of the sweep. All the others go on.
void Server::Listener::recover(const Refusal& cause) {
  std::vector<Connection*> stranded;
  for (const auto& [connection, owner] : connections) {
    if (connection->is_stranded()) stranded.push_back(connection);
  }
  for (Connection* connection : stranded) connection->give_up(cause);
  sweep();
}

Server::Server(const Catalogue& catalogue, Settings settings)
    : listener_(std::make_unique<Listener>(catalogue, std::move(settings))) {}

Server::~Server() = default;

std::uint16_t Server::port() const { return listener_->address.port(); }

std::string Server::url() const {
  const auto host = listener_->address.address();
  return host.is_v6() ? fmt::format("http://[{}]:{}", host.to_string(), port())
                      : fmt::format("http://{}:{}", host.to_string(), port());
}

void Server::run() { listener_->run(); }

void Server::stop() {
  asio::post(listener_->io, [this] { listener_->stop(); });
}

}  // namespace ksp::server
