#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/situation.hpp"
#include "graph/road.hpp"
#include "profiles/rules/opening_hours.hpp"

/// The values of `:conditional` tags:
///
///     no @ (Mo-Fr 07:00-19:00 AND weight>7.5); yes @ delivery
///     └────────────── a clause ─────────────┘  └─ another ──┘
namespace ksp::osm {

/// Why a road is taken.
enum class Purpose : std::uint8_t { through, local };

/// It holds when all of its parts do.
struct Condition {
  /// Both ends belong to it.
  struct SizeRange {
    Dimension dimension;
    Size least, most;
    bool operator==(const SizeRange&) const = default;
  };

  /// None of them holds always.
  std::vector<OpeningHours> hours;
  std::vector<SizeRange> sizes;
  bool hazmat = false;
  /// "destination", "delivery" and the like.
  bool local = false;
  /// "emergency", "disabled" and the like, which no query is.
  bool for_others = false;

  /// Whether all parts but the hours hold.
  bool suits(Profile profile, const Vehicle& vehicle, Purpose purpose) const;
  bool holds(Profile profile, const Situation& situation, Purpose purpose) const;
  bool operator==(const Condition&) const = default;
};

struct Clause {
  std::string value;
  /// Absent when it cannot be read, or no query can tell: "wet", "sunset-sunrise".
  std::optional<Condition> condition;
};

/// Both take any bytes.
std::optional<Condition> parse_condition(std::string_view text);
std::vector<Clause> parse_clauses(std::string_view text);

}  // namespace ksp::osm
