"""Times `grader grade` on 200 programs of 100 cases: python benchmarks/programs.py"""

from __future__ import annotations

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

STUDENTS, RUNS = 200, 3
SPEC = """\
seed: benchmark
marking: {feedback: solutions}
exercises:
  - id: x
    code: {family: hamming, r: 4, shuffle: true}
    ask: [{kind: program, function: corrected_word, cases: 100}]
"""
RIGHT = """\
import numpy
def corrected_word(H, received):
    H = numpy.array(H)
    return received ^ (H.T == H @ received % 2).all(axis=1)
"""
#: The second one counts positions from the wrong end.
PROGRAMS = (RIGHT, RIGHT.replace("axis=1)", "axis=1)[::-1]"))


def seconds_to_grade() -> float:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "hw.yaml").write_text(SPEC)
        Path(folder, "in").mkdir()
        for number in range(STUDENTS):
            source = f"#| student: made-up-{number}\n{PROGRAMS[number % 2]}"
            Path(folder, f"in/made-up-{number}.py").write_text(source)
        start = time.perf_counter()
        command = [sys.executable, "-m", "grader", "grade", "hw.yaml", "in", "-o", "out"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        elapsed = time.perf_counter() - start
        students = json.loads(Path(folder, "out/results.json").read_bytes())["students"]
    if sum(each["score"] == 1 for each in students) != STUDENTS // 2:
        sys.exit("Half of the programs should have full marks.")
    return elapsed


if __name__ == "__main__":
    times = [seconds_to_grade() for _ in range(RUNS)]
    print(f"{statistics.median(times):.1f} s ({min(times):.1f} to {max(times):.1f})")
