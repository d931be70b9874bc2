#!/usr/bin/env python3
"""Sums up `uma bench` for the Olden programs, for uneven loops, and for sites too tiny to share.

`sites` is the speed-up of the sites that used threads, together. `run` is that of the program, and
`total` that of the whole command, which includes the analysis and compilation. `machine` is what the
machine gives this code at best: the speed-up of running two serial copies at once over one after the other.
"""

import argparse
import json
import statistics
import subprocess
import time
from pathlib import Path
from typing import Any

from against_java import ROOT, build, print_line

TINY_KINDS = ["array", "nest", "list", "ordered", "calls", "tree", "children", "fibonacci", "comb"]


def find_programs() -> dict[str, list[str]]:
    """The path and the arguments of each."""
    olden = {path.name: [str(path)] for path in sorted(ROOT.glob("examples/olden/*/"))}
    sites = ROOT / "benchmarks/sites"
    tiny = {f"tiny-{kind}": [str(sites / "tiny"), "--", kind] for kind in TINY_KINDS}
    return olden | {"uneven": [str(sites / "uneven")]} | tiny


def sites_speedup(parallel: dict[str, Any]) -> float | None:
    timed = [site for site in parallel["sites"] if site["used_threads"] and site["speedup"]]
    serial, shared = (
        sum(site[key]["median"] for site in timed) for key in ("serial_seconds", "parallel_seconds")
    )
    return serial / shared if timed else None


def seconds_for(command: list[str], copies: int) -> float:
    start = time.perf_counter()
    for process in [subprocess.Popen(command, stdout=subprocess.DEVNULL) for _ in range(copies)]:
        if process.wait():
            raise subprocess.CalledProcessError(process.returncode, command)
    return time.perf_counter() - start


def machine_speedup(command: list[str], runs: int) -> float:
    return statistics.median(2 * seconds_for(command, 1) / seconds_for(command, 2) for _ in range(runs))


def main() -> None:
    programs = find_programs()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="PROGRAM", help=", ".join(programs))
    parser.add_argument("--runs", default="5", help="runs in each mode (default: 5)")
    parser.add_argument("--threads", default="1,2,8", help="default: 1,2,8")
    parser.add_argument("--uma", type=Path, help="the binary (default: build a release)")
    options = parser.parse_args()
    if unknown := [name for name in options.names if name not in programs]:
        parser.error(f"no program is called {unknown[0]}")
    uma = str(options.uma or build())
    bench = [uma, "bench", "--format", "json"]
    bench += ["--runs", options.runs, "--threads", options.threads]

    print_line(["program", "threads", "serial s", "sites", "run", "total", "machine"])
    print_line(["---"] + ["---:"] * 6)
    olden: dict[int, list[float]] = {}
    for name in options.names or programs:
        done = subprocess.run(bench + programs[name], stdout=subprocess.PIPE, check=True)
        report = json.loads(done.stdout)
        serial_run = [uma, "run", *programs[name]]
        machine = None if name.startswith("tiny") else machine_speedup(serial_run, int(options.runs))
        for parallel in report["parallel"]:
            sites = None if name.startswith("tiny") else sites_speedup(parallel)
            if sites and (ROOT / "examples/olden" / name).exists():
                olden.setdefault(parallel["threads"], []).append(sites)
            serial = report["serial"]["total_seconds"]["median"]
            figures = [serial, sites, parallel["run_speedup"], parallel["total_speedup"], machine]
            cells = [f"{figure:.2f}" if figure else "" for figure in figures]
            print_line([name, str(parallel["threads"]), *cells])
    for threads, speedups in olden.items():
        mean = statistics.geometric_mean(speedups)
        print_line([f"{len(speedups)} of Olden", str(threads), "", f"{mean:.2f}", "", "", ""])


if __name__ == "__main__":
    main()
