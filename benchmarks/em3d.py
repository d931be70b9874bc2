#!/usr/bin/env python3
"""Runs the eight rows of the em3d experiment: uma against hand-written C with OpenMP.

Each row times 20 iterations of the compute phase, serially and on all cores. The four kinds of run
are interleaved, their checksums must agree, and the best time of each kind counts.
It needs a C compiler with OpenMP.
"""

import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from against_java import ROOT, build, print_line

SOURCES = ROOT / "examples/olden/em3d"
# Points, degree, and the speed-up that the report gives for 2 processors.
ROWS = [
    (500, 100, 2.29),
    (500, 200, 2.40),
    (1000, 200, 2.34),
    (1000, 500, 2.63),
    (2000, 200, 2.09),
    (2000, 500, 2.35),
    (4000, 200, 2.53),
    (4000, 500, 2.37),
]


def compute_ms(command: list[str], threads: int, checksums: set[str]) -> float:
    environment = os.environ | {"OMP_NUM_THREADS": str(threads)}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    time = re.search(r"compute (\d+) us", done.stderr)
    if done.returncode != 0 or not time:
        sys.exit(f"`{' '.join(command)}` failed:\n{done.stderr}")
    checksums.add(done.stdout)
    return int(time[1]) / 1000


def measure(uma: Path, c_program: Path, size: list[str], threads: int, runs: int) -> list[float]:
    """The best times of uma and of C, each serial and then parallel."""
    parallel = ["--parallelize", "--threads", str(threads)]
    kinds = [
        ([str(uma), "run", str(SOURCES), "--", *size], 1),
        ([str(uma), "run", *parallel, str(SOURCES), "--", *size], threads),
        ([str(c_program), *size], 1),
        ([str(c_program), *size], threads),
    ]
    checksums: set[str] = set()
    rounds = [[compute_ms(*kind, checksums) for kind in kinds] for _ in range(runs)]
    if len(checksums) != 1:
        sys.exit(f"the checksums for {' '.join(size)} differ: {sorted(checksums)}")
    return [min(times) for times in zip(*rounds, strict=True)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=7, help="runs of each kind (default: 7)")
    parser.add_argument("--threads", type=int, default=os.cpu_count(), help="default: all cores")
    parser.add_argument("--uma", type=Path, help="the binary (default: build a release)")
    options = parser.parse_args()
    if options.runs < 1 or options.threads < 1:
        parser.error("--runs and --threads are at least 1")
    uma = options.uma or build()

    with tempfile.TemporaryDirectory() as folder:
        c_program = Path(folder) / "em3d"
        flags = ["-O3", "-ffp-contract=off", "-fopenmp"]
        compiler = os.environ.get("CC", "cc")
        subprocess.run([compiler, *flags, SOURCES / "em3d.c", "-o", c_program], check=True)
        times = ["serial ms", "par. ms", "C ms", "OpenMP ms"]
        print_line(["-n, -d", "published", "uma", "C", *times])
        print_line(["---"] + ["---:"] * 7)
        table = []
        for points, degree, published in ROWS:
            size = ["-n", str(points), "-d", str(degree), "-i", "20", "-t"]
            best = measure(uma, c_program, size, options.threads, options.runs)
            table.append([published, best[0] / best[1], best[2] / best[3], *best])
            print_line([f"{points}, {degree}", *(f"{cell:.2f}" for cell in table[-1])])

    means = [statistics.geometric_mean(column) for column in zip(*table, strict=True)]
    print_line(["geometric mean", *(f"{cell:.2f}" for cell in means)])
    print(f"\nOn {options.threads} threads uma has {means[1] / means[2]:.0%} of C's speed-up,", end=" ")
    print(f"and takes {means[4] / means[6]:.2f} times its time.")


if __name__ == "__main__":
    main()
