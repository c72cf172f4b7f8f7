#include "import/plain/link_measures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "text/strings.hpp"

namespace ksp {

LinkMeasures::LinkMeasures(Rows& rows, const LinkContext& context, const PlainOptions& options)
    : row_(rows), context_(context), options_(options) {
  const auto named = [&](std::string_view role) { return options.columns.contains(role); };
  // What the user names is what the user means.
  if (!named("cost") && (named("length") || named("time") || named("speed"))) {
    rows.ignore(kLinkCost);
    rows.ignore(kLinkWeight);
  }
  if (named("speed") && !named("time")) rows.ignore(kLinkTime);
  if (named("time") && !named("speed")) rows.ignore(kLinkSpeed);
  if (named("cost")) {
    for (const auto column : {kLinkWeight, kLinkLength, kLinkTime, kLinkSpeed}) rows.ignore(column);
  }
  if (context.basis && context.basis != CostBasis::speed) rows.ignore(kLinkSpeed);
  if (context.basis && context.basis != CostBasis::given && context.basis != CostBasis::time) {
    for (const auto column : {kLinkCost, kLinkWeight, kLinkReverseCost, kLinkTime}) rows.ignore(column);
  }
  if (!rows.has(kLinkReverseCost)) return;
  for (const auto column : {kLinkLength, kLinkTime, kLinkWeight, kLinkCost}) {
    if (rows.has(column)) forward_ = column;
  }
  if (!forward_)
    rows.lines().fail_file("there is a reverse cost, but no cost; name it with --column cost=NAME");
  rows.require_one(*forward_);
}

bool LinkMeasures::has_own_cost() const {
  return row_.has(kLinkCost) || row_.has(kLinkWeight) || (row_.has(kLinkTime) && !row_.has(kLinkLength));
}

bool LinkMeasures::has_amounts() const { return has_own_cost() || row_.has(kLinkLength); }

void LinkMeasures::add_row(Passage open) {
  if (!forward_) {
    for (MeasureColumn* column : {&cost_, &weight_, &length_, &time_, &speed_}) column->add(row_);
    return;
  }
  for (const std::size_t column : {*forward_, std::size_t{kLinkReverseCost}}) {
    const bool closed = open == (column == kLinkReverseCost ? Passage::forward : Passage::backward);
    const auto fault = both_ways_.add(closed ? "inf" : row_.text(column), row_.line());
    if (!fault.empty()) row_.fail(column, fault);
  }
}

/// A lone CSV file with lengths and speeds costs its lengths.
bool LinkMeasures::uses_speeds() const {
  return speed_.says_something() &&
         (context_.source != LinkSource::csv || options_.columns.contains("speed"));
}

void LinkMeasures::take_as_cost(MeasureColumn& column, PlainImport& result) {
  if (column.column() != kLinkLength || !column.says_something()) column.refuse_blanks();
  const std::string& name = row_.name_of(column.column());
  if (lower_case(name) != "cost")
    result.notes.push_back(fmt::format("costs are from the column {}", excerpt(name)));
  taken_ = column.column();
  std::move(column).assign(row_, result);
}

/// Lengths that are not `needed` only test the coordinates, so their faults do not matter.
void LinkMeasures::keep_lengths(bool needed, PlainImport& result) const {
  if (!length_.says_something()) return;
  std::vector<std::string> unwanted_notes;
  try {
    result.survey.lengths = length_.values(row_, needed ? result.notes : unwanted_notes);
  } catch (const InputError&) {
    if (needed) throw;
    return;
  }
  if (const auto unit = unit_in_heading(Quantity::length, row_.name_of(kLinkLength)))
    result.survey.units.length = unit;
}

void LinkMeasures::pass_over(std::initializer_list<std::size_t> columns) {
  for (const std::size_t column : columns) {
    if (column != forward_) row_.ignore(column);
  }
}

void LinkMeasures::note_idle_columns(PlainImport& result) const {
  for (const MeasureColumn* column : {&cost_, &weight_, &time_, &length_}) {
    if (!row_.has(column->column()) || column->says_something()) continue;
    result.notes.push_back(fmt::format("the column {} is all zeros and blanks, so it was left out",
                                       excerpt(row_.name_of(column->column()))));
  }
}

void LinkMeasures::finish(bool has_lines, PlainImport& result) {
  both_ways_.set_delimiter(row_.delimiter());
  if (forward_) {
    pass_over({kLinkCost, kLinkWeight, kLinkLength, kLinkTime, kLinkSpeed});
    return assign_costs(std::move(both_ways_), true, row_.lines(), result);
  }
  Survey& survey = result.survey;
  const bool gmns = context_.source == LinkSource::gmns;
  MeasureColumn& own = cost_.says_something() ? cost_ : weight_;
  const bool measured =
      own.says_something() || time_.says_something() || length_.says_something() || uses_speeds();
  if (!measured && (options_.columns.contains("cost") || (!has_lines && !gmns))) {
    for (MeasureColumn* zeros : {&cost_, &weight_, &time_, &length_}) {
      if (row_.has(zeros->column())) return take_as_cost(*zeros, result);
    }
  }
  note_idle_columns(result);

  // In GMNS a cost is a toll, beside the time.
  const bool timed_gmns = gmns && (uses_speeds() || time_.says_something());
  if (own.says_something() && timed_gmns) pass_over({kLinkCost, kLinkWeight});
  if (own.says_something() && !timed_gmns) {
    pass_over({kLinkTime, kLinkSpeed});
    if (&own == &cost_) pass_over({kLinkWeight});
    keep_lengths(false, result);
    take_as_cost(own, result);
  } else if (uses_speeds() && (gmns || !time_.says_something())) {
    survey.basis = CostBasis::speed;
    if (time_.says_something()) pass_over({kLinkTime});
    keep_lengths(true, result);
    survey.speeds = speed_.values(row_, result.notes);
    if (const auto unit = unit_in_heading(Quantity::speed, row_.name_of(kLinkSpeed)))
      survey.units.speed = unit;
    result.notes.push_back(
        fmt::format("costs are seconds: length over {}", excerpt(row_.name_of(kLinkSpeed))));
  } else if (time_.says_something()) {
    survey.basis = CostBasis::time;
    pass_over({kLinkSpeed});
    survey.measures_lines = context_.source != LinkSource::csv || options_.columns.contains("geometry");
    keep_lengths(true, result);
    std::vector<std::string> notes_to_come;
    survey.times = time_.values(row_, notes_to_come);
    survey.units.time = unit_in_heading(Quantity::time, row_.name_of(kLinkTime));
    take_as_cost(time_, result);
  } else if (length_.says_something()) {
    survey.basis = CostBasis::length;
    keep_lengths(false, result);
    take_as_cost(length_, result);
    if (speed_.says_something()) {
      result.notes.push_back(
          fmt::format("to route by time, add --column speed={}", row_.name_of(kLinkSpeed)));
    }
  } else {
    survey.basis = CostBasis::line;
    pass_over({kLinkSpeed});
  }
}

}  // namespace ksp
