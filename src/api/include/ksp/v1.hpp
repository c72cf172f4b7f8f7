#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <iosfwd>
#include <iterator>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace ksp::v1::detail {
struct Access;
struct Found;
struct Network;
struct Search;
}  // namespace ksp::v1::detail

#pragma GCC visibility push(default)

/// The public interface, in C++17. Its own namespace keeps it apart from the engine's types of the same
/// names.
namespace ksp::v1 {

/// The release, as MAJOR.MINOR.PATCH.
std::string version();

/// The message names the file or value, and the cause.
struct Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};
/// A file that cannot be read, understood or written.
struct InputError : Error {
  using Error::Error;
};
/// An option or a point that makes no sense.
struct UsageError : Error {
  using Error::Error;
};

/// Degrees.
struct LatLon {
  double lat = 0, lon = 0;
};

/// A start, stop or destination: `{41.15, -8.61}`, the id of a junction or of a plain graph's node, or a
/// name.
struct Point {
  Point(double lat, double lon) : where(LatLon{lat, lon}) {}
  Point(LatLon point) : where(point) {}
  static Point node(std::string id) { return Point(std::move(id)); }
  static Point node(std::int64_t id) { return node(std::to_string(id)); }
  /// Whatever ksp-route's --from takes: a street, a town, "STREET, TOWN", coordinates or a link to a web map.
  /// For an unknown name the query throws UsageError, with suggestions.
  static Point named(std::string text) {
    Point point(std::move(text));
    point.is_named = true;
    return point;
  }

  std::variant<LatLon, std::string> where;
  /// Whether the text in `where` is from named(), rather than a node's id.
  bool is_named = false;
  /// For a coordinate or a name: "curb" to pass it on the vehicle's own side of a two-way road, or
  /// "opposite".
  std::string approach;

 private:
  explicit Point(std::string id) : where(std::move(id)) {}
};

/// A start and a destination.
struct OdPair {
  Point from, to;
};

/// See Options::set().
struct NamedOption {
  std::string name, value;
  bool is_contents = false;
};

/// As the flags of ksp-route. Those without a member are given by set().
struct Options {
  std::size_t k = 3;
  /// "time" or "distance".
  std::string metric = "time";
  std::string algorithm = "auto";
  std::optional<double> max_stretch;
  bool diverse = false;
  std::optional<double> max_overlap;
  std::vector<Point> via;
  /// Any of "toll", "motorway", "ferry", "unpaved", "tunnel", "steps" and "private".
  std::vector<std::string> avoid;
  /// Ids of OSM ways, or of a plain graph's arcs.
  std::vector<std::string> avoid_ways;
  /// GeoJSON files, and files of segment speeds. Each query reads them, and parses them if they changed.
  std::vector<std::filesystem::path> avoid_areas, speeds;
  std::optional<double> radius_m;
  std::optional<std::uint64_t> work_limit;
  /// Asked every few thousand steps. Returning true ends the search as the work limit does.
  /// It ends a batch after the rows that are done, and is called only on the thread that began that.
  std::function<bool()> interrupt;
  /// For a batch; 0 for one on each core.
  std::size_t threads = 0;
  /// Whether Answer::format() and Graph::write_batch() include the routes' lines, and their nodes and ways.
  bool geometry = true, ids = true;
  /// These apply after the members above, in order.
  std::vector<NamedOption> named;

  /// Any route option of ksp-route, with the value as it would be typed there: `set("max-stretch", "1.2")`,
  /// `set("speeds", "traffic.csv")`, `set("explain")`. The query throws UsageError for a bad name or value.
  Options& set(std::string name, std::string value = "true") {
    named.push_back({std::move(name), std::move(value), false});
    return *this;
  }
  /// For an option that takes a file: what the file would hold.
  Options& set_contents(std::string name, std::string contents) {
    named.push_back({std::move(name), std::move(contents), true});
    return *this;
  }
  /// New costs for all of a plain graph's arcs, whose ids must run from 1. Infinity closes.
  Options& set_costs(const std::vector<double>& costs);
};

/// `gave_up`: the work limit came before the first route. `invalid`: a pair in a batch that makes no sense.
enum class Status : std::uint8_t { ok, no_route, off_network, gave_up, invalid };
/// Why a list of routes stops.
enum class Ended : std::uint8_t { count, exhausted, stretch, none_different, work_limit };

