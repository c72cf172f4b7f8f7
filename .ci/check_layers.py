"""Fails when a source file includes a layer that is not below its own, or a library of another layer."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# A layer may include itself and the rows above it, but not its neighbours in a row.
ROWS = [
    ["base"],
    ["text"],
    ["graph"],
    ["profiles"],
    ["states"],
    ["weights"],
    ["search"],
    ["ranking", "import"],
    ["describe"],
    ["routing"],
    ["matching", "places"],
    ["inputs", "map"],
    ["output"],
    ["engine"],
    ["analysis"],
    ["api", "server", "python"],
    ["cli"],
]
HEIGHT = {layer: height for height, row in enumerate(ROWS) for layer in row}
CONFINED = {
    "osmium/": "import",
    "protozero/": "import",
    "utf8proc.h": "text",
    "expat.h": "text",
    "toml++/": "graph",
    "metis.h": "import",
    "geos_c.h": "analysis",
    "boost/geometry": "base",
    "boost/beast": "server",
    "nanobind/": "python",
    "CLI/": "cli",
}
INCLUDE = re.compile(r'\s*#\s*include\s*([<"])([^>"]+)')


def objection(layer: str, bracket: str, header: str) -> str | None:
    if bracket == "<":
        owner = next((owner for prefix, owner in CONFINED.items() if header.startswith(prefix)), layer)
        return None if owner == layer else f"only {owner} may include {header}"
    other = header.split("/")[0]
    if other == ".." or (other in HEIGHT and other != layer and HEIGHT[other] >= HEIGHT[layer]):
        return f"{layer} may not include {header}"
    return None


def faults(source: Path) -> Iterator[str]:
    for path in sorted(source.rglob("*.[ch]pp")):
        layer = path.relative_to(source).parts[0]
        if layer not in HEIGHT:
            yield f"{path}: {layer} is not a layer"
            continue
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
            if (match := INCLUDE.match(line)) and (fault := objection(layer, match[1], match[2])):
                yield f"{path}:{number}: {fault}"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or 0)
