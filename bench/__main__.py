"""Runs the benchmarks, on loopback: every module here that has `measure()`, or those named."""

import argparse
import ast
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

FOLDER = Path(__file__).parent

_MEASURE = """
import importlib, json, pathlib, sys
figures = importlib.import_module("bench." + sys.argv[1]).measure()
pathlib.Path(sys.argv[2]).write_text(json.dumps(figures))
"""


def topics() -> list[str]:
    def measures(file: Path) -> bool:
        statements = ast.parse(file.read_bytes()).body
        return any(isinstance(node, ast.FunctionDef) and node.name == "measure" for node in statements)

    return sorted(file.stem for file in FOLDER.glob("*.py") if measures(file))


def run(topic: str) -> dict[str, float] | None:
    """In a process of its own, so that no topic inherits another's heap, or writes among the figures."""
    print(f"Measuring {topic}", file=sys.stderr, flush=True)
    started = time.monotonic()
    with tempfile.TemporaryDirectory() as folder:
        result = Path(folder) / "figures.json"
        command = [sys.executable, "-c", _MEASURE, topic, str(result)]
        if subprocess.call(command, cwd=FOLDER.parent, stdout=sys.stderr):
            return None
        figures: dict[str, float] = json.loads(result.read_text())
    print(f"Measured {topic} in {time.monotonic() - started:.0f} s", file=sys.stderr, flush=True)
    return {name: round(value, 3) for name, value in figures.items()}


def main() -> None:
    known = topics()
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("topics", nargs="*", metavar="TOPIC", help=", ".join(known))
    parser.add_argument("--json", action="store_true", help="print the figures alone, as one flat object")
    arguments = parser.parse_args()
    if unknown := sorted(set(arguments.topics) - set(known)):
        parser.error(f"no benchmark is called {', '.join(unknown)}; there are {', '.join(known)}")

    results = {topic: run(topic) for topic in arguments.topics or known}
    if arguments.json:
        print(json.dumps({name: value for one in results.values() for name, value in (one or {}).items()}))
    else:
        for topic, figures in results.items():
            print(topic, *(f"  {name:<48}{value:>14,}" for name, value in (figures or {}).items()), sep="\n")
    if failed := [topic for topic, figures in results.items() if figures is None]:
        sys.exit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
