"""The other programs, each given the same bare generator matrix. A missing one is left out."""

from __future__ import annotations

import importlib
import importlib.util
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

Rows = list[list[int]]
#: GUAVA gets no longer than this for one run.
PATIENCE = 25


class Timed(NamedTuple):
    answer: Any
    seconds: float


def timed(work: Callable[[], Any]) -> Timed:
    """The best of up to 50 runs, within about a second, after which caches are warm."""
    times: list[float] = []
    while not times or (len(times) < 50 and sum(times) < 1) or (len(times) < 3 > sum(times)):
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return Timed(answer, min(times))


def module(name: str) -> Any:
    return importlib.import_module(name) if importlib.util.find_spec(name) else None


def guava_c(q: int, G: Rows, hints: tuple[str, ...]) -> Timed | None:
    """Its time includes starting a process. `hints` are what GAP would have found out for it."""
    program = next(Path("/usr/libexec").glob("*/gap/pkg/guava/bin/minimum-weight"), None)
    if program is None or q > 3:
        return None
    with tempfile.TemporaryDirectory() as folder:
        rows = "".join(" ".join(map(str, row)) + "\n" for row in G)
        Path(folder, "G").write_text(f"{len(G)} {len(G[0])} {q}\n{rows}")
        command = [str(program), "--out", "d", *hints, "G"]
        quiet = subprocess.DEVNULL
        try:
            subprocess.run(command, cwd=folder, stdout=quiet, check=True, timeout=PATIENCE)
        except subprocess.TimeoutExpired:
            return Timed(None, PATIENCE)
        # Waiting with a timeout polls, which would add milliseconds.
        _, seconds = timed(lambda: subprocess.run(command, cwd=folder, stdout=quiet, check=True))
        return Timed(int(re.findall(r"\d+", Path(folder, "d").read_text())[-1]), seconds)


def guava(q: int, G: Rows, function: str) -> Timed | None:
    """Timed inside GAP, without its start. Its symbols are powers of Z(q) where q is no prime."""
    if not shutil.which("gap"):
        return None
    elements = "[0*Z(4), Z(4)^0, Z(4), Z(4)^2]" if q == 4 else f"[0..{q - 1}] * Z({q})^0"
    script = f"""LoadPackage("guava");; e := {elements};;
    G := List({G}, row -> List(row, s -> e[s + 1]));; times := [];;
    repeat t := NanosecondsSinceEpoch();
      answer := {function}(GeneratorMatCode(StructuralCopy(G), GF({q})));
      Add(times, NanosecondsSinceEpoch() - t);
    until Length(times) = 50 or Sum(times) > 10^9;
    Print("RESULT ", Minimum(times), " ", answer, "\\n"); QUIT;"""
    try:
        output = subprocess.run(
            ["gap", "-q", "-b"], input=script, text=True, capture_output=True, timeout=PATIENCE
        ).stdout
    except subprocess.TimeoutExpired:
        return Timed(None, PATIENCE)
    nanoseconds, *answer = map(int, re.findall(r"\d+", output.partition("RESULT")[2]))
    return Timed(answer[0] if len(answer) == 1 else answer, nanoseconds / 1e9)


def komm(q: int, G: Rows, method: str) -> Timed | None:
    library = module("komm")
    if library is None or q > 2:
        return None
    return timed(lambda: getattr(library.BlockCode(generator_matrix=G), method)())


def qldpc(q: int, G: Rows) -> Timed | None:
    library = module("qldpc")
    if library is None or q > 2:
        return None
    build = library.codes.ClassicalCode.from_generator
    build(np.array([[1, 1, 1]])).get_distance()  # it compiles on first use
    return timed(lambda: build(np.array(G)).get_distance())
