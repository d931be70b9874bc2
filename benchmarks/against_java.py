#!/usr/bin/env python3
"""Times the example programs on the JVM and on uma, serial and parallel.

Each folder under examples/ that has a bench.args is compiled by javac beforehand, and by uma from
source on every run. The runs are interleaved, their outputs must agree, and medians are reported.
The programs under benchmarks/limits/ show start-up and memory, and stay out of the means.
It needs a JDK.
"""

import argparse
import json
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MODES = ("java", "serial", "parallel")
# A run this short is repeated more often.
SHORT_SECONDS = 0.2
SHORT_RUNS = 21


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_mb: float
    output: bytes


@dataclass(frozen=True)
class Program:
    name: str
    folder: Path
    arguments: list[str]
    counts_in_means: bool


@dataclass(frozen=True)
class Row:
    """The medians for one program, by mode."""

    name: str
    seconds: dict[str, float]
    peak_mb: dict[str, float]

    def speed(self, mode: str) -> float:
        return self.seconds["java"] / self.seconds[mode]

    def memory(self, mode: str) -> float:
        return self.peak_mb[mode] / self.peak_mb["java"]


def run(command: list[str]) -> Run:
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            sys.exit(f"`{' '.join(command)}` gave status {process.returncode}")
        output.seek(0)
        peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return Run(seconds, peak_bytes / 2**20, output.read())


def commands(program: Program, uma: Path, classes: str) -> dict[str, list[str]]:
    sources = sorted(program.folder.glob("*.java"))
    subprocess.run(["javac", "-nowarn", "-Xlint:-removal", "-d", classes, *sources], check=True)
    main = next(source.stem for source in sources if "void main(" in source.read_text())
    from_source = [str(program.folder), "--", *program.arguments]
    return {
        "java": ["java", "-cp", classes, main, *program.arguments],
        "serial": [str(uma), "run", *from_source],
        "parallel": [str(uma), "run", "--parallelize", *from_source],
    }


def measure(program: Program, uma: Path, count: int) -> Row:
    with tempfile.TemporaryDirectory() as classes:
        command = commands(program, uma, classes)
        rounds: list[dict[str, Run]] = []
        while len(rounds) < count:
            rounds.append({mode: run(command[mode]) for mode in MODES})
            if rounds[0]["java"].seconds < SHORT_SECONDS:
                count = max(count, SHORT_RUNS)
    for mode in MODES:
        if any(runs[mode].output != rounds[0]["java"].output for runs in rounds):
            sys.exit(f"{program.name}: the output of the {mode} run differs from the JVM's")
    return Row(
        program.name,
        {mode: statistics.median(runs[mode].seconds for runs in rounds) for mode in MODES},
        {mode: statistics.median(runs[mode].peak_mb for runs in rounds) for mode in MODES},
    )


def ratios(rows: list[Row]) -> dict[str, float]:
    """Geometric means: uma's speed as a multiple of the JVM's, and its share of the memory."""
    mean = statistics.geometric_mean
    speeds = {f"{mode}_speed": mean(row.speed(mode) for row in rows) for mode in MODES[1:]}
    return speeds | {f"{mode}_memory": mean(row.memory(mode) for row in rows) for mode in MODES[1:]}


def print_line(cells: list[str]) -> None:
    print(f"| {cells[0]:<14} | {' | '.join(f'{cell:>10}' for cell in cells[1:])} |", flush=True)


def print_row(row: Row) -> None:
    print_line(
        [row.name]
        + [f"{row.seconds[mode]:.3f}" for mode in MODES]
        + [f"{row.speed(mode):.2f}x" for mode in MODES[1:]]
        + [f"{row.peak_mb[mode]:.0f}" for mode in MODES]
    )


def row_as_json(row: Row) -> dict[str, object]:
    return {"name": row.name, "seconds": row.seconds, "peak_mb": row.peak_mb} | ratios([row])


def find_programs() -> dict[str, Program]:
    programs = [
        Program(file.parent.name, file.parent, file.read_text().split(), counts_in_means=True)
        for file in sorted(ROOT.glob("examples/*/*/bench.args"))
    ] + [
        Program(folder.name, folder, [], counts_in_means=False)
        for folder in sorted(ROOT.glob("benchmarks/limits/*"))
    ]
    return {program.name: program for program in programs}


def build() -> Path:
    subprocess.run(["cargo", "build", "--release", "--package", "uma"], cwd=ROOT, check=True)
    return ROOT / "target/release/uma"


def main() -> None:
    programs = find_programs()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="PROGRAM", help=", ".join(programs))
    parser.add_argument("--runs", type=int, default=3, help="runs in each mode (default: 3)")
    parser.add_argument("--uma", type=Path, help="the binary (default: build a release)")
    parser.add_argument("--json", type=Path, metavar="FILE", help="also write the results here")
    options = parser.parse_args()
    if unknown := [name for name in options.names if name not in programs]:
        parser.error(f"no program is called {unknown[0]}")
    if options.runs < 1:
        parser.error("--runs is at least 1")
    uma = options.uma or build()

    times, peaks = [f"{mode} s" for mode in MODES], ["java MB", "serial MB", "par. MB"]
    print_line(["program", *times, "serial", "parallel", *peaks])
    print_line(["---"] + ["---:"] * 8)
    rows = []
    for name in options.names or programs:
        rows.append(measure(programs[name], uma, options.runs))
        print_row(rows[-1])
    counted = [row for row in rows if programs[row.name].counts_in_means]
    means = ratios(counted) if counted else {}
    if means:
        speeds = [f"{means[f'{mode}_speed']:.2f}x" for mode in MODES[1:]]
        shares = [f"{means[f'{mode}_memory']:.0%}" for mode in MODES[1:]]
        print_line([f"mean of {len(counted)}", "", "", "", *speeds, "", *shares])

    if options.json:
        report = {
            "version": 1,
            "machine": {"architecture": platform.machine(), "cores": os.cpu_count()},
            "runs": options.runs,
            "programs": [row_as_json(row) for row in rows],
            "geometric_mean": means,
        }
        options.json.write_text(json.dumps(report, indent=2) + "\n")


if __name__ == "__main__":
    main()
