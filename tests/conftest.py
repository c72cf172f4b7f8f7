"""Fixtures for the tests that drive the built programs, which $KSP_BIN holds."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


class Tools:
    folder = Path(os.environ.get("KSP_BIN", ROOT / "build/bin")).resolve()

    def command(self, tool, *arguments):
        return [str(self.folder / f"ksp-{tool}"), *map(str, arguments)]

    def run(self, tool, *arguments, status=0, **options):
        """Runs ksp-TOOL and checks its exit status, unless that is None. Options go to subprocess.run."""
        defaults = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8", "timeout": 120}
        done = subprocess.run(self.command(tool, *arguments), **defaults | options)
        assert status in (None, done.returncode), done.stderr
        return done

    def route(self, graph, *arguments, status=0):
        """ksp-route's JSON answer."""
        return json.loads(self.run("route", graph, *arguments, "--format", "json", status=status).stdout)


# The Python package comes from the same build if it was built there, and is otherwise the installed one.
PACKAGES = Tools.folder.parent / "python"
if any(PACKAGES.glob("ksp/_core*.so")):
    sys.path.insert(0, str(PACKAGES))
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(PACKAGES), os.environ.get("PYTHONPATH")]))


@pytest.fixture(scope="session")
def ksp():
    return Tools()


@pytest.fixture(scope="session")
def data():
    return ROOT / "data"


@pytest.fixture
def closed_pipe():
    """An output whose reader has gone, as `head` does."""
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


@pytest.fixture(scope="session")
def make_graph(ksp, tmp_path_factory):
    """Imports text as a file of the given name, and returns the graph's path."""

    def make(name, text, *arguments):
        source = tmp_path_factory.mktemp("graph") / name
        source.write_text(text, encoding="utf-8")
        ksp.run("import", source, "-o", source.with_suffix(".ksp"), *arguments)
        return source.with_suffix(".ksp")

    return make


@pytest.fixture(scope="session")
def town(make_graph, data):
    """The car graph of data/town.osm. Shared, so copy it before changing it."""
    return make_graph("town.osm", (data / "town.osm").read_text(encoding="utf-8"))


@pytest.fixture(scope="session")
def block(make_graph):
    """A street (way 10) with a toll loop beside it (way 11), and an island (way 12), south of the equator.

    1---2---3---4    7---8
        |   |
        5---6
    """
    cells = {1: (0, 0), 2: (0, 1), 3: (0, 2), 4: (0, 3), 5: (1, 1), 6: (1, 2), 7: (0, 50), 8: (0, 51)}
    ways = {
        10: ([1, 2, 3, 4], {"name": "北京路"}),
        11: ([2, 5, 6, 3], {"name": "=1+1 &lt;b&gt; &amp; &quot;Co&quot;&#10;&#x9b;2J", "toll": "yes"}),
        12: ([7, 8], {}),
    }
    lines = ['<osm version="0.6">']
    for node, (row, column) in cells.items():
        lines.append(f'<node id="{node}" lat="{-33.9 - row / 1000:.4f}" lon="{151.2 + column / 1000:.4f}"/>')
    for way, (nodes, tags) in ways.items():
        lines += [f'<way id="{way}">', *(f'<nd ref="{node}"/>' for node in nodes)]
        lines += [f'<tag k="{k}" v="{v}"/>' for k, v in (tags | {"highway": "residential"}).items()]
        lines.append("</way>")
    return make_graph("block.osm", "\n".join([*lines, "</osm>"]))


@pytest.fixture(scope="session")
def grid(make_graph):
    """A plain graph without coordinates: nodes 1 to 64 in eight rows, joined both ways at a cost of 0.1."""
    pairs = [(n, n + 1) for n in range(1, 65) if n % 8] + [(n, n + 8) for n in range(1, 57)]
    rows = [f"{a},{b},0.1,0.1" for a, b in pairs]
    return make_graph("grid.csv", "\n".join(["source,target,cost,reverse_cost", *rows]))
