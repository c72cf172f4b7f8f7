#include "server/lanes.hpp"

#include <fmt/core.h>

namespace ksp::server {

std::vector<LanePlan> plan_lanes(std::size_t threads, const Limits& limits) {
  using std::chrono::milliseconds;
  const std::size_t slow_threads = (threads + 1) / 2;
  // A connection has one job at a time, so the first queue is never full.
  return {{threads, milliseconds(20), limits.connections},
          {threads, milliseconds(400), 128 * threads},
          {slow_threads, std::nullopt, 8 * slow_threads}};
}

Lanes::Lanes(const std::vector<LanePlan>& plans, std::chrono::milliseconds time_limit)
    : time_limit_(time_limit), lanes_(plans.size()) {
  try {
    for (std::size_t i = 0; i < plans.size(); ++i) {
      lanes_[i].plan = plans[i];
      while (lanes_[i].workers.size() < plans[i].threads)
        lanes_[i].workers.emplace_back([this, i] { work(i); });
    }
  } catch (...) {
    close();
    throw;
  }
}

Lanes::~Lanes() { close(); }

// In order, as each lane feeds the next.
void Lanes::close() {
  for (Lane& lane : lanes_) {
    {
      const std::lock_guard lock(lane.mutex);
      lane.closing = true;
    }
    lane.changed.notify_all();
    for (auto& worker : lane.workers) worker.join();
  }
}

void Lanes::submit(Job job) { enqueue(0, {std::move(job), Clock::now() + time_limit_}); }

std::vector<LaneLoad> Lanes::loads() const {
  std::vector<LaneLoad> loads;
  for (const Lane& lane : lanes_) {
    const std::lock_guard lock(lane.mutex);
    loads.push_back({lane.queue.size(), lane.running, lane.plan.threads});
  }
  return loads;
}

void Lanes::enqueue(std::size_t lane, Waiting waiting) {
  Lane& into = lanes_.at(lane);
  std::unique_lock lock(into.mutex);
  if (into.queue.size() >= into.plan.capacity) {
    lock.unlock();
    waiting.job.refused(busy("too many long queries are waiting; try again shortly"));
    return;
  }
  into.queue.push_back(std::move(waiting));
  lock.unlock();
  into.changed.notify_one();
}

void Lanes::work(std::size_t lane) {
  Lane& own = lanes_[lane];
  for (;;) {
    std::unique_lock lock(own.mutex);
    own.changed.wait(lock, [&] { return own.closing || !own.queue.empty(); });
    if (own.queue.empty()) return;
    Waiting waiting = std::move(own.queue.front());
    own.queue.pop_front();
    lock.unlock();
    ++own.running;
    run(lane, std::move(waiting));
    --own.running;
  }
}

void Lanes::run(std::size_t lane, Waiting waiting) {
  const Job& job = waiting.job;
  const auto left = waiting.deadline - Clock::now();
  try {
    // A client that has only closed its sending half looks gone, so quick requests are answered regardless.
    TimeAllowance allowance(waiting.deadline, lanes_[lane].plan.slice, lane == 0 ? nullptr : job.abandoned);
    allowance.check();
    job.answered(job.attempt(allowance));
  } catch (const Overrun& overrun) {
    const double limit = std::chrono::duration<double>(time_limit_).count();
    if (overrun == Overrun::slice) {
      enqueue(lane + 1, std::move(waiting));
    } else if (Clock::now() < waiting.deadline) {
      job.refused({400, "InvalidQuery", "the client closed the connection before its answer was ready"});
    } else if (left < time_limit_ / 2) {
      job.refused(
          busy(fmt::format("the time limit of {} s passed while other queries ran; try again", limit)));
    } else {
      job.refused(too_big(fmt::format("the query passed the time limit of {} s; ask for less", limit)));
    }
  } catch (const std::exception& error) {
    job.refused(failure(error));
  }
}

}  // namespace ksp::server
