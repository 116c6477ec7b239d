"""A plan's summary as plain text, for the terminal."""

import textwrap
from itertools import chain, zip_longest

from core.cases.case import Case
from core.plans.plan import Plan
from core.results.figures import Figure, basis, caveats, headline, sections, status_line, study_title
from core.results.tables import Table, tables

WIDTH = 100


def summary_text(case: Case, plan: Plan) -> str:
    blocks = [f"{study_title(case)}: {headline(plan)}\n{status_line(plan)}. {basis(plan)}."]
    blocks.append("\n".join(textwrap.fill(line, WIDTH, subsequent_indent="  ") for line in caveats(case, plan)))
    blocks += [_table_text(table) for name, table in tables(plan, "\n").items() if table.rows and name != "costs"]
    blocks += [_figures_text(title, figures) for title, figures in sections(case, plan).items()]
    return "\n\n".join(blocks)


def _figures_text(title: str, figures: list[Figure]) -> str:
    lines = (f"  {figure.label:<22}{figure.text:>12} {figure.unit}".rstrip() for figure in figures)
    return "\n".join([title, *lines])


def _table_text(table: Table) -> str:
    rows = [[column.heading for column in table.columns], *chain.from_iterable(map(_lines, table.texts()))]
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    aligns = ["<" if column.decimals is None else ">" for column in table.columns]
    lines = [table.title]
    for row in rows:
        cells = (f"{cell:{align}{width}}" for cell, align, width in zip(row, aligns, widths, strict=True))
        lines.append("  " + "  ".join(cells).rstrip())
    return "\n".join(lines)


def _lines(row: list[str]) -> list[list[str]]:
    """A cell's further lines go below it, indented."""
    cells = (cell.replace("\n", "\n  ").split("\n") for cell in row)
    return [list(line) for line in zip_longest(*cells, fillvalue="")]
