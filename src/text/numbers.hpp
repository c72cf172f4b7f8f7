#pragma once

#include <charconv>
#include <cstdint>
#include <span>
#include <string>

#include "base/geo.hpp"

/// Numbers as text, whatever the locale. None has trailing zeros after its point.
namespace ksp {

template <class Integer>
void append_integer(std::string& out, Integer value) {
  char digits[24];
  out.append(digits, std::to_chars(digits, digits + sizeof digits, value).ptr - digits);
}

/// The most that put_decimal() writes.
inline constexpr std::size_t kDecimalChars = 22;
/// Writes `value` over ten to the power `decimals`, which is at most 20. Returns the end.
char* put_decimal(char* at, std::uint64_t value, int decimals);
/// Exactly `value` over ten to the power `decimals`.
void append_decimal(std::string& out, std::uint64_t value, int decimals);
inline void append_metres(std::string& out, Centimetres length) { append_decimal(out, length.count(), 2); }
inline void append_seconds(std::string& out, Milliseconds time) { append_decimal(out, time.count(), 3); }
/// A value that is not negative, rounded to so many decimals.
void append_rounded(std::string& out, double value, int decimals);
/// A share from 0 to 1, to six significant digits.
void append_share(std::string& out, double share);
/// Ten-millionths of a degree, as degrees.
void append_degrees(std::string& out, std::int32_t angle);

/// As a JSON array.
void append_integers(std::string& out, std::span<const std::int64_t> values);
/// As a JSON array of longitude, latitude pairs.
void append_json_line(std::string& out, std::span<const FixedPoint> points);
/// As a line of well-known text, with its brackets.
void append_wkt_line(std::string& out, std::span<const FixedPoint> points);

/// One item of such a line, after a comma.
void append_json_point(std::string& out, FixedPoint point);
void append_wkt_point(std::string& out, FixedPoint point);
/// Puts brackets round the items from `start` on, each of which has a comma in front.
void close_list(std::string& out, std::size_t start, const char (&brackets)[3]);

}  // namespace ksp
