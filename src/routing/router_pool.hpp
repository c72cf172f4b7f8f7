#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "base/limits.hpp"
#include "routing/router.hpp"

namespace ksp {

/// Routers for callers that have no thread of their own to keep one in. Threads may share it; the graph must
/// outlive it.
class RouterPool {
 public:
  explicit RouterPool(const Graph& graph) : graph_(graph) {}

  /// One that nobody else has.
  Router take() {
    std::unique_lock lock(mutex_);
    if (idle_.empty()) {
      lock.unlock();
      return Router(graph_);
    }
    Router router = std::move(idle_.back());
    idle_.pop_back();
    return router;
  }

  /// Keeps its memory for the next caller. One that an exception has passed through is simply dropped.
  void give_back(Router router) {
    const std::lock_guard lock(mutex_);
    if (idle_.size() < idle_.capacity()) idle_.push_back(std::move(router));
  }

  /// Router::route(), on any thread.
  Answer route(std::span<const Waypoint> points, const Options& options,
               const std::shared_ptr<const Weights>& weights, const Interrupt& interrupt = {}) {
    Router router = take();
    Answer answer = router.route(points, options, weights, interrupt);
    give_back(std::move(router));
    return answer;
  }

 private:
  static std::vector<Router> room_for_idle() {
    std::vector<Router> room;
    room.reserve(limits::kThreads);
    return room;
  }

  const Graph& graph_;
  std::mutex mutex_;
  /// Never grows, so giving back cannot fail.
  std::vector<Router> idle_ = room_for_idle();
};

/// A query whose routes are taken one at a time, on a router that it holds until the list ends. For one
/// thread at a time.
class RouteStream {
 public:
  /// As Router::start().
  RouteStream(std::shared_ptr<RouterPool> pool, std::span<const Waypoint> points, const Options& options,
              const std::shared_ptr<const Weights>& weights, const Interrupt& interrupt = {})
      : pool_(std::move(pool)),
        router_(pool_->take()),
        head_(router_->start(points, options, weights, interrupt)) {}
  RouteStream(const RouteStream&) = delete;
  RouteStream& operator=(const RouteStream&) = delete;
  ~RouteStream() {
    if (router_) pool_->give_back(*std::move(router_));
  }

  /// The answer without its routes. Its `ended` holds once next() has returned nothing.
  const Answer& head() const { return head_; }

  /// An exception ends the list.
  std::optional<Route> next() {
    std::optional<Router> router = std::exchange(router_, std::nullopt);
    if (!router) return std::nullopt;
    auto route = head_.status == Status::ok ? router->next() : std::nullopt;
    if (route) {
      router_ = std::move(router);
    } else {
      head_.ended = router->ended();
      pool_->give_back(*std::move(router));
    }
    return route;
  }

 private:
  std::shared_ptr<RouterPool> pool_;
  std::optional<Router> router_;
  Answer head_;
};

}  // namespace ksp
