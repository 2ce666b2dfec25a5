"""Files that an earlier version wrote. The samples in stored/ are never edited."""

import json
import shutil
from pathlib import Path

STORED = Path(__file__).parent / "stored"


def copy(name):
    return shutil.copytree(STORED / name, name)


def test_a_key_in_format_1_earns_full_marks(run):
    folder = Path(copy("format-1"))
    assert run("grade", folder / "fixed.yaml", folder / "key.json", "-o", "out").exit_code == 0
    (student,) = json.loads(Path("out/results.json").read_bytes())["students"]
    assert student["score"] == student["out_of"] == 8


def test_results_in_format_1_are_read_and_keep_their_keys(run, write):
    folder = Path(copy("format-1"))
    stored = json.loads((folder / "results.json").read_bytes())
    refused = run("grade", folder / "fixed.yaml", write("new.txt", ""), "-o", folder)
    assert "would drop: made-up" in refused.stderr
    run("grade", folder / "fixed.yaml", folder / "key.json", "-o", folder)
    fresh = json.loads((folder / "results.json").read_bytes())
    for old, new in zip(stored["students"][0]["questions"], fresh["students"][0]["questions"]):
        assert old.items() <= new.items()
    assert stored.keys() <= fresh.keys()
    assert stored["students"][0].keys() <= fresh["students"][0].keys()
