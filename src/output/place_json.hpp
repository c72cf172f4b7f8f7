#pragma once

#include <string>

#include "describe/answer.hpp"
#include "text/json_writer.hpp"

namespace ksp {

/// A number, or a string where the graph's nodes have names.
void append_json_node(std::string& out, const Graph& graph, NodeId node);
/// Where a point met the network. `name` is null unless it was given by name.
void write_place_members(JsonWriter& json, const Graph& graph, const Place& place, const NameMatch* name);

}  // namespace ksp
