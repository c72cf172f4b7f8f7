"""The package's own shape, and its life inside other people's programs."""

import ast
import graphlib
import os
import subprocess
import sys
from pathlib import Path

import ksp
import pytest


def imported_modules(source, modules):
    """Wherever the statement stands: also in a function, or for type checkers only."""
    for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            origin = ".".join(filter(None, ["ksp" if node.level else None, node.module]))
            for alias in node.names:
                yield f"{origin}.{alias.name}" if f"{origin}.{alias.name}" in modules else origin


def test_no_modules_import_each_other_in_a_circle():
    sources = {
        f"ksp.{path.stem}".removesuffix(".__init__"): path for path in Path(ksp.__file__).parent.glob("*.py*")
    }
    imports = {name: set(imported_modules(path, sources)) for name, path in sources.items()}
    order = list(graphlib.TopologicalSorter(imports).static_order())
    assert order.index("ksp._demand") < order.index("ksp._graph") < order.index("ksp")


def run_script(script, *arguments):
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "2"}
    command = [sys.executable, "-c", script, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, env=environment)
    assert (done.returncode, done.stderr) == (0, "")


BUILD_BESIDE_NUMPY = """
import threading, numpy as np, ksp
done = threading.Event()
def multiply():
    matrix = np.ones((300, 300))
    while not done.is_set():
        matrix @ matrix
worker = threading.Thread(target=multiply)
worker.start()
grid = np.arange(400).reshape(20, 20)
tails = np.concatenate([grid[:, :-1], grid[:-1], grid[:-1, :-1]], axis=None)
heads = np.concatenate([grid[:, 1:], grid[1:], grid[1:, 1:]], axis=None)
for _ in range(20):
    ksp.from_edges(tails, heads, np.ones(len(tails)))
done.set()
worker.join()
"""


def test_a_graph_is_built_while_another_thread_multiplies_matrices():
    run_script(BUILD_BESIDE_NUMPY)


# The finaliser keeps the interpreter exiting for long enough that the thread asks for the GIL.
EXIT_BESIDE_DAEMON = """
import sys, threading, time, ksp
graph, ends = ksp.open(sys.argv[1]), ((50.0230, -15.0450), (50.0157, -15.0157))
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)
sys.modules["slow"] = Slow()
began = threading.Event()
def report(*progress):
    began.set()
    while True:
        time.sleep(0.01)
def work():
    while True:
        eval(sys.argv[2])
threading.Thread(target=work, daemon=True).start()
began.wait()
time.sleep(0.05)
"""


@pytest.mark.parametrize(
    "call",
    [
        "began.set(), graph.routes(*ends)",
        "began.set(), graph.routes(*ends, k=100_000, algorithm='yen')",
        "began.set(), graph.table(ends, ends)",
        "graph.flows(__import__('pandas').DataFrame([ends[0] + ends[1]], "
        "columns=['from_lat', 'from_lon', 'to_lat', 'to_lon']), 1, progress=report)",
    ],
)
def test_python_exits_while_a_daemon_thread_is_inside(town, call):
    run_script(EXIT_BESIDE_DAEMON, town, call)
