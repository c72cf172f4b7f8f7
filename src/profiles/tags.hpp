#pragma once

#include <algorithm>
#include <array>
#include <initializer_list>
#include <iterator>
#include <span>
#include <string_view>

namespace ksp::osm {

/// Forward, then backward, as keys end.
inline constexpr std::array<std::string_view, 2> kDirectionSuffixes{":forward", ":backward"};

struct Tag {
  std::string_view key, value;
};

/// A view of one object's tags. An absent tag reads as empty.
class Tags {
 public:
  Tags() = default;
  explicit Tags(std::span<const Tag> tags) : tags_(tags) {}

  bool empty() const { return tags_.empty(); }

  std::string_view operator[](std::string_view key) const { return joined(key, {}); }

  /// The value of the key that is `start` followed by `end`.
  std::string_view joined(std::string_view start, std::string_view end) const {
    for (const auto& [key, value] : tags_) {
      if (key.size() == start.size() + end.size() && key.starts_with(start) && key.ends_with(end))
        return value;
    }
    return {};
  }

  /// The same tags as they stand for one direction of a way: 0 is forward, and 1 backward.
  Tags towards(std::size_t direction) const {
    Tags view = *this;
    view.direction_suffix_ = kDirectionSuffixes[direction];
    return view;
  }

  /// The value of a key such as `vehicle:forward`, for the direction that towards() chose; else empty.
  std::string_view in_direction(std::string_view key) const {
    return direction_suffix_.empty() ? std::string_view() : joined(key, direction_suffix_);
  }

  std::span<const Tag> all() const { return tags_; }

  bool any_key_starts(std::string_view start) const {
    return std::any_of(tags_.begin(), tags_.end(),
                       [&](const Tag& tag) { return tag.key.starts_with(start); });
  }

 private:
  std::span<const Tag> tags_;
  std::string_view direction_suffix_;
};

inline bool among(std::string_view value, std::initializer_list<std::string_view> values) {
  return std::find(values.begin(), values.end(), value) != values.end();
}

/// The row of a table whose `name` is the value, or null.
template <class Table>
auto row_named(const Table& table, std::string_view value) -> decltype(&*std::begin(table)) {
  for (const auto& row : table) {
    if (row.name == value) return &row;
  }
  return nullptr;
}

/// A row of a table of speeds.
struct NamedSpeed {
  std::string_view name;
  double kmh;
};

}  // namespace ksp::osm
