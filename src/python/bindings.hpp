#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <chrono>

#include "describe/attributes.hpp"
#include "describe/route_ids.hpp"
#include "engine/engine.hpp"
#include "python/gil.hpp"

/// The module ksp._core, which ksp/_core.pyi describes. The package's Python code is its only caller.
namespace ksp::python {

namespace nb = nanobind;

using WithoutGil = nb::call_guard<GilReleased>;
template <class Value>
using Vector = nb::ndarray<const Value, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
template <class Value>
using Pairs = nb::ndarray<const Value, nb::shape<-1, 2>, nb::c_contig, nb::device::cpu>;
/// A latitude and longitude, or text: a node's id, and failing that a name.
using Point = std::variant<std::string, std::pair<double, double>>;

struct Network {
  explicit Network(const Graph& from, std::uint64_t file_checksum = 0)
      : engine(from), checksum(file_checksum) {}

  const Engine engine;
  const Graph& graph = engine.graph();
  /// 0 for a graph that no file holds.
  const std::uint64_t checksum;
};

/// Everything about a query but its start and destination. Threads may share it.
struct Request {
  std::shared_ptr<Network> network;
  Planner planner;
};

/// An answer, which keeps its graph open.
struct Reply {
  std::shared_ptr<const Request> request;
  Answer answer;
  /// Null until a route's attributes are read.
  std::shared_ptr<const RouteAttributes> attributes;

  const Graph& graph() const { return request->planner.graph(); }
  const Route& route(std::size_t position) const { return answer.routes.at(position); }
};

Waypoint to_waypoint(const Point& point);
/// As in the JSON.
nb::dict named_place_fields(const NamedPlace& place);

/// Lets Python's signal handlers run during a call that has released the GIL, and throws what they raise.
/// It serves as an Interrupt, and does nothing on threads that are not Python's.
class SignalWatch {
 public:
  bool operator()() {
    if (state_without_gil == nullptr) return false;
    const auto now = Clock::now();
    if (now - looked_ < std::chrono::milliseconds(100)) return false;
    looked_ = now;
    const GilTakenBack gil;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    return false;
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point looked_ = Clock::now();
};

/// Bytes that are not UTF-8 become U+FFFD.
nb::str to_text(std::string_view text);

template <class Texts>
nb::list to_texts(const Texts& texts) {
  nb::list list;
  for (const auto& text : texts) list.append(to_text(text));
  return list;
}

/// A NumPy array that takes over the values.
template <class Value>
nb::object to_array(std::vector<Value> values) {
  values.reserve(1);  // NumPy wants an address even for no values
  auto* kept = new std::vector<Value>(std::move(values));
  const nb::capsule owner(kept, [](void* held) noexcept { delete static_cast<std::vector<Value>*>(held); });
  return nb::cast(nb::ndarray<nb::numpy, Value, nb::ndim<1>>(kept->data(), {kept->size()}, owner));
}

/// Rounded as the formats print them.
double printed_share(double share);
double printed_metres(double length_m);

/// Longitude and latitude in turn.
std::vector<double> line_degrees(const Answer& answer, const Route& route);

void bind_adjacency(nb::module_& module);
void bind_networks(nb::module_& module);
void bind_replies(nb::module_& module);
nb::class_<Request> bind_requests(nb::module_& module);
void bind_batches(nb::module_& module, nb::class_<Request> request);

}  // namespace ksp::python
