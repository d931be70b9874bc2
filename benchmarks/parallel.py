#!/usr/bin/env python3
"""Sums up `uma bench` for the Olden programs, for uneven loops, and for sites too tiny to share.

`sites` is the speed-up of the sites that used threads, together. `run` is that of the program, and
`total` that of the whole command, which includes the analysis and compilation.
"""

import argparse
import json
import statistics
import subprocess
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
    bench = [str(options.uma or build()), "bench", "--format", "json"]
    bench += ["--runs", options.runs, "--threads", options.threads]

    print_line(["program", "threads", "serial s", "sites", "run", "total"])
    print_line(["---"] + ["---:"] * 5)
    olden: dict[int, list[float]] = {}
    for name in options.names or programs:
        done = subprocess.run(bench + programs[name], stdout=subprocess.PIPE, check=True)
        report = json.loads(done.stdout)
        for parallel in report["parallel"]:
            sites = sites_speedup(parallel)
            if sites and (ROOT / "examples/olden" / name).exists():
                olden.setdefault(parallel["threads"], []).append(sites)
            serial = report["serial"]["total_seconds"]["median"]
            figures = [serial, sites, parallel["run_speedup"], parallel["total_speedup"]]
            cells = [f"{figure:.2f}" if figure else "" for figure in figures]
            print_line([name, str(parallel["threads"]), *cells])
    for threads, speedups in olden.items():
        mean = statistics.geometric_mean(speedups)
        print_line([f"{len(speedups)} of Olden", str(threads), "", f"{mean:.2f}", "", ""])


if __name__ == "__main__":
    main()
