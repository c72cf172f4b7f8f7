"""Holds truck routes to an extract's raw tags, with a reading of them that shares no code with ksp's.

    python3 bench/audit_trucks.py build/bin heidelberg.osm.pbf milan.osm.pbf

It checks limits, access, one-ways and turn restrictions as they stand when the route gets there, but not that
local roads serve only a trip's ends. As controls, it holds frozen routes, and those of a tiny truck at no
particular time, to the same rules, and so should find faults in those.
Needs osmium-tool. Exits with 1 if a route breaks a rule.
"""

import argparse
import json
import math
import random
import re
import subprocess
import tempfile
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any

Tags = dict[str, str]
MODES = ("hgv", "goods", "motorcar", "motor_vehicle", "vehicle")
DAYS = ("Mo", "Tu", "We", "Th", "Fr", "Sa", "Su")
SIZES = ("height", "width", "length", "weight", "axle-load")
LIMITS = {f"max{size.replace('-', '')}": size for size in SIZES} | {
    "maxheight:physical": "height",
    "maxwidth:physical": "width",
    "maxweightrating": "weight",
}
SPAN = r"(\d+)[:.](\d\d)(?::00)? *- *(\d+)[:.](\d\d)"
# No turn takes longer. A gate or a turn is met up to this long before the next link is entered.
TURN_S = 60


@dataclass(frozen=True)
class Trip:
    sizes: tuple[float, ...]
    depart: str
    holiday: bool = False
    hazmat: bool = False

    def size(self, name: str) -> float:
        return self.sizes[SIZES.index(name)]

    def after(self, seconds: float) -> "Trip":
        start = datetime.fromisoformat(self.depart)
        then = start + timedelta(seconds=max(seconds, 0))
        return replace(self, depart=then.isoformat(), holiday=self.holiday and then.date() == start.date())

    def flags(self) -> list[str]:
        words = [f"--{name}={size}" for name, size in zip(SIZES, self.sizes, strict=True)]
        words += ["--depart", self.depart] if self.depart else []
        return words + ["--holiday"] * self.holiday + ["--hazmat"] * self.hazmat


# Each leaves shortly before an hour at which many rules change.
TRIPS = (
    Trip((4, 2.55, 10, 18, 10), "2026-12-21T06:52"),
    Trip((4, 2.55, 16.5, 40, 11.5), "2026-12-22T21:52", hazmat=True),
    Trip((3.2, 2.3, 7, 7.5, 5), "2026-12-23T10:52"),
    Trip((3.6, 2.5, 9, 12, 8), "2026-12-25T23:52", holiday=True),
    Trip((2.6, 2.1, 6, 3.5, 2), "2020-04-04T09:52"),
)
CONTROL = Trip((1, 1, 1, 0.5, 0.3), "")


def days_named(rule: str) -> set[str]:
    days = {"PH"} if "PH" in rule else set()
    day = "|".join(DAYS)
    for first, last in re.findall(rf"\b({day})\b(?:-({day}))?", rule):
        start = DAYS.index(first)
        days |= {DAYS[(start + i) % 7] for i in range((DAYS.index(last or first) - start) % 7 + 1)}
    return days


def minutes_in_force(hours: str, day: datetime, holiday: bool) -> set[int]:
    """From that day's midnight, and so beyond 1440 for a night."""
    minutes: set[int] = set()
    for rule in hours.split(";"):
        days = days_named(rule)
        if days and DAYS[day.weekday()] not in days and not (holiday and "PH" in days):
            continue
        minutes = set()
        for h, m, end_h, end_m in re.findall(SPAN, rule) or [("0", "0", "24", "0")] * ("off" not in rule):
            begin, end = 60 * int(h) + int(m), 60 * int(end_h) + int(end_m)
            minutes |= set(range(begin, end if end > begin else end + 1440))
    return minutes


