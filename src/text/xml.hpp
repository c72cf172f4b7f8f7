#pragma once

#include <cstddef>
#include <exception>
#include <limits>
#include <memory>
#include <string>
#include <string_view>

#include "base/error.hpp"
#include "text/lines.hpp"

struct XML_ParserStruct;

/// The one reader of XML, over Expat.
namespace ksp {

/// An element's attributes. An absent one reads as empty.
struct XmlAttributes {
  /// Names and values in turn, and then null.
  const char** list;

  std::string_view operator[](std::string_view name) const {
    for (const auto* const* pair = list; *pair != nullptr; pair += 2) {
      if (pair[0][0] == name[0] && name == pair[0]) return pair[1];
    }
    return {};
  }
};

/// Takes a document's parts in order, and may throw. The outermost element has the depth 1.
class XmlHandler {
 public:
  virtual ~XmlHandler() = default;
  virtual void open(std::string_view name, XmlAttributes attributes, std::size_t depth) = 0;
  /// An element's text may come in several pieces.
  virtual void text(std::string_view piece) = 0;
  virtual void close(std::string_view name, std::size_t depth) = 0;
};

struct XmlFormat {
  /// For messages: "GPX", and its outermost element, "gpx".
  std::string_view name, root;
  std::size_t depth_limit = 64;
  /// For one start tag with its attributes, or one comment.
  std::size_t element_bytes_limit = std::numeric_limits<std::size_t>::max();
};

/// A fault in the XML itself. Its message names no place.
struct XmlError : InputError {
  using InputError::InputError;
};

/// Parses bytes as they come. Documents that declare entities are refused.
class XmlParser {
 public:
  /// Without an `encoding`, the document's declaration gives it. The handler must outlive the parser.
  XmlParser(XmlHandler& handler, const XmlFormat& format, const char* encoding);
  XmlParser(const XmlParser&) = delete;
  XmlParser& operator=(const XmlParser&) = delete;

  /// An empty piece ends the document. Throws XmlError, or what the handler throws.
  void feed(std::string_view piece);
  /// Where feed() failed, from 1.
  std::size_t failed_line() const { return failed_line_; }

 private:
  template <class Step>
  static void guarded(void* parser, Step step) noexcept;
  void open(std::string_view name, XmlAttributes attributes);

  XmlHandler& handler_;
  XmlFormat format_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_ParserStruct*)> expat_;
  std::exception_ptr thrown_;
  std::size_t depth_ = 0, unparsed_bytes_ = 0, failed_line_ = 0;
};

/// Parses a file's lines, so that the reader's line is the handler's. Both must outlive it.
class XmlLines {
 public:
  XmlLines(LineReader& lines, XmlHandler& handler, const XmlFormat& format)
      : lines_(lines), parser_(handler, format, "UTF-8") {}

  /// Parses a line, or a slice of a long one; false once the document has ended. Throws InputError.
  bool parse_more();
  std::size_t bytes_read() const { return bytes_read_; }

 private:
  LineReader& lines_;
  XmlParser parser_;
  std::string line_;
  std::string_view unparsed_;
  std::size_t bytes_read_ = 0;
};

}  // namespace ksp
