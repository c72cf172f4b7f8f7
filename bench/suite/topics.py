"""The tables of docs/performance.md. Each gathers from several sections the figures that users ask for."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from statistics import median

from .bench import Figures
from .report import megabytes, number, table, title
from .sections import cliffs, diverse, equilibrium, fleets, peers, steps, vehicles

#: Each section's figures, by its name.
Results = dict[str, Figures]
Row = list[str]
COMPARISON = ("What", "ksp", "Beside it", "Ratio")


def ms(value: float) -> str:
    return f"{number(value)} ms" if value < 1000 else seconds(value / 1000)


def seconds(value: float) -> str:
    return f"{number(value)} s"


def versus(what: str, ours: float, peer: str, theirs: float | None, form: Callable[[float], str] = ms) -> Row:
    """For a figure of which less is better. `theirs` is None when the peer could not be run."""
    if not theirs:
        return [what, form(ours), "", ""]
    return [what, form(ours), f"{peer}: {form(theirs)}", f"{number(theirs / ours)}×"]


def versus_rate(what: str, ours: float, peer: str, theirs: float | None) -> Row:
    if not theirs:
        return [what, number(ours), "", ""]
    return [what, number(ours), f"{peer}: {number(theirs)}", f"{number(ours / theirs)}×"]


def shortest_routes(results: Results) -> str:
    rows = []
    for name, cases in results["queries"].items():
        times = (
            f"{number(cases[k]['ms'])}, {number(cases[k]['p99_ms'])} ({number(cases[k]['whole_ms'])})"
            for k in ("k10", "k100", "k1000")
        )
        rows.append(
            [title(name), f"{cases['dijkstra']['nodes']:,.0f}", *times, number(cases["dijkstra"]["ms"])]
        )
    return table(["Milliseconds", "Nodes", "10 routes", "100 routes", "1,000 routes", "One Dijkstra"], rows)


def whole_commands(results: Results) -> str:
    commands, growth = results["commands"], results["growth"]
    city = title(commands["name"])
    rows = [[f"{city}: one command for 10 routes, from start to end", ms(commands["start_ms"])]]
    for output, (one, two) in commands["rates"].items():
        rates = f"{number(one)} pairs a second; {number(two)} on two threads"
        rows.append([f"{city}: a batch, 10 routes a pair, {output}", rates])
    if batch := results["many"].get("batch"):
        for output, time in batch["ms"].items():
            rows.append(
                [f"{title(batch['name'])}: a batch, 1,000 routes a pair, {output}", f"{ms(time)} a pair"]
            )
    largest = growth["steps"][-1]
    time, peak = (
        median(run["whole_ms"] for run in largest["runs"]),
        max(run["peak"] for run in largest["runs"]),
    )
    rows.append(
        [
            f"{title(growth['name'])}: one command for {largest['k']:,} routes",
            f"{ms(time)}, {megabytes(peak)}",
        ]
    )
    return table(["What", "ksp"], rows)


def libraries(results: Results) -> str:
    rows = []
    for name, graph in results["peers"]["graphs"].items():
        for k in (10, 100) if graph["peers"] else ():
            peer = min(graph["peers"], key=lambda peer: peers.advantage(graph, peer, k))
            ratio, is_bound = peers.advantage(graph, peer, k)
            theirs = ms(median(peers.run_at(graph["peers"][peer], k)["ms"]))
            rows.append(
                [
                    f"{title(name)}, {k} routes",
                    ms(graph["ours_ms"][peers.KS.index(k)]),
                    f"all: over {theirs}" if is_bound else f"{peer}: {theirs}",
                    f"{'over ' if is_bound else ''}{number(ratio)}×",
                ]
            )
    return table(["Search", "ksp", "The fastest library", "Ratio"], rows)


def beside_osrm(results: Results) -> Iterator[Row]:
    osrm, match, server = results["osrm"], results["match"], results["server"]
    yield versus("One route", osrm["k1_ms"], "OSRM", osrm.get("osrm_ms"))
    yield versus("10 routes", osrm["k10_ms"], "OSRM's one", osrm.get("osrm_ms"))
    if many := results["many"].get("osrm"):
        yield versus("1,000 routes", many["whole_ms"], "OSRM's three alternatives", many["osrm_ms"])
    city = results["diverse"]["extracts"][results["diverse"]["city"]]
    yield versus("Three different alternatives", city["ms"], "OSRM", city.get("osrm_ms"))
    found = diverse.success([sum(map(diverse.keeps_rules, pair["routes"])) for pair in city["pairs"]])[-1]
    theirs = f"OSRM: {diverse.success(city['osrm_counts'])[-1]:.0f}%" if "osrm_counts" in city else ""
    yield ["Pairs that get all three", f"{found:.0f}%", theirs, ""]
    yield versus_rate(
        "HTTP requests a second", server["single"]["rate"], "OSRM", server.get("osrm", {}).get("rate")
    )
    yield versus_rate(
        "GPS fixes matched a second",
        match["fixes"] / match["ours_s"],
        "OSRM",
        match["fixes"] / match["osrm_s"],
    )
    for step_s, noise_m, _, our_share, their_share in match["cases"]:
        what = f"Length matched rightly: a fix every {step_s} s, {noise_m} m of noise"
        yield [what, f"{our_share:.1f}%", f"OSRM: {their_share:.1f}%", ""]
    yield versus("Import", osrm["import_s"], "OSRM", osrm.get("osrm_import_s"), seconds)
    yield versus("Size on disk", osrm["bytes"], "OSRM", osrm.get("osrm_bytes"), megabytes)


def beside_valhalla(figures: Figures) -> Iterator[Row]:
    if not figures["version"]:
        return
    ours, theirs = figures["imports"]["both"], figures["imports"]["cars"]
    yield versus("Three different alternatives", figures["ms"], "Valhalla", figures["valhalla_ms"])
    yield versus("Import", ours["import_s"], "Valhalla", theirs["import_s"], seconds)
    yield versus("Size on disk", ours["bytes"], "Valhalla", theirs["bytes"], megabytes)


def routers(results: Results) -> str:
    return table(COMPARISON, [*beside_osrm(results), *beside_valhalla(results["valhalla"])])


def choice_sets(figures: Figures) -> Iterator[Row]:
    for one in figures.get("driven", {}).get("sets", []):
        _, fitted, others = one["shares"]
        covers = f"covers {fitted:.0f}% of those fitted to, {others:.0f}% of the others"
        yield [f"Choice set of {one['k']}, for taxi trips", f"{ms(one['ms'])}; {covers}", "", ""]
    if peer := figures.get("peer"):
        yield versus("Choice set of 20, Chicago", peer["ms"], "AequilibraE", peer.get("peer_ms"))
    for name, one in figures["exact"].items():
        yield [f"3 routes with proved limited overlap, {title(name)}", ms(one["ms"]), "", ""]


def equilibria(results: Results) -> str:
    figures = results["equilibrium"]
    rows = [[what, seconds(found["seconds"]), "", ""] for what, found, _ in equilibrium.cases(figures)]
    for name, found in figures["problems"].items():
        what = f"{equilibrium.PROBLEMS[name].title}, to {equilibrium.PEER_GAP:.0e}"
        if "peer_s" in found:
            rows.append(versus(what, found["rough_s"], "AequilibraE's BFW", found["peer_s"], seconds))
    return table(COMPARISON, rows)


def modelling(results: Results) -> str:
    rows = list(choice_sets(results["choice"]))
    if flows := results["flows"].get("flows"):
        what = f"Flows of {flows['pairs']:,} OD pairs, 5 routes each, Chicago"
        rows.append(versus(what, flows["seconds"][1], "AequilibraE", flows.get("peer_s"), seconds))
    if vital := results["flows"].get("vital"):
        what = f"Vital roads of {vital['pairs'] // 10:,} OD pairs, {title(vital['name'])}"
        rows.append(
            versus(what, vital["seconds"][0], "a query for each closure", vital["queries_s"], seconds)
        )
    if paths := results["python"].get("networkx"):
        what = f"`shortest_simple_paths`, {paths['k']} routes, {title(paths['name'])}"
        rows.append(versus(what, paths["median_ksp_s"], "NetworkX", paths["median_networkx_s"], seconds))
    if costs := results["python"].get("costs"):
        rows.append(
            [f"{costs['k']:,} routes in Python, {title(costs['name'])}", ms(costs["call_ms"]), "", ""]
        )
    if batch := results["python"].get("dask"):
        rates = batch["pairs_per_s"]
        what = f"Pairs a second with Dask, {batch['workers']} workers"
        rows.append(
            versus_rate(
                what,
                rates["dask"],
                "`ksp-route --batch`",
                rates["dask"] / batch["share_of_batch_rate"]["dask"],
            )
        )
    return table(COMPARISON, rows)


def tables_and_reach(results: Results) -> str:
    city, country, reach = results["tables"]["city"], results["tables"]["country"], results["reach"]
    side, (one, two) = city["side"], city["large_seconds"]
    large = f"{seconds(one)}; {seconds(two)} and {megabytes(city['large_peak'])} on two threads"
    nearby = f"{country['points']} nearby points, on a synthetic map of {country['junctions']:,} junctions"
    rows = [
        versus(
            f"A table of {side:,} by {side:,}", city["seconds"][0], "OSRM CH", city.get("osrm_s"), seconds
        ),
        [f"{10 * side:,} by {10 * side:,}", large, "", ""],
        versus(nearby, 1000 * country["seconds"], "One Dijkstra", country["dijkstra_ms"]),
        versus("The area within 15 minutes", reach["ms"], "Valhalla", reach.get("valhalla_ms")),
    ]
    return table(COMPARISON, rows)


def changed_maps(results: Results) -> str:
    changes, cases = results["changes"], results["vehicles"]["cases"]
    batch = f"A batch of {changes['batch_pairs']:,} pairs"
    figures = [
        ("The search for 10 routes, on a graph prepared with speeds", changes["search_ms"]["K = 10"], ms),
        (f"{batch}, 10 routes each, with a speeds file", changes["speeds_batch_s"], seconds),
        (f"{batch}, different routes, without motorways", changes["diverse_batch_s"], seconds),
        ("One search for different routes, without motorways", changes["diverse_one_ms"], ms),
    ]
    for what, position in (("One command", 0), ("Each pair of a batch", 1)):
        times = [cases[vehicle][position] for vehicle in (vehicles.PLAIN, vehicles.VEHICLE)]
        figures.append((f"{what}, for a vehicle of 4 m and 18 t", times, ms))
    rows = [[what, form(changed), form(unchanged)] for what, (unchanged, changed), form in figures]
    preparing = f"`ksp-prepare` takes {seconds(changes['prepare_s'][1])} for {changes['speed_rows']:,} speeds"
    if theirs := changes["osrm_customize_s"]:
        preparing += f", and `osrm-customize` {seconds(theirs)}"
    return f"{table(['What', 'Changed', 'Unchanged'], rows)}\n\n{preparing}. Both use every core."


def countries(results: Results) -> str:
    rows = [
        [
            f"{country['junctions']:,}",
            f"{seconds(country['import_s'])}, {megabytes(country['peak'])}",
            megabytes(country["bytes"]),
            ms(country["single_ms"]),
            *(ms(country["cases"][case]["ms"]) for case in ("k10", "dijkstra")),
        ]
        for country in [*results["scale"]["countries"], results["continent"]]
    ]
    return table(["Junctions", "Import", "File", "One command", "Search for 10 routes", "One Dijkstra"], rows)


@dataclass(frozen=True)
class Topic:
    write: Callable[[Results], str]
    sections: tuple[str, ...]


#: By the name of the page's block.
TOPICS = {
    "routes": Topic(shortest_routes, ("queries",)),
    "commands": Topic(whole_commands, ("commands", "many", "growth")),
    "cliffs": Topic(lambda results: cliffs.ratios_table(results["cliffs"]), ("cliffs",)),
    "libraries": Topic(libraries, ("peers",)),
    "routers": Topic(routers, ("osrm", "many", "diverse", "server", "match", "valhalla")),
    "steps": Topic(lambda results: steps.agreement_table(results["steps"]), ("steps",)),
    "tables": Topic(tables_and_reach, ("tables", "reach")),
    "modelling": Topic(modelling, ("choice", "flows", "python")),
    "equilibrium": Topic(equilibria, ("equilibrium",)),
    "changes": Topic(changed_maps, ("changes", "vehicles")),
    "fleets": Topic(lambda results: fleets.times_table(results["fleets"]), ("fleets",)),
    "countries": Topic(countries, ("scale", "continent")),
}