def holds(condition: str, trip: Trip) -> bool:
    """Raises ValueError for a condition that is beyond it."""
    condition = condition.strip(" ()")
    now = datetime.fromisoformat(trip.depart)
    if " AND " in condition:
        return all(holds(part, trip) for part in condition.split(" AND "))
    if size := re.fullmatch(r"(\w+) *> *([\d.]+)", condition):
        return trip.size(size[1]) > float(size[2])
    if condition in ("destination", "delivery", "disabled", "emergency", "permit_holder"):
        return condition in ("destination", "delivery")
    if dates := re.fullmatch(r"(\d{4} \w+ \d+) *- *(\d{4} \w+ \d+)", condition):
        first, last = (datetime.strptime(date, "%Y %b %d").date() for date in dates.groups())
        return first <= now.date() <= last
    if months := re.match(r"([A-Z][a-z]{2})-([A-Z][a-z]{2}) (.*)", condition):
        begin, end = (datetime.strptime(month, "%b").month for month in months.groups()[:2])
        return (now.month - begin) % 12 <= (end - begin) % 12 and holds(months[3], trip)
    if re.sub(rf"{SPAN}(:00)?|{'|'.join(DAYS)}|PH|off|[-,; ]", "", condition):
        raise ValueError(condition)
    minute = 60 * now.hour + now.minute
    today = minutes_in_force(condition, now, trip.holiday)
    return minute in today or minute + 1440 in minutes_in_force(condition, now - timedelta(days=1), False)


def old_hours(tags: Tags) -> str:
    days = "-".join(tags[key][:2].title() for key in ("day_on", "day_off") if key in tags)
    if "hour_off" not in tags:
        return f"{days} {tags['hour_on']}"
    on, off = (re.findall(r"\d+[:.]\d\d(?::00)?", tags[key]) for key in ("hour_on", "hour_off"))
    return days + " " + ",".join(f"{begin}-{end}" for begin, end in zip(on, off, strict=True))


def standing(tags: Tags, trip: Trip, unread: set[str]) -> Tags:
    """The plain tags for this trip."""
    if "hour_on" in tags and "date_on" not in tags and not holds(old_hours(tags), trip):
        timed = ("access", "restriction", *MODES)
        tags = {key: value for key, value in tags.items() if key not in timed or value == "yes"}
    plain = dict(tags)
    for key, clauses in tags.items():
        if not key.endswith(":conditional"):
            continue
        for value, condition in re.findall(r"([^;@]+)@ *(\([^)]*\)|[^;]*)", clauses):
            try:
                if holds(condition, trip) and value.strip() not in ("disabled", "0"):
                    plain[key.removesuffix(":conditional")] = value.strip()
            except ValueError:
                unread.add(condition)
    return plain


def limit_of(value: str) -> float:
    if feet := re.fullmatch(r"(\d+)'(\d*)\"?", value):
        return 0.3048 * int(feet[1]) + 0.0254 * int(feet[2] or 0)
    number = re.fullmatch(r"([\d.]+) *[mt]?", value.replace(",", "."))
    return float(number[1]) if number else float("inf")


def first_of(tags: Tags, keys: list[str], direction: str) -> str:
    return next((tags[key] for plain in keys for key in (f"{plain}:{direction}", plain) if key in tags), "")


def faults_of(tags: Tags, trip: Trip, direction: str) -> Iterator[str]:
    """`direction` is empty for a node."""
    for key, size in LIMITS.items():
        if trip.size(size) > limit_of(first_of(tags, [f"{key}:hgv", key], direction)):
            yield key
    if trip.hazmat and any(key.startswith("hazmat") and value == "no" for key, value in tags.items()):
        yield "hazmat"
    at_crossing = not direction and "barrier" not in tags and "crossing" in (*tags, tags.get("highway"))
    if first_of(tags, [*MODES, "access"], direction) == "no" and not at_crossing:
        yield "access"
    oneway = first_of(tags, [*(f"oneway:{mode}" for mode in MODES), "oneway"], "")
    if (oneway, direction) in (("yes", "backward"), ("-1", "forward")):
        yield "oneway"


