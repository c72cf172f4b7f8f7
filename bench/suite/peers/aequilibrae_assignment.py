"""AequilibraE's bi-conjugate Frank-Wolfe, on one core, with its graph and its matrix prepared beforehand."""

import gzip
import importlib
import os
import re
import time
import warnings
from pathlib import Path
from typing import Any

MOST_ITERATIONS = 2000
#: It refuses a link that takes no time.
LEAST_TIME = 1e-8
COLUMNS = ["a_node", "b_node", "capacity", "length", "time", "b", "power", "speed", "toll"]

# Its progress bars take time. It reads this as it is imported.
os.environ["AEQ_SHOW_PROGRESS"] = "FALSE"


def text_of(file: Path) -> str:
    return gzip.decompress(file.read_bytes()).decode() if file.suffix == ".gz" else file.read_text()


def stated(text: str, tag: str) -> int:
    return int(re.findall(rf"{tag}>\s*(\d+)", text)[0])


def read_graph(text: str, toll_weight: float, distance_weight: float) -> Any:
    np, pd, paths = map(importlib.import_module, ("numpy", "pandas", "aequilibrae.paths"))
    rows = [line.split()[: len(COLUMNS)] for line in text.splitlines() if line.strip()[:1].isdigit()]
    links = pd.DataFrame(rows, columns=COLUMNS).astype(float).astype({"a_node": int, "b_node": int})
    graph = paths.Graph()
    graph.network = links.assign(
        link_id=links.index + 1,
        direction=1,
        time=links["time"].clip(lower=LEAST_TIME),
        fixed=toll_weight * links["toll"] + distance_weight * links["length"],
    )
    graph.prepare_graph(np.arange(1, stated(text, "NUMBER OF ZONES") + 1))
    graph.set_graph("time")
    graph.set_blocked_centroid_flows(stated(text, "THRU NODE") > 1)
    return graph


def read_matrix(text: str, zones: Any) -> Any:
    matrix = importlib.import_module("aequilibrae.matrix").AequilibraeMatrix()
    matrix.create_empty(zones=len(zones), matrix_names=["trips"], memory_only=True)
    matrix.index[:] = zones
    cells = matrix.matrix["trips"]
    cells[:] = 0
    for block in text.split("Origin")[1:]:
        origin = int(block.split()[0])
        for destination, trips in re.findall(r"(\d+)\s*:\s*([\d.eE+-]+)", block):
            cells[origin - 1, int(destination) - 1] = 0 if int(destination) == origin else float(trips)
    matrix.computational_view(["trips"])
    return matrix


def time_assignment(
    network: Path, trips: Path, gap: float, toll_weight: float, distance_weight: float
) -> dict[str, Any]:
    """Its seconds, the gap that it reached, and the flow on each link in the order of the TNTP file."""
    paths = importlib.import_module("aequilibrae.paths")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        graph = read_graph(text_of(network), toll_weight, distance_weight)
        cars = paths.TrafficClass("car", graph, read_matrix(text_of(trips), graph.centroids))
        if toll_weight or distance_weight:
            cars.set_fixed_cost("fixed")
        assignment = paths.TrafficAssignment()
        assignment.set_classes([cars])
        assignment.set_vdf("BPR")
        assignment.set_vdf_parameters({"alpha": "b", "beta": "power"})
        assignment.set_capacity_field("capacity")
        assignment.set_time_field("time")
        assignment.set_algorithm("bfw")
        assignment.set_cores(1)
        assignment.max_iter = MOST_ITERATIONS
        assignment.rgap_target = gap
        begun = time.perf_counter()
        assignment.execute()
        seconds = time.perf_counter() - begun
        flows = assignment.results()["trips_tot"].fillna(0)
    return {"seconds": seconds, "gap": float(assignment.assignment.rgap), "flows": dict(flows.items())}
