"""The places where a label may stand: round a site, or beside a link."""

from typing import NamedTuple

import numpy as np

from core.series.profiles import Floats
from gui.canvas.geometry import normals

CLEARANCE = 2.0
GAPS = np.array([3.0, 16.0, 34.0, 58.0, 90.0])  # between a label and its owner, nearest first
_ANGLES = np.radians([0, 180, -20, 20, -160, 160, -90, 90, -45, 45, -135, 135, -68, 68, -112, 112])
DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
SHARES = np.array([0.5, 0.36, 0.64])  # of the way along a link
SLANTS = np.array([0.0, 0.9, -0.9])  # how far a label slides along its link, past its leader


class Spots(NamedTuple):
    """Places for one label, each with the point that its leader would start from."""

    anchors: Floats
    centres: Floats
    costs: Floats
    own_pixels: float  # at the start of a leader, where it may cross lines


def around(symbol: Floats, gaps: Floats, half: Floats) -> Spots:
    """Spots in rings round a symbol's box, for a label of this half size."""
    touching = ((symbol[2:] + half + CLEARANCE) / np.maximum(abs(DIRECTIONS), 1e-9)).min(axis=1)
    centres = symbol[:2] + (touching + gaps[:, None])[..., None] * DIRECTIONS
    costs = gaps[:, None] + 0.4 * np.arange(len(DIRECTIONS))
    return Spots(np.broadcast_to(symbol[:2], (costs.size, 2)), centres.reshape(-1, 2), costs.ravel(), symbol[3])


def beside(segment: Floats, edges: tuple[float, float], gaps: Floats, half: Floats) -> Spots:
    """Spots on both sides of a link. `edges` reach to the sides of its route: along its normal, and back."""
    normal, along = normals(segment), segment[2:] - segment[:2]
    slants = SLANTS if half.any() else SLANTS[:1]
    sides, shares, gap, slant = (x.ravel() for x in np.meshgrid([1.0, -1.0], SHARES, gaps, slants))
    anchors = segment[:2] + shares[:, None] * along
    edge = np.where(sides > 0, *edges)
    centres = anchors + (sides * (edge + gap + 2 + abs(normal) @ half))[:, None] * normal
    centres += (slant * (half[0] + gap))[:, None] * (normal[1], -normal[0])
    return Spots(anchors, centres, (gap + 10 * abs(slant)) * (1 + abs(slant)) + edge + 40 * abs(shares - 0.5), 1.0)
