#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

/// Finding a table's columns by the names in its header.
namespace ksp {

/// The names that a column goes by, in lower case and with letters and digits only. A `*` stands for any
/// run of them.
using Synonyms = std::vector<std::string>;

/// Every start joined to every end, in either order: "fromlat", "latfrom".
Synonyms joined_names(const Synonyms& starts, const Synonyms& ends);
/// The usual words for the two ends of a trip or an arc.
const Synonyms& start_words();
const Synonyms& end_words();
/// The names of a column with the node at one of those ends, in three groups: "fromnode", "fromid", "from".
std::vector<Synonyms> end_id_names(Synonyms end);

struct ColumnSpec {
  /// As the manual spells it.
  std::string_view name;
  /// Groups of names, the surest first. A header's name in an earlier group wins; two in one group clash.
  std::vector<Synonyms> names;
};

inline constexpr std::size_t kNoField = static_cast<std::size_t>(-1);

struct ColumnMatch {
  /// The position in the header, or kNoField.
  std::size_t field = kNoField;
  /// Another position with as good a claim, or kNoField.
  std::size_t rival = kNoField;
};

/// One match for each column. Case, spaces, punctuation and units in brackets make no difference.
/// A `*` counts only for a heading that fits no other column. A heading that a Shapefile has cut to ten
/// letters goes to the column that it must be the start of, if that has no other.
std::vector<ColumnMatch> match_columns(std::span<const std::string_view> header,
                                       std::span<const ColumnSpec> columns);

/// Which of a table's further columns could change the result.
struct Concern {
  Synonyms suspects{"*"};
  /// Exceptions among those.
  Synonyms harmless;
};

/// The headings of concern that no match uses. Every reader tells the user of these, with unused_words().
std::vector<std::string> unused_headings(std::span<const std::string> header,
                                         std::span<const ColumnMatch> matches, const Concern& concern);
/// `the columns "a" and "b" were not used`
std::string unused_words(std::span<const std::string> headings);

/// Whether a row or a column with this label holds the sums of the others.
bool labels_totals(std::string_view label);

/// A header's name in the form of Synonyms.
std::string bare_column_name(std::string_view name);

/// What the user says of some of a table's columns, such as their names, by role.
using ByRole = std::map<std::string, std::string, std::less<>>;

/// From the values of a flag, each ROLE=VALUE. Throws UsageError.
ByRole parse_by_role(std::string_view flag, const std::vector<std::string>& values);

/// Gives each role in `names` that name alone, and takes it from all other columns. Throws UsageError for a
/// role that is not among the first `public_roles` columns.
void name_columns(std::span<ColumnSpec> columns, std::size_t public_roles, const ByRole& names);

}  // namespace ksp
