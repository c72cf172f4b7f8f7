// The formats whose header counts their nodes and arcs: DIMACS, the "N M" list and TNTP.

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "import/plain/counted.hpp"
#include "import/plain/id_list.hpp"
#include "text/figure_cells.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

/// A TNTP link has the first three, and may lack the others.
enum TntpColumn : std::uint8_t {
  kTntpStart,
  kTntpEnd,
  kTntpTime,
  kTntpLength,
  kTntpCapacity,
  kTntpB,
  kTntpPower,
  kTntpToll,
  kTntpLanes,
  kTntpColumns
};
using TntpFields = std::array<std::size_t, kTntpColumns>;
constexpr TntpFields kUsualTntpFields{0, 1, 4, 3, 2, 5, 6, 8, kNoField};
/// What the columns from kTntpTime on hold.
constexpr std::array kTntpFigures{LinkFigure::free_time, LinkFigure::length, LinkFigure::capacity,
                                  LinkFigure::b,         LinkFigure::power,  LinkFigure::toll,
                                  LinkFigure::lanes};

/// Follows a comment that names the columns. Names may hold spaces, so only tabs can tell them apart.
void follow_tntp_heading(std::string_view comment, TntpFields& fields) {
  static const std::array<ColumnSpec, kTntpColumns> columns{
      {{"init_node", end_id_names(start_words())},
       {"term_node", end_id_names(end_words())},
       {"free_flow_time", {{"freeflowtime", "fftt", "ftime", "fft"}}},
       {"length", {{"length"}}},
       {"capacity", {{"capacity", "cap"}}},
       {"b", {{"b", "alpha"}}},
       {"power", {{"power", "beta"}}},
       {"toll", {{"toll"}}},
       {"lanes", {{"lanes"}}}}};
  std::vector<std::string_view> names;
  comment.remove_prefix(comment.find('~') + 1);
  while (!comment.empty()) {
    const auto end = std::min(comment.find('\t'), comment.size() - 1) + 1;
    if (const auto name = trimmed(comment.substr(0, end)); !name.empty()) names.push_back(name);
    comment.remove_prefix(end);
  }
  if (names.size() > limits::kColumns) return;
  const auto matches = match_columns(names, columns);
  if (std::any_of(matches.begin(), matches.begin() + kTntpLength,
                  [](auto match) { return match.field == kNoField; }))
    return;
  std::ranges::transform(matches, fields.begin(), &ColumnMatch::field);
}

/// A figure that cannot be read must not stop the import, as routes do not need it. The first is noted.
void add_tntp_figures(CountedFile& file, const TntpFields& fields, const LineReader& lines,
                      std::string& note) {
  for (std::size_t column = kTntpTime; column < kTntpColumns; ++column) {
    std::string_view word = fields[column] < file.words.size() ? file.words[fields[column]] : "";
    if (word.ends_with(';')) word.remove_suffix(1);
    const LinkFigure figure = kTntpFigures[column - kTntpTime];
    const auto [value, fault] =
        read_figure(word, figure == LinkFigure::capacity ? FigureKind::capacity : FigureKind::small, 0);
    file.result.network.figures.of(figure).push_back(value);
    if (fault.empty() || column == kTntpTime || !note.empty()) continue;
    note = fmt::format("{}: the {} {} {}, so it was left out, as are any others like it",
                       lines.where(lines.line()), kLinkFigureNames[index(figure)], excerpt(word), fault);
  }
}

void read_tntp_metadata(CountedFile& file, std::int64_t& first_thru) {
  const auto close = file.text.find('>'), open = file.text.find('<');
  if (close == std::string_view::npos) file.expected("\"<NAME> value\"");
  const auto tag = lower_case(trimmed(file.text.substr(open + 1, close - open - 1)));
  if (tag != "number of nodes" && tag != "number of links" && tag != "first thru node") return;
  split_words(file.text.substr(close + 1), file.words);
  if (file.words.empty()) file.expected("a number after the name");
  if (tag == "number of nodes") file.declare_nodes(file.words[0]);
  if (tag == "number of links") file.declare_arcs(file.words[0]);
  if (tag == "first thru node") first_thru = file.whole(file.words[0], "first thru node");
}

}  // namespace

