"""Warnings about what is legal but probably a slip."""

from collections import defaultdict
from collections.abc import Iterable

from core.cases.case import ItemKey
from core.cases.problems import Problem
from core.cases.schema import NODE_SHEETS
from core.check.findings import Findings, quoted

Graph = dict[ItemKey, list[ItemKey]]
_CONNECTIONS = {"bus", "junction", "from", "to", "technology", "compressor", "reversible"}


def check_slips(found: Findings) -> None:
    tables = found.case.tables
    if not tables["Buses"]:
        return
    offtakes = {str(row.get("name")) for row in tables["Junctions"] if "price_usd_per_kg" in row}
    if not tables["Renewables"]:
        found.add(Problem("warning", "There is no wind or solar farm, so nothing can be made.", "Renewables"))
    if not offtakes:
        found.add(Problem("warning", "No junction has a price, so there is no offtake to sell to.", "Junctions"))
    for index, row in found.rows("Junctions"):
        if "offtake_max_t_per_h" in row and "price_usd_per_kg" not in row:
            found.warn("Junctions", index, "offtake_max_t_per_h", "It has no effect, as the junction has no price.")
    for index, row in found.rows("Electrolysers"):
        junction = found.value("Electrolysers", index, "junction")
        if junction and row.get("compressor") is False and junction not in offtakes:
            cause = f"With no compressor it can supply only an offtake at {quoted(junction)}, and there is none."
            found.warn("Electrolysers", index, "compressor", cause)
    # A broken connection is reported already; the routes that it cuts would only repeat it.
    if offtakes and not any(column in _CONNECTIONS for _, _, column in found.bad_cells):
        _routes(found, offtakes)


def _routes(found: Findings, offtakes: set[str]) -> None:
    selling = _reached(_suppliers(found, offtakes), [("Junctions", name) for name in offtakes])
    for index, row in found.rows("Renewables"):
        if ("Buses", row["bus"]) not in selling:
            cause = f"There is no route from {quoted(row['bus'])} to an offtake, so its power cannot be used."
            found.warn("Renewables", index, "bus", cause)
    for index, row in found.rows("Corridors"):
        if row["technology"] == "pipeline" and row.get("max_count") != 0 and ("Junctions", row["to"]) not in selling:
            cause = f"It points away from every offtake: gas that reaches {quoted(row['to'])} has no way to one."
            hint = " Swap from and to?" if ("Junctions", row["from"]) in selling else ""
            found.warn("Corridors", index, "to", cause + hint)


def _suppliers(found: Findings, offtakes: set[str]) -> Graph:
    """For each bus and junction, those that can send energy straight to it."""
    graph: Graph = defaultdict(list)
    for row in found.case.tables["Corridors"]:
        if row.get("max_count") != 0:
            sheet = NODE_SHEETS[str(row["technology"])]
            start, end = (sheet, str(row["from"])), (sheet, str(row["to"]))
            graph[end].append(start)
            if sheet == "Buses" or row.get("reversible"):
                graph[start].append(end)
    for row in found.case.tables["Electrolysers"]:
        if row.get("max_mw") != 0 and (row["junction"] in offtakes or row.get("compressor", True)):
            graph["Junctions", str(row["junction"])].append(("Buses", str(row["bus"])))
    return graph


def _reached(graph: Graph, starts: Iterable[ItemKey]) -> set[ItemKey]:
    waiting = list(starts)
    reached = set(waiting)
    while waiting:
        new = set(graph[waiting.pop()]) - reached
        reached |= new
        waiting += new
    return reached
