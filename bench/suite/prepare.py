"""Installs and builds, and then hands over to the virtual environment. Uses the standard library alone."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from .options import ROOT, Failure, Options, read_options

#: OSRM's wheels need 3.12. Later ones than these may lack wheels for the other peers.
PYTHONS = ("3.13", "3.12")
PROGRAMS = (
    "ksp-import",
    "ksp-route",
    "ksp-prepare",
    "ksp-match",
    "ksp-flows",
    "ksp-vital",
    "ksp-table",
    "ksp-reach",
    "ksp-serve",
    "ksp-bench",
    "ksp-bench-export",
    "ksp-generate",
)


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def choose_python() -> str:
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    for version in PYTHONS:
        for python in (shutil.which(f"python{version}"), *pyenv.glob(f"versions/{version}.*/bin/python")):
            if (
                python
                and subprocess.run([python, "-c", "import ensurepip"], capture_output=True).returncode == 0
            ):
                return str(python)
    return sys.executable


def make_environment(options: Options) -> Path:
    """Installs each requirement by itself, and keeps pip's last word on those that would not install."""
    folder = options.work / "venv"
    python = folder / "bin/python"
    if options.python or not python.exists():
        subprocess.run([options.python or choose_python(), "-m", "venv", "--clear", folder], check=True)
    record = folder / "installed.json"
    outcomes: dict[str, str] = json.loads(record.read_text()) if record.exists() else {}
    lines = (ROOT / "bench/requirements.txt").read_text().splitlines()
    wanted = [line for line in lines if re.match(r"\w", line)]
    for requirement in wanted:
        if outcomes.get(requirement) == "":
            continue
        say(f"Installing {requirement} into {folder}")
        pip = [
            str(python),
            "-m",
            "pip",
            "--disable-pip-version-check",
            "install",
            "--only-binary",
            "osrm-bindings",
        ]
        done = subprocess.run([*pip, requirement], capture_output=True, text=True)
        outcomes[requirement] = (
            "" if done.returncode == 0 else (done.stderr.strip() or "failed").splitlines()[-1]
        )
        if done.returncode != 0:
            say(f"  It would not install: {outcomes[requirement]}")
    record.write_text(json.dumps({requirement: outcomes[requirement] for requirement in wanted}, indent=1))
    return python


def build(folder: Path) -> None:
    settings = ["-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_UNITY_BUILD=ON", "-DKSP_BUILD_BENCHMARKS=ON"]
    subprocess.run(
        ["cmake", "-S", ROOT, "-B", folder, "-G", "Ninja", "--log-level=WARNING", *settings], check=True
    )
    subprocess.run(["cmake", "--build", folder, f"-j{os.cpu_count()}", "--target", *PROGRAMS], check=True)


def main() -> None:
    try:
        options = read_options()
        options.work.mkdir(parents=True, exist_ok=True)
        subprocess.run([ROOT / "tools/install-packages", "build", "bench"], check=True)
        python = make_environment(options)
        if options.build and options.sections:
            build(options.programs.parent)
    except (Failure, OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"bench/run: {error}")
    os.execve(
        python, [str(python), "-m", "suite", *sys.argv[1:]], os.environ | {"PYTHONPATH": str(ROOT / "bench")}
    )
