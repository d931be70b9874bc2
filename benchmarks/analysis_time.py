#!/usr/bin/env python3
"""Times the analyses against javac, side by side, and prints medians.

For a list program, the time is that of the analyses alone: effects, shape and dependence. For an
Olden program it is the whole of `uma advise`, from source to report.
"""

import argparse
import os
import re
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from against_java import ROOT, build


def wall_seconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    return time.perf_counter() - start


def analysis_seconds(uma: str, path: Path) -> float:
    environment = {**os.environ, "UMA_TIMINGS": "1"}
    report = subprocess.run([uma, "advise", str(path)], check=True, capture_output=True, text=True, env=environment)
    return sum(float(time) for time in re.findall(r"^(?:effects|proofs) +([\d.]+) ms", report.stderr, re.MULTILINE)) / 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--uma", help="the binary (default: build a release)")
    parser.add_argument("--runs", type=int, default=3)
    args = parser.parse_args()
    args.uma = args.uma or str(build())
    print(f"{'program':<16}{'uma ms':>8}{'javac ms':>10}{'javac/uma':>11}")
    for path in sorted((ROOT / "examples/lists").glob("*.java")) + sorted((ROOT / "examples/olden").iterdir()):
        sources = [str(file) for file in (sorted(path.glob("*.java")) if path.is_dir() else [path])]
        ours: list[float] = []
        theirs: list[float] = []
        for _ in range(args.runs):
            with tempfile.TemporaryDirectory() as classes:
                theirs.append(wall_seconds(["javac", "-d", classes, *sources]))
            ours.append(wall_seconds([args.uma, "advise", str(path)]) if path.is_dir() else analysis_seconds(args.uma, path))
        uma, javac = statistics.median(ours), statistics.median(theirs)
        print(f"{path.stem:<16}{uma * 1000:>8.1f}{javac * 1000:>10.0f}{javac / uma:>11.1f}", flush=True)


if __name__ == "__main__":
    main()
