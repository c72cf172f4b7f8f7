#include "text/lines.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.hpp"
#include "text/strings.hpp"

namespace ksp {

LineReader::LineReader(std::unique_ptr<ByteSource> source, std::size_t max_line)
    : source_(narrowed(unpacked(std::move(source)))),
      max_line_(max_line),
      declared_code_page_(declared_code_page(source_->peek(1))) {}

std::optional<std::string_view> LineReader::next() {
  if (replayed_ == held_.size()) {
    if (!holding_) {
      if (replayed_ > 0) held_.clear();
      replayed_ = 0;
      return read_line();
    }
    const auto line = read_line();
    if (!line) return line;
    held_.emplace_back(*line);
  } else {
    ++line_;
  }
  held_bytes_ += held_[replayed_].size();
  return held_[replayed_++];
}

void LineReader::hold() {
  held_.erase(held_.begin(), held_.begin() + static_cast<std::ptrdiff_t>(replayed_));
  replayed_ = held_bytes_ = 0;
  holding_ = true;
}

void LineReader::rewind() {
  line_ -= replayed_;
  replayed_ = 0;
  holding_ = false;
}

std::optional<std::string_view> LineReader::read_line() {
  if (after_return_ && (begin_ < end_ || refill()) && buffer_[begin_] == '\n') ++begin_;
  std::size_t length = 0;
  unsigned char bits = 0;
  bool ended = false;
  do {
    const char* const text = buffer_.data() + begin_;
    const std::size_t available = end_ - begin_;
    for (; length < available && text[length] != '\n' && text[length] != '\r'; ++length) bits |= text[length];
    if (length > max_line_) {
      ++line_;
      fail(fmt::format("the line is longer than the limit of {} MiB", max_line_ >> 20U));
    }
    ended = length < available;
  } while (!ended && refill());

  after_return_ = ended && buffer_[begin_ + length] == '\r';
  if (!ended && length == 0) return std::nullopt;
  std::string_view line(buffer_.data() + begin_, length);
  ++line_;
  if (bits >= 0x80) line = to_utf8(line);
  begin_ += length + (ended ? 1 : 0);
  return line;
}

bool LineReader::refill() {
  constexpr std::size_t kRoom = std::size_t{64} << 10U;
  if (begin_ > 0) {
    std::copy(buffer_.data() + begin_, buffer_.data() + end_, buffer_.data());
    end_ -= begin_;
    begin_ = 0;
  }
  if (buffer_.size() < end_ + kRoom) buffer_.resize(end_ + kRoom);
  const auto count = source_->read({buffer_.data() + end_, kRoom});
  end_ += count;
  total_ += count;
  return count > 0;
}

std::string_view LineReader::to_utf8(std::string_view line) {
  // Files that were joined have a byte-order mark in the middle too.
  consume(line, "\uFEFF");
  if (first_legacy_line_ == 0) {
    // A short line of Chinese or Korean can pass for UTF-8, so the first one is judged with those after it.
    const std::string_view buffered(buffer_.data() + begin_, end_ - begin_);
    const bool suspect = !looked_ahead_ && !is_utf8(buffered.substr(0, buffered.find_last_of("\r\n") + 1));
    looked_ahead_ = true;
    const bool legacy = !is_utf8(line);
    if (!code_page_ && (legacy || suspect)) code_page_.emplace(declared_code_page_);
    if (!legacy && !(code_page_ && code_page_->chosen())) return line;
    first_legacy_line_ = line_;
  }
  return code_page_->decode(line);
}

std::optional<double> LineReader::share() const {
  const auto whole = source_->share();
  if (!whole || total_ == 0) return whole;
  return *whole * (1 - static_cast<double>(end_ - begin_) / static_cast<double>(total_));
}

std::optional<std::string> LineReader::encoding_warning() const {
  if (first_legacy_line_ == 0 || code_page_->chosen()) return std::nullopt;
  return where(first_legacy_line_) +
         ": the text is not UTF-8, so it was read as Windows-1252; if ids look wrong, save the file as "
         "UTF-8, or name its encoding as in KSP_ENCODING=CP1251";
}

std::string LineReader::where(std::size_t line) const { return fmt::format("{}, line {}", name(), line); }

void LineReader::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", where(line_), cause));
}

std::string read_text(LineReader& lines, std::size_t max_bytes) {
  std::string text;
  while (const auto line = lines.next()) {
    if (lines.line() > 1) text += '\n';
    if (text.size() + line->size() > max_bytes) {
      lines.fail_file(fmt::format("the text is longer than the limit of {} MiB", max_bytes >> 20U));
    }
    text += *line;
  }
  return text;
}

}  // namespace ksp
