#include "text/bytes.hpp"

#include <bzlib.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <new>
#include <system_error>

#include "base/error.hpp"

namespace ksp {
namespace {

class FileBytes : public ByteSource {
 public:
  explicit FileBytes(const std::filesystem::path& path)
      : ByteSource(path == "-" ? "standard input" : path.string()),
        descriptor_(path == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                : ::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (descriptor_ < 0) fail_with_errno();
    struct stat status{};
    if (::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) size_ = status.st_size;
  }
  ~FileBytes() override { ::close(descriptor_); }

 private:
  [[noreturn]] void fail_with_errno() const {
    fail("cannot be read: " + std::generic_category().message(errno));
  }

  std::size_t produce(std::span<char> into) override {
    while (!ended_) {
      const auto count = ::read(descriptor_, into.data(), into.size());
      if (count > 0) {
        position_ += count;
        return count;
      }
      if (count == 0) {
        // Asked again, a terminal would wait for more.
        ended_ = true;
      } else if (errno == EAGAIN) {
        pollfd wanted{descriptor_, POLLIN, 0};
        ::poll(&wanted, 1, -1);
      } else if (errno != EINTR) {
        fail_with_errno();
      }
    }
    return 0;
  }

  std::optional<double> produced_share() const override {
    if (size_ == 0) return std::nullopt;
    return std::min(1.0, static_cast<double>(position_) / static_cast<double>(size_));
  }

  int descriptor_;
  std::size_t size_ = 0, position_ = 0;
  bool ended_ = false;
};

class MemoryBytes : public ByteSource {
 public:
  MemoryBytes(std::string_view bytes, std::string name) : ByteSource(std::move(name)), bytes_(bytes) {}

 private:
  std::size_t produce(std::span<char> into) override {
    const auto count = bytes_.copy(into.data(), into.size(), position_);
    position_ += count;
    return count;
  }
  std::optional<double> produced_share() const override {
    return bytes_.empty() ? 1 : static_cast<double>(position_) / static_cast<double>(bytes_.size());
  }

  std::string_view bytes_;
  std::size_t position_ = 0;
};

struct GzipCodec {
  static constexpr std::string_view kName = "gzip";
  static constexpr int kMore = Z_OK, kStalled = Z_BUF_ERROR, kEnd = Z_STREAM_END;
  z_stream stream{};
  int begin() { return inflateInit2(&stream, MAX_WBITS + 16); }
  int step() { return inflate(&stream, Z_NO_FLUSH); }
  void end() { inflateEnd(&stream); }
};

struct Bzip2Codec {
  static constexpr std::string_view kName = "bzip2";
  static constexpr int kMore = BZ_OK, kStalled = BZ_OK, kEnd = BZ_STREAM_END;
  bz_stream stream{};
  int begin() { return BZ2_bzDecompressInit(&stream, 0, 0); }
  int step() { return BZ2_bzDecompress(&stream); }
  void end() { BZ2_bzDecompressEnd(&stream); }
};

/// Reads streams laid end to end as one, as the parallel compressors write them.
template <class Codec>
class UnpackedBytes : public ByteFilter {
 public:
  using ByteFilter::ByteFilter;
  ~UnpackedBytes() override {
    if (open_) codec_.end();
  }

 private:
  std::size_t produce(std::span<char> into) override {
    auto& stream = codec_.stream;
    using Bytes = decltype(stream.next_out);
    // The codec may still hold output, so it is asked before waiting for input.
    for (std::size_t wanted = open_ ? 0 : 1;; wanted = 1) {
      const auto packed = input().peek(wanted);
      if (!open_) {
        if (packed.empty()) return 0;
        if (codec_.begin() != Codec::kMore) throw std::bad_alloc();
        open_ = true;
      }
      stream.next_in = reinterpret_cast<Bytes>(const_cast<char*>(packed.data()));
      stream.avail_in = packed.size();
      stream.next_out = reinterpret_cast<Bytes>(into.data());
      stream.avail_out = into.size();
      const int status = codec_.step();
      input().skip(packed.size() - stream.avail_in);
      if (status == Codec::kEnd) {
        codec_.end();
        open_ = false;
        // NOLINTNEXTLINE(misc-redundant-expression): bzip2 has one code for both
      } else if (status != Codec::kMore && status != Codec::kStalled) {
        fail(fmt::format("the {} data is damaged", Codec::kName));
      }
      if (stream.avail_out < into.size()) return into.size() - stream.avail_out;
      if (open_ && wanted > 0 && packed.empty()) fail(fmt::format("the {} data is cut short", Codec::kName));
    }
  }

  Codec codec_;
  bool open_ = false;
};

}  // namespace

std::size_t ByteSource::read(std::span<char> into) {
  if (taken_ < ahead_.size()) {
    const auto count = ahead_.copy(into.data(), into.size(), taken_);
    taken_ += count;
    return count;
  }
  const auto count = produce(into);
  produced_ += count;
  return count;
}

std::string_view ByteSource::peek(std::size_t at_least) {
  constexpr std::size_t kStep = std::size_t{64} << 10U;
  while (ahead_.size() - taken_ < at_least) {
    ahead_.erase(0, taken_);
    taken_ = 0;
    const auto kept = ahead_.size();
    ahead_.resize(kept + kStep);
    const auto count = produce(std::span(ahead_).subspan(kept));
    ahead_.resize(kept + count);
    produced_ += count;
    if (count == 0) break;
  }
  return std::string_view(ahead_).substr(taken_);
}

std::optional<double> ByteSource::share() const {
  const auto whole = produced_share();
  if (!whole || produced_ == 0) return whole;
  return *whole * (1 - static_cast<double>(ahead_.size() - taken_) / static_cast<double>(produced_));
}

void ByteSource::fail(std::string_view cause) const { throw InputError(fmt::format("{}: {}", name_, cause)); }

std::unique_ptr<ByteSource> file_bytes(const std::filesystem::path& path) {
  return std::make_unique<FileBytes>(path);
}

std::unique_ptr<ByteSource> memory_bytes(std::string_view bytes, std::string name) {
  return std::make_unique<MemoryBytes>(bytes, std::move(name));
}

std::unique_ptr<ByteSource> unpacked(std::unique_ptr<ByteSource> source) {
  const auto start = source->peek(4);
  if (start.starts_with("\x1F\x8B")) return std::make_unique<UnpackedBytes<GzipCodec>>(std::move(source));
  if (start.starts_with("BZh")) return std::make_unique<UnpackedBytes<Bzip2Codec>>(std::move(source));
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> kForeign{{
      {"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save the sheet as CSV"},
      {"\xD0\xCF\x11\xE0", "an Excel workbook; save the sheet as CSV"},
      {"\xFD\x37zX", "compressed with xz; unpack it, or use gzip or bzip2"},
      {"\x28\xB5\x2F\xFD", "compressed with zstd; unpack it, or use gzip or bzip2"},
      {"SQLite format 3", "a GeoPackage or SQLite database; export the layer as CSV or GeoJSON"},
      {"PAR1\x15", "a Parquet file; save the table as CSV"},
      {"\x89HDF",
       "an OMX or HDF5 file; read it in Python with ksp.read_omx(), and use or save its matrix there"},
  }};
  for (const auto& [magic, kind] : kForeign) {
    if (start.starts_with(magic)) source->fail(fmt::format("this is {}", kind));
  }
  return source;
}

}  // namespace ksp
