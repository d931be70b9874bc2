#!/usr/bin/env python3
"""Times `uma advise` on generated programs of 1,000, 10,000 and 100,000 lines.

It reports the median time, the peak memory, their growth from the size before, and how many of the
sites marked in the program get their verdict. With a JDK, it times javac on the same program.
"""

import argparse
import json
import shutil
import statistics
import tempfile
from dataclasses import dataclass
from pathlib import Path

from against_java import build, run
from large_program import write_program

VERDICTS = ("parallel", "serial")


@dataclass(frozen=True)
class Row:
    lines: int
    seconds: float
    peak_mb: float
    right_sites: int
    marked_sites: int
    javac_seconds: float | None


def marked_sites(sources: list[Path]) -> dict[tuple[str, int], str]:
    return {
        (source.name, number): verdict
        for source in sources
        for number, line in enumerate(source.read_text().splitlines(), start=1)
        for verdict in VERDICTS
        if line.endswith(f"// {verdict}")
    }


def measure(uma: Path, lines: int, count: int) -> Row:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / "program"
        write_program(folder, lines)
        sources = sorted(folder.glob("*.java"))
        runs = [run([str(uma), "advise", "--format", "json", str(folder)]) for _ in range(count)]
        sites = json.loads(runs[0].output)["sites"]
        given = {(Path(site["file"]).name, site["line"]): site["verdict"] for site in sites}
        marked = marked_sites(sources)
        javac = ["javac", "-d", str(Path(scratch) / "classes"), *map(str, sources)]
        return Row(
            lines=sum(source.read_text().count("\n") for source in sources),
            seconds=statistics.median(it.seconds for it in runs),
            peak_mb=max(it.peak_mb for it in runs),
            right_sites=sum(given.get(site) == verdict for site, verdict in marked.items()),
            marked_sites=len(marked),
            javac_seconds=run(javac).seconds if shutil.which("javac") else None,
        )


def print_row(row: Row, before: Row | None) -> None:
    time_growth = f"{row.seconds / before.seconds:.1f}x" if before else ""
    memory_growth = f"{row.peak_mb / before.peak_mb:.1f}x" if before else ""
    javac = f"{row.javac_seconds:.2f}" if row.javac_seconds else ""
    print(
        f"| {row.lines:,} | {row.seconds:.3f} | {time_growth} | {row.peak_mb:.0f} | {memory_growth} "
        f"| {row.right_sites} of {row.marked_sites} | {javac} |",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--uma", type=Path, help="the binary (default: build a release)")
    parser.add_argument("--lines", type=int, nargs="+", default=[1_000, 10_000, 100_000])
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    uma = options.uma or build()

    print("| lines | advise (s) | growth | peak (MB) | growth | right verdicts | javac (s) |")
    print("|--:|--:|--:|--:|--:|--:|--:|")
    before = None
    for lines in options.lines:
        row = measure(uma, lines, options.runs)
        print_row(row, before)
        before = row


if __name__ == "__main__":
    main()
