"""The command line, and the files that it names."""

import argparse
import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SECTIONS = (
    "queries",
    "many",
    "peers",
    "osrm",
    "lengths",
    "steps",
    "commands",
    "vehicles",
    "growth",
    "cliffs",
    "algorithms",
    "diverse",
    "choice",
    "valhalla",
    "changes",
    "tables",
    "reach",
    "flows",
    "equilibrium",
    "match",
    "server",
    "python",
    "fleets",
    "scale",
    "continent",
)
#: Sections that are measured only when --only names them.
ON_REQUEST = ("continent",)
EXTRACT = re.compile(r"(.+)\.osm(\.pbf|\.gz|\.bz2)?")
GRAPH = re.compile(r"(.+?)(\.gr|_net\.tntp|\.csv|\.txt)(\.gz)?")
PAIRS = re.compile(r"(.+)\.csv")


class Failure(Exception):
    """A fault whose message is all that the user needs."""


@dataclass(frozen=True)
class Sizes:
    pairs: int = 500
    #: A case of ksp-bench, or a textbook algorithm, takes no further pair after this long.
    case_s: float = 12
    #: A peer takes no further pair after this long, and one pair is cut off after as long.
    peer_s: float = 5
    repeats: int = 3
    load_s: int = 10
    soak_s: int = 120
    most_routes: int = 100_000
    junctions: int = 5_000_000
    continent_junctions: int = 18_000_000
    dask_pairs: int = 1_000_000
    table_points: int = 1000


QUICK = Sizes(
    pairs=20,
    case_s=1,
    peer_s=1,
    repeats=1,
    load_s=1,
    soak_s=4,
    most_routes=1000,
    junctions=50_000,
    continent_junctions=100_000,
    dask_pairs=2000,
    table_points=40,
)


@dataclass(frozen=True)
class Options:
    #: Each by its name: the file's, without its endings.
    extracts: dict[str, Path]
    graphs: dict[str, Path]
    pairs: dict[str, Path]
    traces: Path | None
    driven: Path | None
    city: str | None
    large: list[str]
    small: list[str]
    sections: list[str]
    sizes: Sizes
    work: Path
    page: Path
    programs: Path
    build: bool
    python: str | None


def named_files(paths: list[Path], pattern: re.Pattern[str]) -> dict[str, Path]:
    found: dict[str, Path] = {}
    for path in paths:
        if not path.exists():
            raise Failure(f"{path}: no such file or folder")
        files = sorted(path.iterdir()) if path.is_dir() else [path]
        named = {match[1]: file.resolve() for file in files if (match := pattern.fullmatch(file.name))}
        if not named:
            raise Failure(f"{path}: no file whose name is like {pattern.pattern}")
        found |= named
    return found


def chosen(given: list[str] | None, usual: list[str], files: dict[str, Path]) -> list[str]:
    for name in given or []:
        if name not in files:
            raise Failure(f"{name} is not among the files given: {', '.join(files) or 'there are none'}")
    return given or [name for name in usual if name in files]


def parser() -> argparse.ArgumentParser:
    made = argparse.ArgumentParser(
        prog="bench/run",
        description="Installs what is missing, builds ksp, measures it beside its peers, writes a report, "
        "and rewrites the figures of docs/performance.md. A section whose files are not given is left out.",
    )
    add = made.add_argument
    for flag, what in (
        ("--extracts", "OSM extracts"),
        ("--graphs", "plain graphs"),
        ("--pairs", "batch files of coordinates, each named as its extract is: porto.csv"),
    ):
        add(flag, type=Path, nargs="+", default=[], metavar="PATH", help=f"files or folders of {what}")
    add("--traces", type=Path, metavar="FILE", help="real GPS traces in the city, as CSV: trip,time,lat,lon")
    add("--driven", type=Path, metavar="FILE", help="trips in the city, as JSON lines of from, to and nodes")
    add("--city", nargs=1, metavar="NAME", help="the main extract (default porto, or else the first)")
    add("--large", nargs="+", metavar="NAME", help="the large graphs (default USA-road-t.NY USA-road-d.BAY)")
    add("--small", nargs="+", metavar="NAME", help="the small graphs (default Sydney ChicagoRegional)")
    add(
        "--only",
        nargs="*",
        choices=SECTIONS,
        metavar="SECTION",
        help=f"some of: {' '.join(SECTIONS)}. With none, only writes the page from the kept results",
    )
    add("--quick", action="store_true", help="a trial at tiny sizes, with its results and page in WORK/quick")
    add(
        "--work", type=Path, default=ROOT / "build-bench", help="for builds, graphs and results (build-bench)"
    )
    add("--page", type=Path, help="write the page here, not to docs/performance.md")
    add("--programs", type=Path, metavar="FOLDER", help="measure these programs, and build none")
    add("--python", help="for the virtual environment (default: a 3.12 or 3.13 if there is one, for OSRM)")
    return made


def read_options() -> Options:
    given = parser().parse_args()
    extracts, graphs = named_files(given.extracts, EXTRACT), named_files(given.graphs, GRAPH)
    work = given.work.resolve()
    page = work / "quick/performance.md" if given.quick else ROOT / "docs/performance.md"
    if given.only is None and not extracts and not graphs:
        raise Failure("give --extracts or --graphs, or --only scale, which needs no files; see --help")
    return Options(
        extracts=extracts,
        graphs=graphs,
        pairs=named_files(given.pairs, PAIRS),
        traces=given.traces and given.traces.resolve(),
        driven=given.driven,
        city=next(iter(chosen(given.city, ["porto", *extracts], extracts)), None),
        large=chosen(given.large, ["USA-road-t.NY", "USA-road-d.BAY"], graphs),
        small=chosen(given.small, ["Sydney", "ChicagoRegional"], graphs),
        sections=[name for name in SECTIONS if name not in ON_REQUEST] if given.only is None else given.only,
        sizes=QUICK if given.quick else Sizes(),
        work=work,
        page=given.page or page,
        programs=(given.programs or work / "release/bin").resolve(),
        build=given.programs is None,
        python=given.python,
    )
