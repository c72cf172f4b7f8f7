// Each track or route of a GPX file is a trace. A track's segments are joined.

#include <fmt/core.h>

#include <deque>
#include <exception>
#include <utility>

#include "base/error.hpp"
#include "inputs/trace_formats.hpp"
#include "text/coordinates.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"
#include "text/xml.hpp"

namespace ksp {
namespace {

class GpxTraces final : public TraceFormat, private XmlHandler {
 public:
  explicit GpxTraces(LineReader& lines) : lines_(lines), document_(lines, *this, {"GPX", "gpx"}) {}

  std::optional<GpsTrace> next() override {
    while (ready_.empty() && !ended_) parse_more();
    if (ready_.empty()) {
      if (failure_) std::rethrow_exception(failure_);
      return std::nullopt;
    }
    GpsTrace trace = std::move(ready_.front());
    ready_.pop_front();
    return trace;
  }

 private:
  static constexpr std::size_t kLongestText = 1000;

  struct Point {
    LatLon where;
    std::optional<Timestamp> time;
    std::optional<double> accuracy_m;
    std::size_t depth = 0;
  };

  static std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

  /// A fault waits until the traces before it have been given.
  void parse_more() {
    try {
      ended_ = !document_.parse_more();
    } catch (const InputError&) {
      ended_ = true;
      failure_ = std::current_exception();
    }
  }

  void fail_trace(std::string_view cause) {
    trace_.fail(fmt::format("{}: {}", lines_.where(lines_.line()), cause));
  }

  double angle(XmlAttributes attributes, std::string_view name, Axis axis) {
    const std::string_view text = attributes[name];
    const auto value = parse_degrees(trimmed(text), axis);
    if (!value) fail_trace(fmt::format("a point's {} is {}, which is not in degrees", name, excerpt(text)));
    return value.value_or(0);
  }

  void open(std::string_view element, XmlAttributes attributes, std::size_t depth) override {
    const std::string_view name = local_name(element);
    text_.clear();
    if (depth == 1 && name != "gpx")
      lines_.fail(fmt::format("this XML is {}, not GPX; traces are GPX, GeoJSON or CSV", excerpt(name)));
    if (depth == 2) in_trace_ = name == "trk" || name == "rte";
    if (!in_trace_ || (name != "trkpt" && name != "rtept")) return;
    point_ = Point{{angle(attributes, "lat", Axis::latitude), angle(attributes, "lon", Axis::longitude)}};
    point_->depth = depth;
  }

  void text(std::string_view piece) override {
    if (text_.size() < kLongestText) text_ += piece;
  }

  void close(std::string_view element, std::size_t depth) override {
    const std::string_view name = local_name(element);
    if (!in_trace_) return;
    const std::string_view text = trimmed(text_);
    if (depth == 2) {
      ready_.push_back(std::exchange(trace_, TraceBuilder()).finish());
      in_trace_ = false;
    } else if (!point_) {
      if (depth == 3 && name == "name") trace_.set_id(std::string(text));
    } else if (depth == point_->depth) {
      add_point(*std::exchange(point_, std::nullopt));
    } else if (name == "time" && depth == point_->depth + 1 && !text.empty()) {
      point_->time = parse_timestamp(text);
      if (!point_->time) fail_trace(excerpt(text) + " is not a time");
    } else if (const auto number = name == "hdop" || name == "accuracy" ? parse_real(text) : std::nullopt) {
      point_->accuracy_m = *number * (name == "hdop" ? kMetresPerHdop : 1);
    }
  }

  void add_point(const Point& point) {
    try {
      trace_.add(point.where, point.time, point.accuracy_m);
    } catch (const InputError& error) {
      fail_trace(error.what());
    }
  }

  LineReader& lines_;
  XmlLines document_;
  bool ended_ = false;
  std::exception_ptr failure_;

  bool in_trace_ = false;
  std::string text_;
  TraceBuilder trace_;
  std::optional<Point> point_;
  std::deque<GpsTrace> ready_;
};

}  // namespace

std::unique_ptr<TraceFormat> gpx_traces(LineReader& lines) { return std::make_unique<GpxTraces>(lines); }

}  // namespace ksp
