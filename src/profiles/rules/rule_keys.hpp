#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "base/situation.hpp"
#include "profiles/profile.hpp"

/// The keys that limits and conditions are tagged with: NAME[:MODE][:DIRECTION][:conditional].
namespace ksp::osm {

inline constexpr std::string_view kConditionalSuffix = ":conditional";

struct RuleKey {
  enum class Kind : std::uint8_t {
    access,
    car_pool,
    lock,
    oneway,
    speed,
    limit,
    hazmat,
    restriction,
    exception
  } kind;
  /// Of a limit.
  Dimension dimension = Dimension::height;

  bool limits_vehicle() const { return kind == Kind::limit || kind == Kind::hazmat; }
  /// Whether the value means anything under this key.
  bool understands(std::string_view value) const;
};

/// What a key, with or without ":conditional", says to the profile. Nothing if it is for others.
std::optional<RuleKey> rule_key(Profile profile, std::string_view key);

/// The key with its parts in the order above, and its value. A tunnel's category becomes a ban on its loads.
std::pair<std::string, std::string> usual_spelling(const Tag& tag);

/// What the limits on size and load among the tags leave the vehicle in one direction.
Access access_by_limits(Profile profile, const Tags& tags, const Vehicle& vehicle, std::size_t direction);

}  // namespace ksp::osm
