#!/usr/bin/env python3
"""Holds the speed-up that `advise --profile` projects for 2 cores against the one that `bench` measures."""

import argparse
import json
import subprocess
from pathlib import Path
from typing import Any

from against_java import ROOT, build, print_line

TOLERANCE = 0.2


def report(command: list[str]) -> Any:
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", default="5", help="of `bench` (default: 5)")
    parser.add_argument("--uma", type=Path, help="the binary (default: build a release)")
    options = parser.parse_args()
    uma = str(options.uma or build())

    print_line(["program", "projected", "measured", "error"])
    print_line(["---"] + ["---:"] * 3)
    errors: list[float] = []
    for folder in sorted(ROOT.glob("examples/olden/*/")):
        profile = report([uma, "advise", "--profile", "--format", "json", str(folder)])["profile"]
        projected = next(row["speedup"] for row in profile["projection"] if row["cores"] == 2)
        bench = [uma, "bench", "--format", "json", "--threads", "2", "--runs", options.runs, str(folder)]
        measured = report(bench)["parallel"][0]["run_speedup"]
        errors.append(projected / measured - 1)
        print_line([folder.name, f"{projected:.2f}", f"{measured:.2f}", f"{errors[-1]:+.0%}"])
    print(f"\n{sum(abs(error) <= TOLERANCE for error in errors)} of {len(errors)} are within {TOLERANCE:.0%}.")


if __name__ == "__main__":
    main()
