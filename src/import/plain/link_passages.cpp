#include "import/plain/link_passages.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {

LinkPassages::LinkPassages(Rows& rows, const LinkContext& context, const PlainOptions& options,
                           bool oneway_counts)
    : row_(rows),
      uses_(context.uses),
      options_(options),
      has_ends_(rows.has(kLinkSource) && rows.has(kLinkTarget)),
      follows_oneway_(rows.has(kLinkOneway) && (oneway_counts || options.columns.contains("oneway"))),
      by_modes_(rows.has(kLinkUses) && bare_column_name(rows.name_of(kLinkUses)) == "modes") {
  if (rows.has(kLinkReverseCost) || options.columns.contains("direction")) rows.ignore(kLinkDirected);
  if ((rows.has(kLinkDirected) || follows_oneway_) && !options.columns.contains("direction"))
    rows.ignore(kLinkDirection);
  // A lone table of GMNS has all its links, unless a profile is asked for.
  const bool asked = options.profile != Profile::car || options.columns.contains("allowed_uses");
  if (context.source == LinkSource::csv && !asked && !by_modes_) rows.ignore(kLinkUses);
}

Passage LinkPassages::add_row() {
  const auto list = row_.value(kLinkUses);
  if (!(by_modes_ ? uses_.admit_modes(list) : uses_.admit(list))) barred_rows_.push_back(passages_.size());
  if (row_.has(kLinkOneway) && parse_truth(row_.value(kLinkOneway)) == false)
    two_way_rows_.push_back(passages_.size());
  const auto stated = stated_direction();
  // Beside a reverse cost, the two costs say which directions are open.
  if (stated && row_.has(kLinkReverseCost)) {
    passages_.push_back(Passage::forward);
  } else {
    passages_.push_back(stated ? *stated : directions_by_words());
  }
  return stated.value_or(Passage::both);
}

std::optional<Passage> LinkPassages::stated_direction() {
  const auto text = row_.value(kLinkDirection);
  const auto stated = parse_direction(text);
  has_directions_ |= stated.has_value();
  if (stated || text.empty()) return stated;
  // Many tables have a point of the compass under this name.
  if (has_directions_ || options_.columns.contains("direction"))
    row_.fail(kLinkDirection, "is not 0, 1 or -1; if the column means something else, rename it");
  row_.ignore(kLinkDirection);
  return std::nullopt;
}

Passage LinkPassages::directions_by_words() const {
  const auto column = follows_oneway_ && !row_.value(kLinkOneway).empty() ? kLinkOneway : kLinkDirected;
  const std::string word = lower_case(row_.value(column));
  if (word.empty()) return has_ends_ && !follows_oneway_ ? Passage::forward : Passage::both;
  if (column == kLinkOneway) {
    // Geofabrik's layers have F, T and B, where others mean false and true by the first two.
    if (word == "f" || word == "t")
      row_.fail(column, "could mean a direction or a truth; write yes, no or -1");
    if (parse_real(word) == -1 || word == "reverse" || word == "tf") return Passage::backward;
    if (word == "ft") return Passage::forward;
    if (word == "b" || word == "both" || word == "alternating") return Passage::both;
    if (word == "reversible") return Passage::closed;
  }
  const auto one_way = parse_truth(word);
  if (!one_way)
    row_.fail(column, column == kLinkOneway ? "is not yes, no or -1" : "is neither true nor false");
  return *one_way ? Passage::forward : Passage::both;
}

void LinkPassages::finish(PlainImport& result) {
  // Modes that leave the profile no link at all have letters of their own.
  if (by_modes_ && barred_rows_.size() == passages_.size()) {
    barred_rows_.clear();
    row_.ignore(kLinkUses);
  }
  for (const std::size_t row : barred_rows_) passages_[row] = Passage::closed;
  if (const auto closed = std::ranges::count(passages_, Passage::closed); closed > 0)
    result.notes.push_back(
        fmt::format("{} links are closed to the {} profile", closed, name_of(options_.profile)));
  if (has_directions_) {
    result.notes.push_back(
        fmt::format("in the column {}, 0 is both ways, 1 from source to target, and -1 back",
                    excerpt(row_.name_of(kLinkDirection))));
  }
  note_unfollowed_oneway(result);
  result.survey.passages = std::move(passages_);
}

void LinkPassages::note_unfollowed_oneway(PlainImport& result) const {
  if (two_way_rows_.empty() || follows_oneway_ || has_directions_ || options_.undirected ||
      row_.has(kLinkReverseCost))
    return;
  const auto& edges = result.network.edges;
  std::set<std::pair<NodeId, NodeId>> arcs;
  for (const auto& edge : edges) arcs.emplace(edge.from, edge.to);
  const auto lacking = std::ranges::count_if(
      two_way_rows_, [&](std::size_t i) { return !arcs.contains({edges[i].to, edges[i].from}); });
  if (lacking == 0) return;
  result.notes.push_back(
      fmt::format("each row is one direction, yet {} that are not one-way have no row back; "
                  "--column oneway={} makes them two-way",
                  lacking, row_.name_of(kLinkOneway)));
}

}  // namespace ksp