PlainImport read_dimacs(LineReader& lines) {
  CountedFile file(lines);
  const auto& words = file.words;
  file.next();
  if (words.size() != 4 || lower_case(words[1]) != "sp")
    file.expected("a shortest-path problem, \"p sp NODES ARCS\"");
  file.declare_nodes(words[2]);
  file.declare_arcs(words[3]);
  while (file.next()) {
    if (words[0][0] == 'c' || words[0][0] == 'C' || file.at_comment()) continue;
    if (words.size() != 4 || (words[0] != "a" && words[0] != "A"))
      file.expected("an arc, \"a FROM TO COST\"");
    file.result.network.edges.push_back({file.node(words[1], 1), file.node(words[2], 1)});
    file.add_cost(words[3]);
  }
  file.check_complete();
  file.number_nodes(1);
  return file.finish();
}

PlainImport read_counted_list(LineReader& lines) {
  CountedFile file(lines);
  const auto& words = file.words;
  file.next();
  file.declare_nodes(words[0]);
  file.declare_arcs(words[1]);
  bool has_zero = false, has_last = false;
  while (file.next()) {
    if (file.at_comment()) continue;
    if (words.size() != 3) file.expected("an arc, \"FROM TO COST\"");
    const auto from = file.node(words[0], 0), to = file.node(words[1], 0);
    has_zero |= index(std::min(from, to)) == 0;
    has_last |= index(std::max(from, to)) == *file.nodes;
    if (has_zero && has_last) {
      lines.fail(fmt::format("the arcs use both node 0 and node {0}, but the header declares only {0} nodes",
                             *file.nodes));
    }
    file.result.network.edges.push_back({from, to});
    file.add_cost(words[2]);
  }
  file.check_complete();
  file.number_nodes(has_zero ? 0 : 1);
  return file.finish();
}

PlainImport read_tntp(LineReader& lines) {
  CountedFile file(lines);
  auto& network = file.result.network;
  const auto& words = file.words;
  std::int64_t first_thru = 1;
  TntpFields fields = kUsualTntpFields;
  std::string unread_figure;
  std::vector<std::int64_t> ends;
  while (file.next()) {
    if (words[0][0] == '~') {
      if (ends.empty()) follow_tntp_heading(file.text, fields);
    } else if (words[0][0] == '<' && ends.empty()) {
      read_tntp_metadata(file, first_thru);
    } else if (!file.at_comment()) {
      if (words.size() <= std::max({fields[kTntpStart], fields[kTntpEnd], fields[kTntpTime]}) ||
          lower_case(words[0]) == "origin") {
        file.expected("a link of a _net.tntp file: init node, term node, capacity, length, free-flow time");
      }
      ends.push_back(file.whole(words[fields[kTntpStart]], "node"));
      ends.push_back(file.whole(words[fields[kTntpEnd]], "node"));
      file.add_cost(words[fields[kTntpTime]]);
      add_tntp_figures(file, fields, lines, unread_figure);
    }
  }
  file.check_complete();
  if (ends.empty()) lines.fail_file("there are no links below the metadata");

  // Most networks number their nodes from 1, but some keep the ids of the model that they came from.
  const auto [least, most] = std::ranges::minmax(ends);
  if (file.nodes && least >= 1 && most <= static_cast<std::int64_t>(*file.nodes)) {
    for (std::size_t at = 0; at < ends.size(); at += 2) {
      network.edges.push_back({static_cast<NodeId>(ends[at]), static_cast<NodeId>(ends[at + 1])});
    }
    file.number_nodes(1);
  } else {
    connect_ends(IdList(std::move(ends)), network);
  }
  if (first_thru > network.node_ids.front() && first_thru > 1) {
    for (const auto id : network.node_ids) network.ends_only.push_back(id < first_thru);
    file.result.notes.push_back(fmt::format(
        "nodes below {} are zones: a route may start or end at one, but not pass through", first_thru));
  }
  file.result.survey.lengths = network.figures.of(LinkFigure::length);
  if (!unread_figure.empty()) file.result.notes.push_back(unread_figure);
  file.result.notes.emplace_back("costs are free-flow times");
  return file.finish();
}

}  // namespace ksp
