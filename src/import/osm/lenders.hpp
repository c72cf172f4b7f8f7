#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "import/osm/extract.hpp"

namespace ksp::osm {

/// The relations that lend their tags to their ways: ferry routes, and for those on foot or with a bike, the
/// squares, piers and platforms that are drawn as multipolygons.
class Lenders {
 public:
  /// The settings must outlive it.
  explicit Lenders(const Settings& settings) : settings_(settings) {}

  /// Takes every relation of the file, and keeps those that lend.
  void add(const Object& relation);
  /// To be called after the last add().
  void index_members();

  bool empty() const { return members_.empty(); }
  bool lends_to(std::int64_t way) const { return members_.contains(way); }
  /// The way's tags with the lent ones; of several relations, from the one that opens it most. They borrow
  /// from the way and from this object.
  std::vector<Tag> tags_for(const Object& way) const;

  /// Shares each ferry route's duration among its ways by length, where they have none of their own. A route
  /// that the file holds only part of is left alone.
  void share_durations(Extract& extract) const;

 private:
  struct Lender {
    std::uint32_t revision = 0;
    bool ferry = false;
    Milliseconds duration{};
    std::vector<std::pair<std::string, std::string>> tags;
    std::vector<std::int64_t> ways;
  };

  static std::vector<Tag> merged_tags(const Lender& lender, const Tags& own);

  const Settings& settings_;
  /// By the relation's id.
  std::map<std::int64_t, Lender> lenders_;
  /// By the way's id.
  std::multimap<std::int64_t, const Lender*> members_;
};

}  // namespace ksp::osm
