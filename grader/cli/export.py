from __future__ import annotations

from pathlib import Path

import click

from grader.cli.terminal import PATH, command, say
from grader.workflows import exporting
from grader.workflows.loading import load_sheets
from grader.working import counted


@command(example="grader export markdown hw3.yaml -o hw3.md --copies 2")
@click.argument("target")
@click.argument("spec", type=PATH)
@click.option("-o", "--output", required=True, type=PATH, metavar="FILE", help="The file to write.")
@click.option(
    "--copies", type=click.IntRange(1, 100_000), metavar="N", help="Export versions 1 to N."
)
def export(target: str, spec: Path, output: Path, copies: int | None) -> None:
    """Write SPEC in the format TARGET. `grader list` shows the targets."""
    count = exporting.export(load_sheets(spec), target, output, copies)
    say(f"Wrote {counted(count, 'sheet')} to {output}")
