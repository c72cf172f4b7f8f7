"""Directions held to OSRM's steps, where the two take the same roads; and what walks and rides are like."""

import json
import math
from collections.abc import Iterator
from pathlib import Path

from ..bench import Absent, Bench, Figures
from ..peers import osrm
from ..processes import run
from ..report import Report, Target, table, title

EXTRACTS = ("rhein-neckar", "newport-wales")
CIRCLES = ("roundabout", "rotary")
#: OSRM's turns, forks and exits. Going straight on is none, unless at a fork or a roundabout.
COMPARED = ("turn", "end of road", "continue", "fork", "on ramp", "off ramp", "roundabout turn", *CIRCLES)
#: The two may tell one manoeuvre at either end of a corner's slip road.
SAME_PLACE_M = 60
#: On each side of a manoeuvre, the routes must share this many points.
SHARED_POINTS = 4
SHORT_STEP_M = 15
#: Longitude and latitude.
Point = list[float]


def metres_between(a: Point, b: Point) -> float:
    return 111_195 * math.hypot(a[1] - b[1], (a[0] - b[0]) * math.cos(math.radians(a[1])))


def side_of(modifier: str) -> str:
    return modifier.rpartition(" ")[2]


def shared_manoeuvres(theirs: list[Figures], line: list[Point]) -> Iterator[Figures]:
    """OSRM has coordinates to six decimals, and ksp to seven."""
    cells = {
        (math.floor(lon * 1e6) + east, math.floor(lat * 1e6) + north)
        for lon, lat in line
        for east in (0, 1)
        for north in (0, 1)
    }
    for i, step in enumerate(theirs[1:-1], 1):
        manoeuvre = step["maneuver"]
        is_circle = manoeuvre["type"] in CIRCLES
        is_turn = manoeuvre.get("modifier") != "straight" or is_circle or manoeuvre["type"] == "fork"
        ahead = (
            step["line"] + theirs[i + 1]["line"][:SHARED_POINTS]
            if is_circle
            else step["line"][:SHARED_POINTS]
        )
        around = theirs[i - 1]["line"][-SHARED_POINTS:] + ahead
        is_shared = all((round(lon * 1e6), round(lat * 1e6)) in cells for lon, lat in around)
        if manoeuvre["type"] in COMPARED and is_turn and is_shared:
            yield manoeuvre


def agrees(theirs: Figures, ours: Figures) -> bool:
    if theirs["type"] in CIRCLES or (theirs["type"] == "roundabout turn" and "exit" in ours):
        return bool(ours.get("exit") == theirs.get("exit"))
    return side_of(ours.get("modifier", "")) == side_of(theirs["modifier"])


def compare(bench: Bench, name: str) -> Figures:
    graph = bench.graph(name)
    pairs = bench.routed_pairs(graph, bench.sizes.pairs)
    trips = [[float(cell) for cell in row.split(",")] for row in pairs.rows]
    theirs = osrm.steps_of(osrm.imported(bench, name), trips)
    verdicts, differences = {}, {}
    for trip, steps, answer in zip(
        trips, theirs, bench.answers(graph, pairs, "-k", 1, "--directions"), strict=True
    ):
        route = answer["routes"][0]
        for manoeuvre in shared_manoeuvres(steps, route["geometry"]):
            key = (
                *manoeuvre["location"],
                manoeuvre["bearing_before"],
                manoeuvre["bearing_after"],
                manoeuvre.get("exit"),
            )
            near = [
                step
                for step in route["directions"]
                if metres_between([step["lon"], step["lat"]], manoeuvre["location"]) <= SAME_PLACE_M
            ]
            verdicts[key] = any(agrees(manoeuvre, step) for step in near)
            if not verdicts[key]:
                differences[key] = {"trip": trip, "osrm": manoeuvre, "ours": [step["text"] for step in near]}
    (bench.folder / f"steps-{name}.json").write_text(json.dumps(list(differences.values()), indent=1))
    return {"compared": len(verdicts), "agreeing": sum(verdicts.values())}


def directions_by(bench: Bench, name: str, profile: str) -> list[list[Figures]]:
    graph: Path = bench.folder / f"{name}-{profile}.ksp"
    run(bench.program("import"), bench.options.extracts[name], "--profile", profile, "-o", graph)
    answers = bench.answers(
        graph, bench.routed_pairs(graph, min(100, bench.sizes.pairs)), "-k", 1, "--directions"
    )
    return [answer["routes"][0]["directions"][:-1] for answer in answers]


def pushes_in_mid_trip(steps: list[Figures]) -> bool:
    ridden = [i for i, step in enumerate(steps) if step["mode"] == "cycling"]
    return bool(ridden) and any(step["mode"] == "pushing bike" for step in steps[ridden[0] : ridden[-1]])


def walks_and_rides(bench: Bench, name: str) -> Figures:
    walks, rides = directions_by(bench, name, "foot"), directions_by(bench, name, "bike")
    lengths = [step["distance_m"] for walk in walks for step in walk]
    return {
        "short_steps": sum(length < SHORT_STEP_M for length in lengths) / len(lengths),
        "by_boat": sum(any(step["mode"] == "ferry" for step in walk) for walk in walks) / len(walks),
        "pushing": sum(map(pushes_in_mid_trip, rides)) / len(rides),
    }


def measure(bench: Bench) -> Figures:
    if not osrm.version():
        raise Absent(osrm.MISSING)
    extracts = bench.options.extracts
    towns: list[str] = [name for name in ("heidelberg", "milan") if name in extracts] or [bench.city]
    return {
        "osrm": {
            name: compare(bench, name)
            for name in [name for name in EXTRACTS if name in extracts] or [bench.city]
        },
        "towns": {name: walks_and_rides(bench, name) for name in towns},
    }


def agreement_table(figures: Figures) -> str:
    rows = [
        [title(name), f"{own['compared']:,}", f"{own['agreeing'] / own['compared']:.1%}"]
        for name, own in figures["osrm"].items()
    ]
    return table(["Map", "OSRM's turns, forks and exits", "With the same side and number"], rows)


def report(figures: Figures) -> Report:
    targets = [
        Target.at_least(
            f"{title(name)}: OSRM's steps that agree", 100 * own["agreeing"] / own["compared"], 97, "{}%"
        )
        for name, own in figures["osrm"].items()
    ]
    header = ["", f"steps of a walk under {SHORT_STEP_M} m", "walks by boat", "rides that push in mid-trip"]
    rows = [
        [title(name), *(f"{share:.0%}" for share in own.values())] for name, own in figures["towns"].items()
    ]
    return Report(targets, [agreement_table(figures), table(header, rows)])
