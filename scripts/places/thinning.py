"""The zoom from which each name is drawn. It is worked out here, once, so that the map only has to look it up."""

import math
from collections import defaultdict

from core.places.gazetteer import LEVELS, NEVER, level_scale
from core.places.mercator import world_y
from scripts.places.sources import Entry

Box = tuple[float, float, float, float]  # left, top, right, bottom, in pixels
LETTER_PIXELS = {"country": 8.6, "state": 6.6, "town": 5.8, "port": 5.8}
HALF_HEIGHT = 7.0
MARK = 8.0  # from a town to its name
ROOM = {"country": (3.0, 1.0), "state": (6.0, 3.0), "town": (16.0, 11.0), "port": (16.0, 11.0)}  # kept free round it
SIZE_PIXELS = {"country": 26.0, "state": 105.0}  # across, before it is named
PEOPLE_AT_UNIT_SCALE = 6e7  # a town is named once its people, times the square of the scale, reach this
CELL = 200.0


def levels(entries: list[Entry]) -> list[int]:
    """At each zoom, the names of the last one stay, and the weightiest others join them wherever there is room.

    A town that must wait keeps its room meanwhile, or a suburb would take it.
    """
    found = [NEVER] * len(entries)
    ys = world_y([entry.latitude for entry in entries]).tolist()
    order = sorted(range(len(entries)), key=lambda i: (entries[i].kind not in SIZE_PIXELS, -entries[i].weight))
    for level in range(LEVELS):
        scale = level_scale(level)
        taken: dict[tuple[int, int], list[tuple[Box, str]]] = defaultdict(list)
        for i in sorted(order, key=lambda i: found[i] == NEVER):
            entry = entries[i]
            if found[i] == NEVER and not _due(entry, scale):
                continue
            box = _box(entry, entry.longitude * scale, ys[i] * scale)
            if found[i] == NEVER and _has_room(box, entry.kind, taken):
                found[i] = level
            if found[i] != NEVER or entry.kind not in SIZE_PIXELS:
                x = entry.longitude * scale
                kept = box if found[i] != NEVER else (x - MARK, box[1], x + MARK, box[3])
                for cell in _cells(kept):
                    taken[cell].append((kept, entry.kind))
    return found


def _has_room(box: Box, kind: str, taken: dict[tuple[int, int], list[tuple[Box, str]]]) -> bool:
    """Of two kinds of name, the one that needs less room says how near they may be."""
    rooms = {other: _grown(box, *min(ROOM[kind], room)) for other, room in ROOM.items()}
    near = (entry for cell in _cells(_grown(box, *ROOM[kind])) for entry in taken[cell])
    return not any(_meet(rooms[other_kind], other) for other, other_kind in near)


def _grown(box: Box, x: float, y: float) -> Box:
    return box[0] - x, box[1] - y, box[2] + x, box[3] + y


def _due(entry: Entry, scale: float) -> bool:
    if entry.kind in SIZE_PIXELS:
        degrees = math.sqrt(entry.weight) / 111 / math.cos(math.radians(entry.latitude))
        return degrees * scale >= SIZE_PIXELS[entry.kind]
    return max(entry.weight, 1000) * scale**2 >= PEOPLE_AT_UNIT_SCALE and scale >= 5


def _box(entry: Entry, x: float, y: float) -> Box:
    width = LETTER_PIXELS[entry.kind] * len(entry.name)
    left, right = (-width / 2, width / 2) if entry.kind in SIZE_PIXELS else (-MARK, MARK + width)
    return x + left, y - HALF_HEIGHT, x + right, y + HALF_HEIGHT


def _cells(box: Box) -> list[tuple[int, int]]:
    left, top, right, bottom = (int(edge // CELL) for edge in box)
    return [(x, y) for x in range(left, right + 1) for y in range(top, bottom + 1)]


def _meet(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]