def metres_between(a: list[Any], b: list[Any]) -> float:
    """Between two nearby points, each a latitude and a longitude."""
    (lat, lon), (other_lat, other_lon) = ([math.radians(float(x)) for x in point] for point in (a, b))
    return 6_371_008.8 * math.hypot(other_lat - lat, (other_lon - lon) * math.cos((lat + other_lat) / 2))


def unescaped(text: str) -> str:
    return re.sub(r"%([0-9a-f]+)%", lambda code: chr(int(code[1], 16)), text)


class RawMap:
    def __init__(self, path: Path) -> None:
        self.tags: dict[str, Tags] = {}
        self.points: dict[int, str] = {}
        self.ways: dict[int, list[int]] = {}
        self.restrictions: dict[str, list[list[str]]] = {}
        self.unread: set[str] = set()
        for line in output_of("osmium", "cat", "-f", "opl,add_metadata=false", path).split("\n")[:-1]:
            name, *rest = line.split(" ")
            fields = {field[0]: field[1:] for field in rest}
            pairs = (tag.split("=") for tag in fields["T"].split(",") if tag)
            tags = self.tags[name] = {unescaped(key): unescaped(value) for key, value in pairs}
            if name[0] == "n":
                self.points[int(name[1:])] = f"{fields['y']},{fields['x']}"
            elif name[0] == "w" and ("highway" in tags or "route" in tags) and fields["N"]:
                self.ways[int(name[1:])] = [int(node[1:]) for node in fields["N"].split(",")]
            elif tags.get("type", "").startswith("restriction") and fields.get("M"):
                self.restrictions[name] = [member.split("@") for member in fields["M"].split(",")]

    def random_pairs(self, count: int, dice: random.Random) -> list[str]:
        """Each starts on a main road. Every other one ends on a road that has a limit or a condition."""
        main, ruled = [], []
        for way, nodes in self.ways.items():
            tags, points = self.tags[f"w{way}"], [self.points[node] for node in nodes if node in self.points]
            if tags.get("highway") in ("primary", "secondary", "tertiary"):
                main += points[:1]
            if any(key in LIMITS or key.endswith((":conditional", "hour_on")) for key in tags):
                ruled += points[:1]
        return [
            f"{dice.choice(main)},{dice.choice(ruled if i % 2 and ruled else main)}" for i in range(count)
        ]

    def entry_times(self, route: dict[str, Any]) -> list[float]:
        """For each step from one node to the next, the seconds after which the route enters its link."""
        line = [route["geometry"][0][::-1], *(self.points[node].split(",") for node in route["nodes"])]
        along = list(accumulate(metres_between(a, b) for a, b in pairwise(line)))
        link_ends = list(accumulate(route["link_distance_m"]))[:-1]
        entered = [0, *accumulate(route["link_duration_s"])]
        return [entered[bisect_right(link_ends, (a + b) / 2)] for a, b in pairwise(along)]

    def route_faults(self, route: dict[str, Any], trip: Trip) -> Iterator[str]:
        nodes, ways, times = route["nodes"], route["ways"], self.entry_times(route)
        steps = defaultdict(list)
        for way in set(ways):
            for a, b in pairwise(self.ways[way]):
                steps[a, b].append((f"w{way}", "forward"))
                steps[b, a].append((f"w{way}", "backward"))
        # The route with each way once, and the nodes at which it changes ways: w1 n5 w2 n9 w3
        course: list[str] = []
        course_times: list[float] = []
        for (a, b), time in zip(pairwise(nodes), times, strict=True):
            then = trip.after(time)
            choices = [(self.object_faults(way, then, direction), way) for way, direction in steps[a, b]]
            faults, way_name = min(choices, default=([f"gap at n{a}"], ""))
            yield from faults
            if course[-1:] != [way_name]:
                course += [f"n{a}", way_name]
                course_times += [time, time]
        for node, time in zip(nodes[1:-1], times[1:], strict=True):
            early, late = (self.object_faults(f"n{node}", trip.after(t), "") for t in (time - TURN_S, time))
            yield from set(early) & set(late)
        early, late = (
            list(self.turn_faults(course[1:], [time - shift for time in course_times[1:]], trip))
            for shift in (TURN_S, 0)
        )
        yield from set(early) & set(late)

    def object_faults(self, name: str, trip: Trip, direction: str) -> list[str]:
        tags = standing(self.tags[name], trip, self.unread)
        return [f"{fault} at {name}" for fault in faults_of(tags, trip, direction)] if tags else []

    def turn_faults(self, course: list[str], times: list[float], trip: Trip) -> Iterator[str]:
        driven = set(course)
        for name, members in self.restrictions.items():
            froms, vias, tos = ([m for m, role in members if role == want] for want in ("from", "via", "to"))
            if len(froms) != 1 or len(tos) != 1 or froms == tos or not vias or froms[0] not in driven:
                continue
            for start in (i for i, item in enumerate(course[:-1]) if item == froms[0]):
                tags = standing(self.tags[name], trip.after(times[start + 1]), self.unread)
                kind = first_of(tags, ["restriction:hgv", "restriction"], "")
                if "hgv" in tags.get("except", "") or int(tos[0][1:]) not in self.ways:
                    continue
                ahead = [item for item in course[start + 1 :] if "n" in vias[0] or "w" in item]
                if len(ahead) <= len(vias) or set(ahead[: len(vias)]) != set(vias):
                    continue
                if kind.startswith("no_" if ahead[len(vias)] == tos[0] else "only_"):
                    timed = tags != self.tags[name] or "hour_on" in tags
                    yield f"{'timed turn' if timed else 'turn'} at {name}"


