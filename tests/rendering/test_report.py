from pathlib import Path

import pytest

from grader.rendering.prose import prose_html


@pytest.fixture
def report(run):
    run("init")
    run("grade", "course/syndrome-decoding.yaml", "course/sample-class", "-o", "out")
    return Path("out/reports/half-right.html")


def test_a_report_says_in_words_what_its_colours_say(report, visit):
    page = visit(report)
    slip, carried = page.locator('[id="q1.2"]'), page.locator('[id="q1.3"]')
    assert "Incorrect" in slip.inner_text()
    assert "backwards" in slip.inner_text()
    assert slip.locator(".typed").inner_text().split()[-1] == "011"
    assert "Followed through" in carried.inner_text()
    column = carried.locator("mtd.marked")
    assert column.all_text_contents() == ["1", "1", "0"]
    assert "underline" in column.first.evaluate("cell => getComputedStyle(cell).textDecorationLine")


def test_a_matrix_is_laid_out_as_mathematics(report, visit):
    cells = visit(report).locator("mtable").first.locator("mtd")
    first, beside, below = (cells.nth(index).bounding_box() for index in (0, 1, 7))
    assert (beside["y"], below["x"]) == (first["y"], first["x"])
    assert beside["x"] > first["x"] and below["y"] > first["y"]


def test_pages_fit_a_phone(report, visit):
    for path in (report, Path("out/index.html")):
        assert visit(path, width=360).evaluate("document.documentElement.scrollWidth") <= 360


def test_print_keeps_the_solutions_to_wrong_answers(report, visit):
    page = visit(report)
    page.emulate_media(media="print")
    assert page.locator('[id="q1.2"] details').is_visible()
    assert not page.locator('[id="q1.1"] details').is_visible()


def test_nothing_above_the_level_is_in_the_file(run, spec, write):
    path = spec(
        """
        code: {H: [0111100, 1011010, 1101001]}
        received: 1000101
        ask:
          - corrected_word
          - {kind: manual, text: Why, solution: The model answer, rubric: The rubric}
        """
    )
    answer = write("a.txt", "x.corrected_word: 1000111\nx.manual: So.")
    seen = {}
    for level in ("marks", "hints", "solutions"):
        run("grade", path, answer, "-o", level, "--feedback", level)
        text = Path(level, "reports/a.html").read_text(encoding="utf-8")
        text = text.replace("<mark>", "").replace("</mark>", "")
        probes = ["no codeword", "what you get", "1010101", "The model answer", "The rubric"]
        seen[level] = [probe in text for probe in probes]
    assert seen == {
        "marks": [False, False, False, False, False],
        "hints": [True, True, False, False, False],
        "solutions": [True, True, True, True, False],
    }


@pytest.mark.parametrize(
    "text",
    [
        "<script>x</script>",
        r"$\text{<script>}$",
        r"$\href{javascript:x}{y}$",
        "[a](javascript:x)",
        "![a](a.png)",
        r"$\frac{<script>$",
    ],
)
def test_an_authors_text_brings_no_markup(text):
    html = prose_html(text)
    assert "<script" not in html and 'href="javascript' not in html and "<img" not in html
