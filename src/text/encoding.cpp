#include "text/encoding.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <iterator>

#include "base/error.hpp"
#include "text/strings.hpp"

namespace ksp {

/// From one encoding to UTF-8.
class Converter {
 public:
  explicit Converter(const char* from) : handle_(iconv_open("UTF-8", from)) {
    if (reinterpret_cast<std::intptr_t>(handle_) == -1) {
      throw UsageError(fmt::format("the encoding {} is unknown; iconv -l lists the names", excerpt(from)));
    }
  }
  ~Converter() { iconv_close(handle_); }
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;

  /// Converts what it can, and shortens both by what it used. Returns iconv's errno, or 0.
  int convert(std::string_view& in, std::span<char>& out) {
    char* from = const_cast<char*>(in.data());
    char* to = out.data();
    std::size_t from_left = in.size(), to_left = out.size();
    const bool stopped = iconv(handle_, &from, &from_left, &to, &to_left) == static_cast<std::size_t>(-1);
    in.remove_prefix(in.size() - from_left);
    out = out.last(to_left);
    return stopped ? errno : 0;
  }

 private:
  iconv_t handle_;
};

namespace {

using Utf8Traits = boost::locale::utf::utf_traits<char>;

class NarrowedBytes : public ByteFilter {
 public:
  NarrowedBytes(std::unique_ptr<ByteSource> source, const char* encoding)
      : ByteFilter(std::move(source)), encoding_(encoding), converter_(encoding) {}

 private:
  std::size_t produce(std::span<char> into) override {
    for (std::size_t wanted = 1;;) {
      auto wide = input().peek(wanted);
      const auto had = wide.size();
      if (had == 0) return 0;
      auto room = into;
      const int fault = converter_.convert(wide, room);
      input().skip(had - wide.size());
      if (room.size() < into.size()) return into.size() - room.size();
      if (fault != EINVAL) fail(fmt::format("the {} text is damaged", encoding_));
      if (had < wanted) fail(fmt::format("the {} text is cut short", encoding_));
      wanted = had + 1;
    }
  }

  const char* encoding_;
  Converter converter_;
};

const char* wide_encoding(std::string_view start) {
  using std::string_view_literals::operator""sv;
  if (start.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (start.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (start.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (start.starts_with("\xFE\xFF")) return "UTF-16BE";
  // Without a mark, UTF-16 shows in the zero half of every digit, delimiter and line end.
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < start.size(); ++at) zeros[at % 2] += start[at] == '\0' ? 1 : 0;
  if (8 * (zeros[0] + zeros[1]) < start.size()) return nullptr;
  if (zeros[1] > 8 * zeros[0]) return "UTF-16LE";
  return zeros[0] > 8 * zeros[1] ? "UTF-16BE" : nullptr;
}

}  // namespace

std::size_t utf8_length(std::string_view text) {
  auto end = text.begin();
  const auto code = Utf8Traits::decode(end, text.end());
  return boost::locale::utf::is_valid_codepoint(code) ? end - text.begin() : 0;
}

bool is_utf8(std::string_view text) {
  while (const auto length = utf8_length(text)) text.remove_prefix(length);
  return text.empty();
}

std::unique_ptr<ByteSource> narrowed(std::unique_ptr<ByteSource> source) {
  constexpr std::size_t kSample = 4096;
  if (const char* encoding = wide_encoding(source->peek(4).substr(0, kSample))) {
    source = std::make_unique<NarrowedBytes>(std::move(source), encoding);
  }
  const auto start = source->peek(1).substr(0, kSample);
  const std::size_t controls = std::ranges::count_if(
      start, [](unsigned char c) { return c < '\t' || (c > '\r' && c < ' ' && c != '\x1B'); });
  if (controls > 2 + start.size() / 20) source->fail("this is not a text file");
  return source;
}

std::string declared_code_page(std::string_view start) {
  start = trimmed(start);
  if (!start.starts_with("<?xml")) return {};
  const std::string_view declaration = start.substr(0, start.find('>'));
  const auto quote = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (quote == std::string_view::npos) return {};
  const std::string_view value = declaration.substr(quote + 1);
  std::string name = lower_case(value.substr(0, value.find(declaration[quote])));
  // Bytes that are not UTF-8 belie these.
  if (name.starts_with("utf") || name.starts_with("ucs") || name.ends_with("ascii")) return {};
  auto* const trial = iconv_open("UTF-8", name.c_str());
  if (reinterpret_cast<std::intptr_t>(trial) == -1) return {};
  iconv_close(trial);
  return name;
}

CodePage::CodePage(const std::string& declared) {
  const char* name = std::getenv("KSP_ENCODING");
  if (name == nullptr || *name == '\0') name = declared.c_str();
  chosen_ = *name != '\0';
  converter_ = std::make_unique<Converter>(chosen_ ? name : "WINDOWS-1252");
}

CodePage::~CodePage() = default;

std::string_view CodePage::decode(std::string_view text) {
  decoded_.clear();
  if (chosen_) {
    append(text);
    return decoded_;
  }
  while (!text.empty()) {
    const auto length = utf8_length(text);
    if (length > 0) {
      decoded_ += text.substr(0, length);
    } else {
      append(text.substr(0, 1));
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return decoded_;
}

void CodePage::append(std::string_view text) {
  // An empty view without data, last of all, makes iconv give up a letter held back for its accents.
  for (bool last = false; !last;) {
    last = text.empty();
    if (last) text = {};
    std::array<char, 256> buffer;
    std::span<char> room = buffer;
    const int fault = converter_->convert(text, room);
    decoded_.append(buffer.data(), room.data());
    if (fault != 0 && fault != E2BIG && !text.empty()) {
      // A byte that the code page lacks keeps its number, so that different ids stay different.
      Utf8Traits::encode(static_cast<unsigned char>(text.front()), std::back_inserter(decoded_));
      text.remove_prefix(1);
    }
  }
}

}  // namespace ksp
