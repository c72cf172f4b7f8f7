#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "text/bytes.hpp"

namespace ksp {

/// The bytes in the UTF-8 character at the front of `text`; 0 if there is none.
std::size_t utf8_length(std::string_view text);
bool is_utf8(std::string_view text);

/// Turns UTF-16 and UTF-32 into UTF-8, passes on other text as it is, and refuses what is not text.
std::unique_ptr<ByteSource> narrowed(std::unique_ptr<ByteSource> source);

/// The code page that the XML declaration at the start of a text names, if iconv knows it; else empty.
std::string declared_code_page(std::string_view start);

class Converter;

/// Decodes text that is not UTF-8. Few files say which code page they have, so this takes the one that the
/// environment variable KSP_ENCODING names, or else the `declared` one, or else Windows-1252.
class CodePage {
 public:
  /// Throws UsageError when iconv does not know the name.
  explicit CodePage(const std::string& declared);
  ~CodePage();

  /// Whether the user or the file named it.
  bool chosen() const { return chosen_; }
  /// The result lasts until the next call. Windows-1252 is applied only to bytes that are not part of a
  /// UTF-8 character, as files edited in two programs hold both.
  std::string_view decode(std::string_view text);

 private:
  void append(std::string_view text);

  std::unique_ptr<Converter> converter_;
  std::string decoded_;
  bool chosen_ = false;
};

}  // namespace ksp
