"""Numbered A4 pages of a PDF, measured in pixels at 96 to the inch, and the choice of where they break."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QIODevice, QMarginsF, QRectF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter, QPdfWriter

from core.version import VERSION
from gui.charts.sketch import LEFT, RIGHT, Sketch
from gui.report.blocks import TABLE_PX, WIDTH, Block, font
from gui.theme import LIGHT

HEIGHT, FOOTER_PX = 986.0, 30.0
_SPACE_GIVE = 0.6  # the share by which the space above a block may grow
_LAST_PAGE_SLACK = 0.2  # of the last page, which may stay empty at no cost
_COSTS = {"page": 0.02, "cramped": 0.15, "in a table": 0.006, "in a section": 0.004, "kept together": 1.0}


def paginate(blocks: Sequence[Block]) -> list[list[Block]]:
    """The breaks that leave the least empty, over all pages at once, so that the last is well filled too."""
    best: list[tuple[float, int]] = [(0.0, 0)] + [(math.inf, 0)] * len(blocks)  # cost, and where the last page starts
    for start, first in enumerate(blocks):
        used, give = (first.header.height if first.header else 0.0) - first.above, 0.0
        for end in range(start + 1, len(blocks) + 1):
            block = blocks[end - 1]
            used, give = used + block.above + block.height, give + block.give
            if used > HEIGHT and end > start + 1:
                break
            empty = max(HEIGHT - used - give, 0) / HEIGHT
            cramped = _COSTS["cramped"] * max(0.6 * give - (HEIGHT - used), 0) / HEIGHT
            if end == len(blocks):
                cost = max(empty - _LAST_PAGE_SLACK, 0) ** 2
            else:
                cost = empty**2 + _break_cost(block, blocks[end])
            best[end] = min(best[end], (best[start][0] + cost + cramped + _COSTS["page"], start))
    pages: list[list[Block]] = []
    end = len(blocks)
    while end:
        start = best[end][1]
        header = blocks[start].header
        pages.insert(0, [*([header] if header else []), *blocks[start:end]])
        end = start
    return pages


def _break_cost(before: Block, after: Block) -> float:
    if before.keep:
        return _COSTS["kept together"]
    return 0.0 if after.opens_section else _COSTS["in a section"] + _COSTS["in a table"] * bool(after.header)


def placed(page: Sequence[Block]) -> list[QRectF]:
    """Figures grow to fill the page, and then the spaces do."""
    spaces = [0.0, *(block.above for block in page[1:])]
    slack = max(HEIGHT - sum(spaces) - sum(block.height for block in page), 0.0)
    give = sum(block.give for block in page)
    growth = min(slack / give, 1.0) if give else 0.0
    spread = 1 + min((slack - growth * give) / (sum(spaces) or 1.0), _SPACE_GIVE)
    rects, top = [], 0.0
    for block, space in zip(page, spaces, strict=True):
        rects.append(QRectF(0, top + spread * space, WIDTH, block.height + growth * block.give))
        top = rects[-1].bottom()
    return rects


def write_pages(device: QIODevice, pages: Sequence[Sequence[Block]], title: str, footer: str) -> None:
    writer = QPdfWriter(device)
    writer.setTitle(title)
    writer.setCreator(f"Voltpipe {VERSION}")
    writer.setResolution(96)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(18, 16, 17, 11), QPageLayout.Unit.Millimeter)
    with QPainter(writer) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(font(TABLE_PX))
        sketch = Sketch(painter, LIGHT)
        for number, page in enumerate(pages, 1):
            if number > 1:
                writer.newPage()
            for block, rect in zip(page, placed(page), strict=True):
                painter.save()
                block.paint(sketch, rect)
                painter.restore()
            foot = QRectF(0, HEIGHT + FOOTER_PX / 2, WIDTH, FOOTER_PX / 2)
            sketch.text(sketch.cut_left(foot, WIDTH - 80), footer, LEFT, LIGHT.faint)
            sketch.text(foot, f"{number} of {len(pages)}", RIGHT, LIGHT.faint)
