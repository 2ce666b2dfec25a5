"""Runs the autograder's two scripts as Gradescope does. Its setup needs a package index."""

import json
import os
import shutil
import subprocess
import tempfile
import zipfile
from pathlib import Path

import pytest
from click.testing import CliRunner
from support import give_up

import grader
from grader.cli import main

SPEC = """\
id: hw
seed: fixed
exercises:
  - id: x
    code: {family: hamming, r: 4}
    received: {errors: 1}
    ask: [syndrome, corrected_word, {kind: manual, id: why, text: Why}]
  - {id: y, code: {G: [11]}, ask: [{kind: program, function: encode}]}
"""
ROSTER = "student,email\none,one@example.edu\ntwo,two@example.edu\n"


@pytest.fixture(scope="module")
def autograder(tmp_path_factory):
    python = os.environ.get("GRADER_TESTS_PYTHON_310")
    if not python:
        give_up("GRADER_TESTS_PYTHON_310 does not name a Python 3.10")
    # Like /autograder, and unlike pytest's folders, this one is open to every user.
    home, top = tmp_path_factory.mktemp("course"), Path(tempfile.mkdtemp())
    top.chmod(0o755)
    spec = home / "hw.yaml"
    spec.write_text(SPEC)
    (home / "class.csv").write_text(ROSTER)
    for command in (
        ["generate", spec, "--roster", home / "class.csv", "-o", home / "sheets"],
        ["export", "gradescope", spec, "-o", home / "a.zip", "--feedback", "solutions"],
    ):
        assert CliRunner().invoke(main, list(map(str, command))).exit_code == 0
    with zipfile.ZipFile(home / "a.zip") as archive:
        archive.extractall(top / "source")
    shutil.copy(top / "source/run_autograder", top)
    path = {"PATH": f"{Path(python).parent}:{os.environ['PATH']}"}
    subprocess.run(["bash", top / "source/setup.sh"], env=os.environ | path, check=True)
    assert (top / "venv/lib/python3.10").is_dir()

    (home / "bin").mkdir()
    for tool in ("bash", "dirname", "mkdir", "chmod"):
        (home / "bin" / tool).symlink_to(shutil.which(tool))
    no_bubblewrap = {"PATH": str(home / "bin")}

    def hand_in(email, **files):
        shutil.rmtree(top / "submission", ignore_errors=True)
        (top / "submission").mkdir()
        for name, text in files.items():
            (top / "submission" / name.replace("_", ".")).write_text(text)
        users = [{"name": "A Sample", "email": email, "sid": None}]
        metadata = {"users": users, "created_at": "2026-03-05T09:07:00.000000-08:00"}
        (top / "submission_metadata.json").write_text(json.dumps(metadata))
        subprocess.run(["bash", "run_autograder"], cwd=top, env=no_bubblewrap, check=True)
        return json.loads((top / "results/results.json").read_bytes())

    hand_in.answers = grader.load(spec).solve(student="two").answers
    hand_in.top = top
    yield hand_in
    shutil.rmtree(top)


def test_each_student_is_marked_on_their_own_sheet(autograder):
    text = f"x.corrected_word: {autograder.answers['x.corrected_word']}\nx.why: Because.\n"
    assert autograder("one@example.edu", a_txt=text)["score"] == 0
    results = autograder("TWO@example.edu", a_txt=text)
    tests = {each["name"]: each for each in results["tests"]}
    assert (results["score"], "score" in tests["x.why"]) == (1, False)
    assert autograder.answers["x.syndrome"] in tests["x.syndrome"]["output"]


def test_only_what_cannot_be_read_is_shown_at_once(autograder):
    tests = autograder("two@example.edu", a_txt="x.syndrome: see my notes")["tests"]
    [shown] = [each for each in tests if each["visibility"] == "visible"]
    assert "x.syndrome could not be read" in shown["output"]


def test_a_stranger_is_told_that_nothing_was_marked(autograder):
    [told] = autograder("other@example.edu", a_txt="x.syndrome: 0011")["tests"]
    assert "Nothing could be marked" in told["output"]


def test_a_program_runs_as_a_user_who_cannot_read_the_spec(autograder):
    if os.getuid():
        pytest.skip("Gradescope runs its scripts as root")
    right = "import numpy\ndef encode(message): return numpy.repeat(message, 2)"
    assert autograder("two@example.edu", solution_py=right)["score"] == 1
    spec = autograder.top / "source/assignment/hw.yaml"
    assert spec.exists()
    prying = f"def encode(message): return open({str(spec)!r}).read()"
    tests = autograder("two@example.edu", solution_py=prying)["tests"]
    assert "PermissionError" in tests[-1]["output"]
