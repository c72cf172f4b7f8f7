#pragma once

#include "inputs/pairs.hpp"
#include "inputs/zones.hpp"
#include "python/bindings.hpp"

namespace ksp::python {

/// A file, or the text of a table.
using TableSource = std::variant<nb::bytes, std::filesystem::path>;

/// Without centroids, the graph's own.
Zones zones_from(const Graph& graph, const std::optional<TableSource>& centroids,
                 const ZoneColumns& columns = {});

/// The source must outlive the reader.
PairReader open_demand(const Graph& graph, const TableSource& source,
                       const std::optional<TableSource>& centroids, const ByRole& columns,
                       const std::vector<std::string>& keep);

void bind_demand(nb::module_& module);

}  // namespace ksp::python
