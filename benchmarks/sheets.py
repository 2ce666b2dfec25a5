"""Times `grader generate` for a class, as a whole process: python benchmarks/sheets.py"""

from __future__ import annotations

import argparse
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SPEC = Path(__file__).with_name("twenty-questions.yaml")


def seconds_to_generate(students: int, output_format: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(SPEC, folder)
        roster = ["student", *(f"made-up-{number}" for number in range(students))]
        Path(folder, "class.csv").write_text("\n".join(roster))
        arguments = [SPEC.name, "--roster", "class.csv", "-o", "out", "--format", output_format]
        start = time.perf_counter()
        command = [sys.executable, "-m", "grader", "generate", *arguments]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        elapsed = time.perf_counter() - start
        made = len(list(Path(folder).glob(f"out/sheets/*.{output_format}")))
    if made != students:
        sys.exit(f"Only {made} of {students} sheets were made.")
    return elapsed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=500)
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    for output_format in ("html", "pdf"):
        times = [seconds_to_generate(options.students, output_format) for _ in range(options.runs)]
        spread = f"{min(times):.1f} to {max(times):.1f}"
        print(
            f"{options.students} sheets as {output_format}: {statistics.median(times):.1f} "
            f"s ({spread})"
        )


if __name__ == "__main__":
    main()