def output_of(*command: str | Path) -> str:
    return subprocess.run(
        command, check=True, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ).stdout.decode()


def audit(programs: Path, extract: Path, count: int, folder: Path) -> int:
    """Prints what it finds, and returns how many routes break a rule."""
    raw, graph, pairs = RawMap(extract), folder / "truck.ksp", folder / "pairs.csv"
    output_of(programs / "ksp-import", extract, "--profile", "truck", "-o", graph)
    found: dict[str, list[set[str]]] = {"routes": [], "frozen": [], "control": []}
    for seed, trip in enumerate(TRIPS):
        rows = raw.random_pairs(count // len(TRIPS), random.Random(seed))
        pairs.write_text("\n".join(["from_lat,from_lon,to_lat,to_lon", *rows, ""]))
        asked = {"routes": trip.flags(), "frozen": [*trip.flags(), "--frozen"], "control": CONTROL.flags()}
        for kind, flags in asked.items():
            lines = output_of(programs / "ksp-route", graph, "--batch", pairs, "-k", "1", "--links", *flags)
            for line in lines.splitlines():
                for route in json.loads(line)["routes"]:
                    found[kind].append(set(raw.route_faults(route, trip)))
    for kind, faults in found.items():
        kinds = Counter(what for route in faults for what in {fault.split(" at ")[0] for fault in route})
        print(f"{extract.name}, {kind}: {sum(map(bool, faults))} of {len(faults)} break a rule", dict(kinds))
    for fault, routes in Counter(fault for route in found["routes"] for fault in route).items():
        print(f"  {fault}: {routes} routes")
    if raw.unread:
        print("  conditions that the audit cannot read:", sorted(raw.unread))
    return sum(map(bool, found["routes"]))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("programs", type=Path, help="the folder of ksp-import and ksp-route")
    parser.add_argument("extracts", type=Path, nargs="+")
    parser.add_argument("--pairs", type=int, default=1000, help="on each extract (default 1000)")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        broken = sum(audit(given.programs, extract, given.pairs, Path(folder)) for extract in given.extracts)
    return 1 if broken else 0


if __name__ == "__main__":
    raise SystemExit(main())
