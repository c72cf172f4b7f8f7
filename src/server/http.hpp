#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#include "base/error.hpp"

/// Requests and responses, apart from the library that carries them.
namespace ksp::server {

/// HEAD counts as GET.
enum class Method : std::uint8_t { get, post, options, other };

struct Request {
  Method method = Method::get;
  /// The path and the query, still percent-encoded.
  std::string target;
  std::string content_type;
  std::string body;
};

inline constexpr std::string_view kJsonType = "application/json; charset=utf-8";
inline constexpr std::string_view kHtmlType = "text/html; charset=utf-8";

/// The views are of constants.
struct Response {
  int status = 200;
  std::string body;
  std::string_view content_type = kJsonType;
  /// The methods that the path takes, when the request's was not one of them or was OPTIONS.
  std::string_view allow;
  /// For the metrics: how the request ended, and the profile or vehicle that answered it, if any did.
  std::string_view outcome = codes(Status::ok).name;
  std::string profile;
};

/// Why a request gets no answer, in terms that can be worded for either kind of client.
class Refusal : public std::runtime_error {
 public:
  /// The code is one of OSRM's, and a constant.
  Refusal(int status, const char* code, const std::string& message)
      : std::runtime_error(message), status_(status), code_(code) {}

  int status() const { return status_; }
  const char* code() const { return code_; }

 private:
  int status_;
  const char* code_;
};

inline Refusal too_big(const std::string& message, int status = 400) { return {status, "TooBig", message}; }
inline Refusal busy(const std::string& message) { return {503, "TooBusy", message}; }
inline Refusal failure(const std::exception& error) {
  return {500, "InternalError", std::string("the server failed: ") + error.what()};
}

/// OSRM's error object when the target is shaped like one of OSRM's, and otherwise ours.
Response refuse(std::string_view target, const Refusal& refusal);

}  // namespace ksp::server
