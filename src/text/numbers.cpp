#include "text/numbers.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <cstdlib>

namespace ksp {
namespace {

constexpr std::size_t kIntegerChars = 20, kDegreesChars = 12;

char* put_degrees(char* at, std::int32_t angle) {
  constexpr std::uint32_t kUnit = 10'000'000;
  if (angle < 0) *at++ = '-';
  const auto size = static_cast<std::uint32_t>(std::abs(std::int64_t{angle}));
  char* const point = std::to_chars(at, at + 3, size / kUnit).ptr;
  if (size % kUnit == 0) return point;
  // A leading 1 keeps the fraction's zeros, and then makes way for the point.
  at = std::to_chars(point, point + 8, kUnit + size % kUnit).ptr;
  *point = '.';
  while (at[-1] == '0') --at;
  return at;
}

}  // namespace

char* put_decimal(char* at, std::uint64_t value, int decimals) {
  assert(decimals <= static_cast<int>(kIntegerChars));
  char* end = std::to_chars(at, at + kIntegerChars, value).ptr;
  if (decimals <= 0) return end;
  if (const std::ptrdiff_t zeros = decimals + 1 - (end - at); zeros > 0) {
    std::copy_backward(at, end, end + zeros);
    std::fill_n(at, zeros, '0');
    end += zeros;
  }
  // The point goes in, and each decimal pushes the next one on.
  char carried = '.';
  for (char* digit = end - decimals; digit < end; ++digit) std::swap(carried, *digit);
  *end = carried;
  while (*end == '0') --end;
  return *end == '.' ? end : end + 1;
}

void append_decimal(std::string& out, std::uint64_t value, int decimals) {
  char text[kDecimalChars];
  out.append(text, put_decimal(text, value, decimals) - text);
}

void append_rounded(std::string& out, double value, int decimals) {
  append_decimal(out, static_cast<std::uint64_t>(std::llround(value * std::pow(10, decimals))), decimals);
}

void append_share(std::string& out, double share) {
  char digits[24];
  out.append(digits, std::to_chars(digits, digits + sizeof digits, share, std::chars_format::general, 6).ptr -
                         digits);
}

void append_degrees(std::string& out, std::int32_t angle) {
  char digits[kDegreesChars];
  out.append(digits, put_degrees(digits, angle) - digits);
}

void append_integers(std::string& out, std::span<const std::int64_t> values) {
  // Room is made once, for the longest that the list could be.
  const std::size_t start = out.size();
  out.resize(start + values.size() * (kIntegerChars + 1));
  char* at = out.data() + start;
  for (const std::int64_t value : values) {
    *at++ = ',';
    at = std::to_chars(at, at + kIntegerChars, value).ptr;
  }
  out.resize(static_cast<std::size_t>(at - out.data()));
  close_list(out, start, "[]");
}

void append_json_line(std::string& out, std::span<const FixedPoint> points) {
  const std::size_t start = out.size();
  for (const FixedPoint point : points) append_json_point(out, point);
  close_list(out, start, "[]");
}

void append_wkt_line(std::string& out, std::span<const FixedPoint> points) {
  const std::size_t start = out.size();
  for (const FixedPoint point : points) append_wkt_point(out, point);
  close_list(out, start, "()");
}

void append_json_point(std::string& out, FixedPoint point) {
  char text[2 * kDegreesChars + 4] = ",[";
  char* at = put_degrees(text + 2, point.lon);
  *at++ = ',';
  at = put_degrees(at, point.lat);
  *at++ = ']';
  out.append(text, at - text);
}

void append_wkt_point(std::string& out, FixedPoint point) {
  append_degrees(out += ',', point.lon);
  append_degrees(out += ' ', point.lat);
}

void close_list(std::string& out, std::size_t start, const char (&brackets)[3]) {
  if (out.size() == start) out += ',';
  out[start] = brackets[0];
  out += brackets[1];
}

}  // namespace ksp
