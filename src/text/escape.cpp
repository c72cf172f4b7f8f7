#include "text/escape.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/locale/utf.hpp>
#include <cstdint>

namespace ksp {
namespace {

constexpr std::string_view kReplacementCharacter = "\uFFFD";

/// Calls `visit(code point, its bytes)` for each character, and with U+FFFD for each stray byte.
template <class Visit>
void for_each_character(std::string_view text, Visit visit) {
  namespace utf = boost::locale::utf;
  while (!text.empty()) {
    auto next = text.begin();
    const utf::code_point code = utf::utf_traits<char>::decode(next, text.end());
    const bool valid = code != utf::illegal && code != utf::incomplete;
    const auto size = valid ? static_cast<std::size_t>(next - text.begin()) : 1;
    visit(valid ? code : 0xFFFD, valid ? text.substr(0, size) : kReplacementCharacter);
    text.remove_prefix(size);
  }
}

bool starts_like_formula(std::string_view text) {
  if (text.starts_with('\t') || text.starts_with('\r')) return true;
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  if (text.starts_with('-')) {
    return text.find_first_not_of("0123456789.", 1) != std::string_view::npos || text.size() == 1;
  }
  return text.starts_with('=') || text.starts_with('+') || text.starts_with('@');
}

bool disturbs_terminal(std::uint32_t code) {
  const bool control = code < 0x20 || (code >= 0x7F && code <= 0x9F);
  const bool separator_or_direction =
      (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return control || separator_or_direction;
}

}  // namespace

void append_json_string(std::string& out, std::string_view text) {
  const auto needs_a_look = [](unsigned char byte) {
    return byte < 0x20 || byte >= 0x80 || byte == '<' || byte == '"' || byte == '\\';
  };
  const auto plain = static_cast<std::size_t>(std::ranges::find_if(text, needs_a_look) - text.begin());
  out += '"';
  out += text.substr(0, plain);
  for_each_character(text.substr(plain), [&](std::uint32_t code, std::string_view bytes) {
    if (code < 0x20 || code == '<' || code == 0x2028 || code == 0x2029) {
      out += fmt::format("\\u{:04x}", code);
      return;
    }
    if (code == '"' || code == '\\') out += '\\';
    out += bytes;
  });
  out += '"';
}

void append_xml_text(std::string& out, std::string_view text) {
  for_each_character(text, [&](std::uint32_t code, std::string_view bytes) {
    switch (code) {
      case '&':
        out += "&amp;";
        break;
      case '<':
        out += "&lt;";
        break;
      case '>':
        out += "&gt;";
        break;
      case '"':
        out += "&quot;";
        break;
      case '\'':
      case '\t':
      case '\n':
      case '\r':
        out += fmt::format("&#{};", code);
        break;
      default:
        out += code < 0x20 || code == 0xFFFE || code == 0xFFFF ? kReplacementCharacter : bytes;
    }
  });
}

void append_csv_text(std::string& out, std::string_view text) {
  // Semicolons and tabs are quoted too, since many spreadsheets split at them.
  const bool quoted = text.find_first_of(",;\t\"\r\n") != std::string_view::npos;
  if (quoted) out += '"';
  if (starts_like_formula(text)) out += '\'';
  for_each_character(text, [&](std::uint32_t code, std::string_view bytes) {
    if (code == '"') out += '"';
    out += code == 0 ? kReplacementCharacter : bytes;
  });
  if (quoted) out += '"';
}

std::string printable(std::string_view text) {
  std::string out;
  for_each_character(text, [&](std::uint32_t code, std::string_view bytes) {
    out += disturbs_terminal(code) ? " " : bytes;
  });
  return out;
}

}  // namespace ksp
