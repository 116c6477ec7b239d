"""What a plan or a draft builds, by name."""

from collections.abc import Mapping

from core.cases.case import ItemKey
from core.cases.fields import Cell
from core.cases.schema import Row
from core.edits.naming import name_of
from core.plans.plan import BuiltLink, Draft, Plan
from core.plans.quantities import described

LEAST_COST_MUSD = 0.05  # what rounds to no size and no cost is not worth a label


class Design:
    """A draft has no `plan`, and so no series."""

    def __init__(self, source: Plan | Draft) -> None:
        built = source.shown if isinstance(source, Plan) else source
        self.plan = built if isinstance(built, Plan) else None
        self.inputs: Mapping[str, Cell] = source.inputs if isinstance(source, Plan) else {}
        self.series = self.plan.series if self.plan else {}
        self.links = {link.corridor: link for link in built.links}
        self.assets = {(x.sheet, x.name): x for x in built.assets}
        self.sizes = {("Electrolysers", x.name): (x.size_mw, "MW") for x in built.electrolysers}
        self.sizes |= {("Buses", x.bus): (x.size_mvar, "MVAr") for x in (self.plan.svcs if self.plan else ())}
        for key, asset in self.assets.items():
            name, size = next(iter(asset.sizes.items()))
            if size >= 0.5 or asset.cost_musd >= LEAST_COST_MUSD:
                self.sizes[key] = size, described(asset.sheet, name)[1]

    def size(self, key: ItemKey) -> float:
        return self.sizes.get(key, (0.0, ""))[0]

    def telling_series(self, key: ItemKey) -> str:
        """The quantity that says most of a piece of equipment: its level, or else its first flow."""
        quantities = [quantity for sheet, name, quantity in self.series if (sheet, name) == key]
        return min(quantities, key=lambda quantity: not quantity.startswith("level"), default="")

    def weighed(self, corridor: str) -> bool:
        """False for a corridor that was drawn after the solve."""
        return not self.inputs or f"Corridors.{corridor}.technology" in self.inputs

    def runs_backward(self, link: BuiltLink, row: Row) -> bool:
        """Against the corridor as it is now, which the user may have reversed since."""
        return link.reversed != self.turned(row)

    def turned(self, row: Row) -> bool:
        return self.inputs.get(f"Corridors.{name_of(row)}.from") == row.get("to")
