"""The legend. It lists only what is on the map."""

from copy import copy

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter

from core.cases.assets import EQUIPMENT, noun
from core.cases.schema import TECHNOLOGY_LABELS, is_offtake
from core.edits import farm_kind
from core.series.profiles import is_synthetic
from gui.canvas.diagram import EXISTING_WIDTH, THIN_WIDTHS, Diagram, width_for
from gui.canvas.label import fitted_text, paint_card, paint_text
from gui.canvas.strokes import SEA, Stroke, paint_strokes
from gui.canvas.symbols import Symbol, paint_symbol
from gui.theme import Colours

ROW, PAD, SAMPLE = 17, 7, 22
GREY = "faint"  # for a sample that stands for every technology
Entry = tuple[Stroke | Symbol, str]


class Legend:
    """`names` are those of two compared plans, the earlier first."""

    def __init__(self, diagram: Diagram, names: tuple[str, str] = ("", "")) -> None:
        entries = _lines(diagram, names) + ([] if diagram.earlier else _symbols(diagram))
        self.entries = [(sample, fitted_text(text, "plain")[0]) for sample, text in entries]

    @property
    def size(self) -> QSizeF:
        width = max((fitted_text(text, "plain")[1] for _, text in self.entries), default=0)
        return QSizeF(width + SAMPLE + 3 * PAD, len(self.entries) * ROW + PAD + 2)

    def within(self, height: float) -> "Legend | None":
        """Without its last entries, if it is too tall; None if none is left."""
        shorter = copy(self)
        shorter.entries = self.entries[: max(0, int(height - PAD - 2) // ROW)]
        return shorter if shorter.entries else None

    def paint(self, painter: QPainter, corner: QPointF, colours: Colours) -> None:
        rect = QRectF(corner, self.size)
        paint_card(painter, rect, colours)
        for i, entry in enumerate(self.entries):
            paint_entry(painter, corner + QPointF(PAD, PAD / 2 + 1 + (i + 0.5) * ROW), entry, colours)


def paint_entry(painter: QPainter, middle_left: QPointF, entry: Entry, colours: Colours) -> None:
    (sample, text), left, y = entry, middle_left.x(), middle_left.y()
    if isinstance(sample, Stroke):
        room = QRectF(left - PAD, y - ROW, SAMPLE + 2 * PAD, 2 * ROW)
        paint_strokes(painter, [(sample, QLineF(left, y, left + SAMPLE, y))], room, colours)
    else:
        paint_symbol(painter, QPointF(left + SAMPLE / 2, y), sample, colours, 14)
    paint_text(painter, left + SAMPLE + PAD, y, text, "plain", colours)


def _lines(diagram: Diagram, names: tuple[str, str]) -> list[Entry]:
    looks = {link.look for link in diagram.links}
    technologies = {link.technology for link in diagram.links}
    entries: list[Entry] = [
        (Stroke(technology, "built", 4.0) if diagram.design else Stroke(technology, "candidate", 2.0), label)
        for technology, label in TECHNOLOGY_LABELS.items()
        if technology in technologies
    ]
    if diagram.earlier:
        entries.append((Stroke(GREY, "dropped", 4.0), f"− Only in {names[0]}"))
        entries.append((Stroke(GREY, "built", 4.0), f"+ New in {names[1]}"))
        entries.append((Stroke(GREY, "same", 4.0), "The same in both"))
    elif diagram.step is not None and "built" in looks:
        entries.append((Stroke(GREY, "built", 8.0, loading=0.4), "Loading"))
    elif "built" in looks:
        entries += [(Stroke(GREY, "built", width_for(1000 * gw)), f"{gw} GW") for gw in (1, 5)]
    if "draft" in looks:
        entries.append((Stroke(GREY, "draft", 4.0), "Draft"))
    if "rejected" in looks:
        entries.append((Stroke(GREY, "rejected", THIN_WIDTHS["rejected"]), "Not built"))
    if any(link.existing for link in diagram.links):
        entries.append((Stroke("border", "built", EXISTING_WIDTH, existing=True), "Existing"))
    if diagram.at_sea:
        entries.append((SEA, "At sea"))
    return entries


def _symbols(diagram: Diagram) -> list[Entry]:
    tables = diagram.case.tables
    kinds = {farm_kind(farm) for farm in tables["Renewables"]}
    synthetic = [farm for farm in tables["Renewables"] if is_synthetic(str(farm.get("profile", "")))]
    offtakes = [is_offtake(row) for row in tables["Junctions"]]
    has_svc = any(design.plan.svcs for design in (diagram.design, diagram.earlier) if design and design.plan)
    entries = [
        (Symbol("bus"), "Bus", tables["Buses"]),
        (Symbol("junction"), "Junction", not all(offtakes)),
        (Symbol("offtake"), "Offtake", any(offtakes)),
        (Symbol("electrolyser", hollow=not diagram.design), "Electrolyser", tables["Electrolysers"]),
        (Symbol("svc"), "SVC", has_svc),
        (Symbol("wind"), "Wind", "wind" in kinds),
        (Symbol("solar"), "Solar", "solar" in kinds),
        *((Symbol(sheet.lower()), noun(sheet), tables[sheet]) for sheet in EQUIPMENT),
        (Symbol(farm_kind(synthetic[0]) if synthetic else "wind", dashed=True), "Synthetic profile", synthetic),
    ]
    return [(symbol, text) for symbol, text, wanted in entries if wanted]
