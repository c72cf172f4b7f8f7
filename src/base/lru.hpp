#pragma once

#include <algorithm>
#include <cstddef>
#include <list>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

namespace ksp {

/// How a cache has fared.
struct CacheCounts {
  std::size_t entries = 0, hits = 0, misses = 0;
};

/// The values that were used last, for a few dozen or hundred keys. Threads may share it.
template <class Key, class Value>
class Lru {
 public:
  explicit Lru(std::size_t most_entries) : most_entries_(most_entries) {}

  /// Counts as a use.
  std::optional<Value> find(const Key& key) {
    const std::lock_guard lock(mutex_);
    const auto found = std::ranges::find(entries_, key, &Entry::first);
    ++(found == entries_.end() ? misses_ : hits_);
    if (found == entries_.end()) return std::nullopt;
    entries_.splice(entries_.begin(), entries_, found);
    return found->second;
  }

  /// Returns the value that is kept, which is an earlier one if the key is there already.
  Value add(Key key, Value value) {
    std::list<Entry> dropped;  // freed once the lock is released
    const std::lock_guard lock(mutex_);
    const auto found = std::ranges::find(entries_, key, &Entry::first);
    if (found != entries_.end()) return found->second;
    entries_.emplace_front(std::move(key), value);
    if (entries_.size() > most_entries_) dropped.splice(dropped.end(), entries_, std::prev(entries_.end()));
    return value;
  }

  /// Drops the oldest until `bytes_of(key, value)` adds up to at most `room`. The newest stays whatever its
  /// size.
  template <class BytesOf>
  void trim(std::size_t room, BytesOf bytes_of) {
    std::list<Entry> dropped;
    const std::lock_guard lock(mutex_);
    std::size_t bytes = 0;
    auto entry = entries_.begin();
    for (; entry != entries_.end(); ++entry) {
      bytes += bytes_of(entry->first, entry->second);
      if (bytes > room && entry != entries_.begin()) break;
    }
    dropped.splice(dropped.end(), entries_, entry, entries_.end());
  }

  /// The newest first.
  std::vector<Value> values() const {
    const std::lock_guard lock(mutex_);
    std::vector<Value> all;
    all.reserve(entries_.size());
    for (const Entry& entry : entries_) all.push_back(entry.second);
    return all;
  }

  CacheCounts counts() const {
    const std::lock_guard lock(mutex_);
    return {entries_.size(), hits_, misses_};
  }

 private:
  using Entry = std::pair<Key, Value>;

  const std::size_t most_entries_;
  mutable std::mutex mutex_;
  std::list<Entry> entries_;
  std::size_t hits_ = 0, misses_ = 0;
};

}  // namespace ksp
