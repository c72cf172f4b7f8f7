#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "text/bytes.hpp"
#include "text/encoding.hpp"

namespace ksp {

namespace limits {
/// A line, or a table's row with the line breaks inside its quotes.
inline constexpr std::size_t kLineBytes = std::size_t{1} << 20U;
/// Titles and comments above a file's header.
inline constexpr std::size_t kPreambleLines = 1000;
}  // namespace limits

/// The lines of a file as UTF-8, however it was compressed or encoded and whatever ends its lines.
/// Memory is bounded by the longest line. Failures throw InputError.
class LineReader {
 public:
  explicit LineReader(std::unique_ptr<ByteSource> source, std::size_t max_line = limits::kLineBytes);

  /// The next line without its ending, as soon as that has arrived. The view lasts until the next call.
  std::optional<std::string_view> next();
  /// The number of the last line given, from 1.
  std::size_t line() const { return line_; }

  /// Remembers the lines given from now on, until rewind() or release().
  void hold();
  /// Gives the lines since hold() again.
  void rewind();
  void release() { holding_ = false; }
  /// Whether so much is held that a search through it should give up.
  bool held_enough() const { return replayed_ > limits::kPreambleLines || held_bytes_ > max_line_; }

  /// How much of the file has been given, from 0 to 1; nothing for a pipe.
  std::optional<double> share() const;
  /// For the user, if a code page had to be assumed.
  std::optional<std::string> encoding_warning() const;

  const std::string& name() const { return source_->name(); }
  /// "pairs.csv, line 7"
  std::string where(std::size_t line) const;
  /// Blames the last line given.
  [[noreturn]] void fail(std::string_view cause) const;
  [[noreturn]] void fail_file(std::string_view cause) const { source_->fail(cause); }

 private:
  std::optional<std::string_view> read_line();
  bool refill();
  std::string_view to_utf8(std::string_view line);

  std::unique_ptr<ByteSource> source_;
  std::size_t max_line_, line_ = 0;

  std::string buffer_;
  std::size_t begin_ = 0, end_ = 0, total_ = 0;
  bool after_return_ = false;

  std::string declared_code_page_;
  std::optional<CodePage> code_page_;
  std::size_t first_legacy_line_ = 0;
  bool looked_ahead_ = false;

  std::deque<std::string> held_;
  /// How many of `held_` have been given, and their size.
  std::size_t replayed_ = 0, held_bytes_ = 0;
  bool holding_ = false;
};

/// All the reader's lines, with "\n" between them.
std::string read_text(LineReader& lines, std::size_t max_bytes);

}  // namespace ksp
