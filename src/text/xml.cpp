#include "text/xml.hpp"

#include <expat.h>
#include <fmt/core.h>
#include <iconv.h>

#include <cstdint>
#include <new>

#include "text/strings.hpp"

namespace ksp {
namespace {

/// Teaches Expat a declared code page with one byte a character, such as windows-1252.
int describe_code_page(void* /*unused*/, const XML_Char* name, XML_Encoding* encoding) {
  auto* converter = iconv_open("UTF-32LE", name);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return XML_STATUS_ERROR;
  for (int value = 0; value < 256; ++value) {
    char byte = static_cast<char>(value);
    char *in = &byte, *out = reinterpret_cast<char*>(&encoding->map[value]);
    std::size_t in_left = 1, out_left = sizeof(int);
    iconv(converter, &in, &in_left, &out, &out_left);
    iconv(converter, nullptr, nullptr, &out, &out_left);
    if (out_left != 0) encoding->map[value] = -1;
  }
  iconv_close(converter);
  return XML_STATUS_OK;
}

}  // namespace

/// Carries exceptions round Expat's C frames.
template <class Step>
void XmlParser::guarded(void* parser, Step step) noexcept {
  auto& self = *static_cast<XmlParser*>(parser);
  if (self.thrown_) return;
  self.unparsed_bytes_ = 0;
  try {
    step(self);
  } catch (...) {
    self.thrown_ = std::current_exception();
    self.failed_line_ = XML_GetCurrentLineNumber(self.expat_.get());
    XML_StopParser(self.expat_.get(), XML_FALSE);
  }
}

XmlParser::XmlParser(XmlHandler& handler, const XmlFormat& format, const char* encoding)
    : handler_(handler), format_(format), expat_(XML_ParserCreate(encoding), XML_ParserFree) {
  if (!expat_) throw std::bad_alloc();
  XML_SetUserData(expat_.get(), this);
  XML_SetUnknownEncodingHandler(expat_.get(), describe_code_page, nullptr);
  XML_SetStartElementHandler(expat_.get(), [](void* parser, const char* name, const char** attributes) {
    guarded(parser, [&](XmlParser& self) { self.open(name, {attributes}); });
  });
  XML_SetEndElementHandler(expat_.get(), [](void* parser, const char* name) {
    guarded(parser, [&](XmlParser& self) { self.handler_.close(name, self.depth_--); });
  });
  XML_SetCharacterDataHandler(expat_.get(), [](void* parser, const char* text, int size) {
    guarded(parser, [&](XmlParser& self) { self.handler_.text({text, static_cast<std::size_t>(size)}); });
  });
  XML_SetEntityDeclHandler(expat_.get(), [](void* parser, auto...) {
    guarded(parser, [](XmlParser& self) {
      throw XmlError(fmt::format("{} does not declare entities", self.format_.name));
    });
  });
}

void XmlParser::open(std::string_view name, XmlAttributes attributes) {
  if (++depth_ > format_.depth_limit)
    throw XmlError(fmt::format("the XML is nested deeper than the limit of {} levels", format_.depth_limit));
  handler_.open(name, attributes, depth_);
}

void XmlParser::feed(std::string_view piece) {
  unparsed_bytes_ += piece.size();
  const int size = static_cast<int>(piece.size());
  const bool parsed = XML_Parse(expat_.get(), piece.data(), size, piece.empty() ? 1 : 0) == XML_STATUS_OK;
  if (parsed && unparsed_bytes_ <= format_.element_bytes_limit) return;
  if (thrown_) std::rethrow_exception(thrown_);

  failed_line_ = XML_GetCurrentLineNumber(expat_.get());
  if (parsed) {
    throw XmlError(
        fmt::format("an element is longer than the limit of {} bytes", format_.element_bytes_limit));
  }
  const auto code = XML_GetErrorCode(expat_.get());
  if (code == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
  if (piece.empty()) throw XmlError(fmt::format("the file is cut short: it ends before </{}>", format_.root));
  const bool bad_bytes = code == XML_ERROR_INVALID_TOKEN;
  throw XmlError(
      fmt::format("bad XML: {}{}", XML_ErrorString(code),
                  bad_bytes ? "; is the file saved in the encoding that it declares, usually UTF-8?" : ""));
}

bool XmlLines::parse_more() {
  constexpr std::size_t kSliceBytes = std::size_t{64} << 10U;
  while (unparsed_.empty()) {
    auto line = lines_.next();
    if (!line) break;
    // Pasted text often has blanks above the declaration, which XML forbids.
    if (bytes_read_ == 0) line = trimmed(*line);
    if (bytes_read_ == 0 && line->empty()) continue;
    line_.assign(*line).push_back('\n');
    unparsed_ = line_;
    bytes_read_ += line_.size();
  }
  const std::string_view slice = unparsed_.substr(0, kSliceBytes);
  unparsed_.remove_prefix(slice.size());
  try {
    parser_.feed(slice);
  } catch (const XmlError& error) {
    lines_.fail(error.what());
  }
  return !slice.empty();
}

}  // namespace ksp