/// As in Route.
struct TripFigures {
  double cost = 0, duration_s = 0, distance_m = 0;
};

/// The part of a route from one point to the next.
struct RouteLeg : TripFigures {
  std::string summary;
  /// As Route's.
  std::string departs, arrives;
};

/// An OSM tag on a route that depends on the time, or that could not be read.
struct RouteRule {
  /// "way", "node" or "relation", and its id.
  std::string type;
  std::int64_t id = 0;
  /// Where the route meets it; may be empty.
  std::string street;
  std::string key, value;
  /// "timed" or "unread".
  std::string kind;
};

/// One lane before a step's manoeuvre.
struct StepLane {
  /// Its arrows, as OSRM names them.
  std::vector<std::string> indications;
  /// Whether it leads where the route goes.
  bool valid = false;
};

/// One step of a route's directions: what to do at a point, and the way from there to the next step.
struct RouteStep {
  /// In English: "Turn left onto Mill Lane".
  std::string text;
  /// As OSRM names them. The modifier may be empty.
  std::string type, modifier, mode;
  /// Of the road that it leads onto; either may be empty.
  std::string name, ref;
  /// Which exit of a roundabout, from 1; 0 for none.
  std::size_t exit = 0;
  LatLon point;
  double distance_m = 0, duration_s = 0;
  /// What the signs say, such as "A 6: Mannheim" and "27"; and the lanes from left to right. Any may be
  /// empty.
  std::string destinations = {}, exits = {};
  std::vector<StepLane> lanes = {};
};

/// A street, a town or a quarter.
struct NamedPlace {
  /// As the map spells it.
  std::string name;
  /// "street", "city", "town", "island", "suburb", "village", "neighbourhood" or "hamlet".
  std::string kind;
  /// The town or quarter that it is in or near; may be empty.
  std::string near;
  /// On a street, near its middle; the centre of anything else.
  LatLon point;
};

/// What keeps routes more than 100 m from where a point would snap without limits, timed rules and closures.
struct BlockedBy {
  /// "way", "node", "relation", or a plain graph's "arc"; and its id.
  std::string subject, id;
  /// One of the two is empty: OSM tags as "key=value", or the name of the option that closed it.
  std::string tag, option;
  double moved_m = 0;
};

/// Where a point met the network.
struct SnappedPoint {
  /// Absent without coordinates.
  std::optional<LatLon> point;
  /// From the coordinate that was asked for.
  double snap_m = 0;
  /// The id of the node; empty between junctions.
  std::string node;
  /// For a point that was given by name: what that was taken to be, and up to five other places of that name.
  std::optional<NamedPlace> named = std::nullopt;
  std::vector<NamedPlace> others = {};
  std::optional<BlockedBy> blocked_by = std::nullopt;
};

/// What `explain` records of one leg: the `trace` of the JSON answer, which docs/algorithms.md describes.
struct SearchTrace {
  /// Ids as text. `to` is empty where a path ends inside a road.
  struct Arc {
    std::string from, to, road;
  };
  /// The search from one node of a path.
  struct Spur {
    std::size_t index = 0;
    std::vector<Arc> removed_arcs, path;
    /// Of the whole candidate; absent when there is none.
    std::optional<double> cost;
  };
  /// A candidate in the heap, with the iteration and the index of the spur that found it.
  struct Waiting {
    double cost = 0;
    std::optional<std::size_t> iteration;
    std::size_t index = 0;
  };
  struct Iteration {
    /// Absent for a path with a needless loop.
    std::optional<std::size_t> rank;
    double cost = 0;
    std::vector<Arc> path;
    std::size_t deviation_index = 0;
    std::vector<Arc> deviation_arcs;
    std::vector<Spur> spurs;
    /// The first of the candidates that wait afterwards, cheapest first, and how many there are.
    std::vector<Waiting> heap = {};
    std::size_t heap_size = 0;
  };
  /// Of the tree of paths. A root has no road and no parent.
  struct Vertex {
    std::string node, road;
    std::optional<std::size_t> parent;
    std::size_t iteration = 0;
  };

  /// Whether the record stops short.
  bool cut = false;
  std::vector<Iteration> iterations;
  std::vector<Vertex> tree;
};

