#include "analysis/pair_tables.hpp"

#include <fmt/core.h>

#include <initializer_list>
#include <vector>

#include "analysis/roads.hpp"
#include "describe/route_ids.hpp"
#include "text/json_writer.hpp"

namespace ksp {
namespace {

void append_text_cells(std::string& out, std::initializer_list<std::string_view> cells) {
  for (const std::string_view cell : cells) {
    append_csv_text(out, cell);
    out += ',';
  }
}

void append_figure_cells(std::string& out, std::initializer_list<double> cells) {
  for (const double cell : cells) {
    append_figure(out, cell);
    out += ',';
  }
}

void append_pair_cells(std::string& out, const Pair& pair) {
  append_text_cells(out, {pair.id, origin_text(pair), destination_text(pair)});
}

void append_outcome_cells(std::string& out, const PairResult& result) {
  append_pair_cells(out, result.pair);
  append_figure_cells(out, {result.pair.demand});
  append_text_cells(out, {codes(result.answer.status).name, result.answer.message});
}

/// A JSON array of ids; or of the names at those positions, if there are any names.
std::string id_list(const std::vector<std::int64_t>& numbers, const Strings& names) {
  std::string text;
  JsonWriter json(text);
  json.begin_array();
  for (const std::int64_t number : numbers) {
    if (names.size() > 0) {
      json.text(names[static_cast<std::size_t>(number)]);
    } else {
      json.integer(number);
    }
  }
  json.end_array();
  return text;
}

}  // namespace

void append_unrouted_row(std::string& out, const PairResult& result) {
  if (result.routed()) return;
  append_outcome_cells(out, result);
  out.back() = '\n';
}

std::string pairs_header(bool compares) {
  return fmt::format("id,origin,destination,demand,status,message,routes,best_cost,mean_cost,logsum,flow{}\n",
                     compares ? ",unchanged_best_cost,unchanged_mean_cost,unchanged_logsum" : "");
}

void append_pair_row(std::string& out, const PairResult& result, bool compares) {
  const auto append_costs = [&](const RouteChoice& choice) {
    if (choice.flows.empty()) {
      out += ",,,";
    } else {
      append_figure_cells(out, {choice.best_cost, choice.mean_cost, choice.logsum});
    }
  };
  append_outcome_cells(out, result);
  append_figure_cells(out, {static_cast<double>(result.answer.routes.size())});
  append_costs(result.choice);
  append_figure_cells(out, {trips_in(result.selected_flow())});
  if (compares) append_costs(result.unchanged);
  out.back() = '\n';
}

std::string routes_header(const Graph& graph) {
  return fmt::format("id,origin,destination,rank,cost,path_size,probability,flow,nodes,{}s\n",
                     road_word(graph));
}

void append_route_rows(std::string& out, const PairResult& result) {
  const Answer& answer = result.answer;
  const RouteChoice& choice = result.choice;
  for (std::size_t i = 0; i < answer.routes.size(); ++i) {
    if (!choice.selected[i]) continue;
    const Graph& graph = answer.weights->graph();
    const Route& route = answer.routes[i];
    append_pair_cells(out, result.pair);
    append_figure_cells(out, {static_cast<double>(i + 1), answer.weights->in_units(route.cost),
                              route.path_size, choice.probabilities[i], trips_in(choice.flows[i])});
    append_text_cells(out, {id_list(node_numbers(answer, route), graph.labels.node_name),
                            id_list(road_numbers(answer, route), graph.labels.edge_name)});
    out.back() = '\n';
  }
}

}  // namespace ksp
