"""Times `solve` and `grade` as whole processes: python benchmarks/commands.py [N...]"""

from __future__ import annotations

import json
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SPEC = Path(__file__).resolve().with_name("twenty-questions.yaml")
#: The second has LaTeX and \VAR in its text, and each of those loads a library.
SMALL_SPECS = SPEC.with_name("small.yaml"), SPEC.parents[1] / "exercises/syndrome-decoding.yaml"
GRADER = [sys.executable, "-m", "grader"]
#: Its time also shows how fast a shared machine is at the moment.
NUMPY = [sys.executable, "-c", "import numpy"]
WRONG = 0.25


def megabytes(process: int) -> float:
    """Of a process and its workers, with the pages that they share counted once."""
    try:
        summary = Path(f"/proc/{process}/smaps_rollup").read_text()
        workers = Path(f"/proc/{process}/task/{process}/children").read_text().split()
        return int(summary.split("Pss:")[1].split()[0]) / 1000 + sum(
            megabytes(int(w)) for w in workers
        )
    except (OSError, IndexError):
        return 0


def measured(command: list[str], folder: Path) -> tuple[float, float]:
    start, most = time.perf_counter(), 0.0
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, cwd=folder, stdout=quiet, stderr=quiet) as process:
        while True:
            try:
                if process.wait(0.25):
                    sys.exit(f"This failed: {command}")
                return time.perf_counter() - start, most
            except subprocess.TimeoutExpired:
                most = max(most, megabytes(process.pid))


def seconds(command: list[str]) -> float:
    start = time.perf_counter()
    # Not in the checkout, whose files would be run in place of the installed ones.
    subprocess.run(command, cwd=tempfile.gettempdir(), check=True, capture_output=True)
    return time.perf_counter() - start


def start_up(spec: Path) -> None:
    commands = [*GRADER, "solve", str(spec)], NUMPY
    pairs = [tuple(map(seconds, commands)) for _ in range(21)]
    ratio = statistics.median(ours / numpy for ours, numpy in pairs)
    ours, numpy = map(statistics.median, zip(*pairs))
    print(f"solve {spec.name}: {ours:.3f} s, {ratio:.2f} times numpy's {numpy:.3f} s")


def hand_in(folder: Path, students: int) -> None:
    """Everyone fills in their answer file. Some of the words have one wrong symbol."""
    shutil.copy(SPEC, folder)
    (folder / "class.csv").write_text(
        "student\n" + "".join(f"made-up-{n}\n" for n in range(students))
    )
    measured([*GRADER, "generate", SPEC.name, "--roster", "class.csv", "-o", "sheets"], folder)
    issued = json.loads((folder / SPEC.name).with_suffix(".lock").read_bytes())["students"]
    rng = random.Random(0)
    (folder / "in").mkdir()
    for blank in sorted((folder / "sheets/sheets").glob("*.txt")):
        text = blank.read_text(encoding="utf-8")
        for question, answer in issued[blank.stem]["keys"].items():
            if isinstance(answer, str) and answer.isdecimal() and rng.random() < WRONG:
                at = rng.randrange(len(answer))
                answer = answer[:at] + str(1 - int(answer[at])) + answer[at + 1 :]
            typed = ", ".join(map(str, answer)) if isinstance(answer, list) else answer
            text = text.replace(f"\n{question}:", f"\n{question}: {typed}")
        (folder / "in" / blank.name).write_text(text, encoding="utf-8")


def whole_class(students: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        hand_in(folder, students)
        for level in ("solutions", "hints"):
            command = [*GRADER, "grade", SPEC.name, "in", "--feedback", level, "-o"]
            outputs = [f"{level}-{run}" for run in range(3 if students <= 1000 else 1)]
            times, memory = zip(*(measured([*command, each], folder) for each in outputs))
            results = json.loads((folder / outputs[0] / "results.json").read_bytes())["students"]
            if len(results) != students or any(each["pending"] for each in results):
                sys.exit("Some students were not marked.")
            took = f"{statistics.median(times):.1f} s ({min(times):.1f} to {max(times):.1f})"
            pace = f"numpy now takes {statistics.median(seconds(NUMPY) for _ in range(5)):.3f} s"
            print(f"{students} students, {level}: {took}, {max(memory):.0f} MB; {pace}", flush=True)


if __name__ == "__main__":
    for small in SMALL_SPECS:
        start_up(small)
    for size in sys.argv[1:] or ["1000", "10000"]:
        whole_class(int(size))