/// It keeps its graph open, and works out what it passes only when asked.
class Route {
 public:
  /// From 1.
  std::size_t rank = 0;
  /// What was minimised: seconds or metres with penalties, or a plain graph's unit.
  double cost = 0;
  /// 0 in a plain graph, and without coordinates, respectively.
  double duration_s = 0, distance_m = 0;
  /// The largest share of its length that lies on any one earlier route.
  double overlap = 0;
  /// The path-size factor among the answer's routes; 1 from a RouteRange.
  double path_size = 1;

  /// The main streets.
  std::string summary() const;
  /// Local times, as "2026-12-21T08:00:00". Empty unless the query has `depart` or `arrive`.
  std::string departs() const;
  std::string arrives() const;
  /// The id of every node passed. Throws UsageError where a plain graph's nodes have names.
  std::vector<std::int64_t> nodes() const;
  /// The ids of the OSM ways, or of a plain graph's arcs. Throws UsageError where those have names.
  std::vector<std::int64_t> ways() const;
  /// The same two as text, for any graph.
  std::vector<std::string> node_labels() const;
  std::vector<std::string> way_labels() const;
  /// From snapped start to snapped end; empty without coordinates.
  std::vector<LatLon> geometry() const;
  /// One more than there are stops.
  std::vector<RouteLeg> legs() const;
  /// What the option `attributes` adds to a route, by name. Each call passes over all the answer's routes.
  std::map<std::string, double> attributes() const;
  /// What the option `links` adds: by name, a value for each link.
  std::map<std::string, std::vector<double>> links() const;
  /// Turn by turn; empty unless the graph is from OpenStreetMap.
  std::vector<RouteStep> directions() const;
  /// In the order driven.
  std::vector<RouteRule> rules() const;

 private:
  friend detail::Access;
  Route() = default;
  std::shared_ptr<const detail::Found> found_;
  std::size_t position_ = 0;
};

/// How a query ended.
struct Outcome {
  Status status = Status::ok;
  /// Why, unless the status is ok.
  std::string message;
  Ended ended = Ended::exhausted;
  /// Of what was ignored or matched nothing, and of a work limit that was reached.
  std::vector<std::string> warnings;
  /// The start, the stops and the destination; empty when one is off the network.
  std::vector<SnappedPoint> places;
  /// The one that ran.
  std::string algorithm;
  /// Whether a heuristic may have left out a cheaper route.
  bool approximate = false;
};

class Answer : public Outcome {
 public:
  /// Cheapest first.
  std::vector<Route> routes;
  double search_ms = 0;

  auto begin() const { return routes.begin(); }
  auto end() const { return routes.end(); }
  /// What ksp-route prints with this --format.
  std::string format(const std::string& name = "json") const;
  /// With `explain`, one for each leg.
  std::vector<SearchTrace> traces() const;

 private:
  friend detail::Access;
  Answer() = default;
  std::shared_ptr<const detail::Found> found_;
};

struct BatchAnswers {
  /// In the order of the pairs.
  std::vector<Answer> answers;
  /// Of the options, and of points that were moved far.
  std::vector<std::string> warnings;
};

/// Its places are the sources and then the targets. A point that is off the network or blocked empties its
/// own row or column. The status and the message are then those of the first such point, and warnings name
/// them.
struct CostTable : Outcome {
  /// By source, then by target; nothing where there is no route. Empty if the status is gave_up.
  std::vector<std::vector<std::optional<TripFigures>>> cells;
};

/// Routes in order of cost, each found only when it is asked for. It can be passed over once, by one thread
/// at a time.
class RouteRange {
 public:
  class Iterator {
   public:
    using iterator_category = std::input_iterator_tag;
    using value_type = Route;
    using difference_type = std::ptrdiff_t;
    using pointer = const Route*;
    using reference = const Route&;

    Iterator() = default;
    explicit Iterator(RouteRange& range) : range_(&range), route_(range.next()) {}
    const Route& operator*() const { return *route_; }
    const Route* operator->() const { return &*route_; }
    Iterator& operator++() {
      route_ = range_->next();
      return *this;
    }
    Iterator operator++(int) {
      Iterator before = *this;
      ++*this;
      return before;
    }
    bool operator==(const Iterator& other) const { return route_.has_value() == other.route_.has_value(); }
    bool operator!=(const Iterator& other) const { return !(*this == other); }

   private:
    RouteRange* range_ = nullptr;
    std::optional<Route> route_;
  };

  RouteRange(RouteRange&&) noexcept;
  RouteRange& operator=(RouteRange&&) noexcept;
  ~RouteRange();

  /// Nothing once the list has ended. The work limit applies to each call.
  std::optional<Route> next();
  Iterator begin() { return Iterator(*this); }
  Iterator end() { return {}; }
  /// Its `ended` holds once next() has returned nothing.
  Outcome outcome() const;

 private:
  friend detail::Access;
  explicit RouteRange(std::unique_ptr<detail::Search> search);
  std::unique_ptr<detail::Search> search_;
};

/// A network to route on. Any number of threads may use it at once; copies share it.
class Graph {
 public:
  /// The `options.k` shortest routes. "No route" and "off the network" are answers. Throws Error.
  Answer routes(const Point& from, const Point& to, const Options& options = {}) const;
  /// The same without a K, which only `diverse` still heeds.
  RouteRange iter_routes(const Point& from, const Point& to, const Options& options = {}) const;
  /// Every pair, on `options.threads` threads. A pair that fails says so in its answer.
  BatchAnswers route_many(const std::vector<OdPair>& pairs, const Options& options = {}) const;
  /// Writes what `ksp-route --batch` would, in bounded memory, and returns the warnings.
  std::vector<std::string> write_batch(const std::filesystem::path& pairs_file, std::ostream& out,
                                       const std::string& format = "json", const Options& options = {}) const;
  /// The best route's figures from each source to each target, on `options.threads` threads.
  CostTable table(const std::vector<Point>& sources, const std::vector<Point>& targets,
                  const Options& options = {}) const;
  /// Its places are up to `count` on open roads within the radius, nearest first, each on another segment.
  Outcome nearest(const Point& point, std::size_t count = 1, const Options& options = {}) const;
  /// Up to `limit` streets and towns for a name that may be unfinished or misspelt, the likeliest first.
  /// Throws UsageError for a limit over 100, or a text of over 200 bytes.
  std::vector<NamedPlace> places(const std::string& text, std::size_t limit = 10) const;

  /// This graph with the options' closures, speeds and costs built in, on which queries run at full speed.
  /// The other options play no part. What matched nothing is added to `warnings`. Throws Error.
  Graph prepare(const Options& changes, std::vector<std::string>* warnings = nullptr) const;

  /// "car", "bike" or "foot"; empty for a plain graph.
  std::string profile() const;
  std::size_t node_count() const;
  bool has_coordinates() const;
  /// What ksp-import would have printed, such as where added roads were joined. Empty unless the graph is
  /// from import_graph().
  std::string import_summary() const;

  /// Replaces the file at once or not at all. Throws Error.
  void save(const std::filesystem::path& path) const;

 private:
  friend detail::Access;
  Graph() = default;
  std::shared_ptr<detail::Network> network_;
};

/// As the flags of ksp-import.
struct ImportOptions {
  std::string profile = "car";
  std::optional<std::filesystem::path> coordinates;
  bool hierarchy = true;
  /// "time" or "distance", for a hierarchy of that metric alone.
  std::optional<std::string> metric = std::nullopt;
  /// Each is "ROLE=NAME" or "ROLE=UNIT".
  std::vector<std::string> columns = {}, units = {};
  bool undirected = false;
  bool block_centroids = false;
  /// A file of GeoJSON lines to join to the network.
  std::optional<std::filesystem::path> add_roads = std::nullopt;
  /// A TOML file of changes to the speeds and costs of OpenStreetMap's roads.
  std::optional<std::filesystem::path> settings = std::nullopt;
};

/// Reads what ksp-import reads, into memory. Throws Error.
Graph import_graph(const std::filesystem::path& source, const ImportOptions& options = {});
/// Maps a file from ksp-import or Graph::save(), and checks its checksums. Throws InputError.
/// A large file is checked a page at a time as it is read, so a query may throw that too.
Graph open(const std::filesystem::path& path);

}  // namespace ksp::v1

#pragma GCC visibility pop
