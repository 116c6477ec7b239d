"""Shorter timelines: groups of like steps, which bound a design's value, and samples, which estimate it."""

import heapq

import numpy as np

from core.series.profiles import Floats
from solver.inputs.timeline import Ints, Timeline

_LLOYD_ROUNDS = 8
_PEAK_QUANTILE = 0.7
_OFF_PEAK_WEIGHT = 0.1


def grouped(timeline: Timeline, groups: int, buses: list[int] | None = None) -> Timeline:
    """Replace like steps by their mean. That can only raise a value, which is concave in availability.

    Steps are alike if the power at `buses` is (at all buses by default). A group never spans periods.
    """
    points = timeline.available[slice(None) if buses is None else buses].T
    periods = np.unique(timeline.period)
    label = np.zeros(len(timeline), int)
    for period in periods:
        inside = timeline.period == period
        label[inside] = _clusters(_peaks(points[inside]), max(groups // len(periods), 1)) + period * len(timeline)
    _, first, label = np.unique(label, return_index=True, return_inverse=True)
    hours = np.bincount(label, timeline.hours).astype(float)
    energy = [np.bincount(label, power * timeline.hours) for power in timeline.available]
    return Timeline(np.reshape(energy, (-1, len(hours))) / hours, hours, timeline.period[first], ordered=False)


def sampled(timeline: Timeline, steps: int) -> Timeline:
    """About `steps` evenly spaced steps in time order, scaled to keep each bus's energy. No bound."""
    stride = max(len(timeline) // steps, 1)
    while stride > 1 and np.gcd(stride, 6) > 1:  # so that the samples drift through the hours of the day
        stride -= 1
    available, hours, periods = [], [], []
    for period in np.unique(timeline.period):
        inside = np.flatnonzero(timeline.period == period)
        kept = inside[min(stride // 2, len(inside) - 1) :: stride]
        power = timeline.available[:, kept]
        scale = timeline.available[:, inside].mean(axis=1) / np.maximum(power.mean(axis=1), 1e-9)
        available.append(power * scale[:, None])
        hours.append(np.full(len(kept), timeline.hours[inside].sum() / len(kept)))
        periods.append(timeline.period[kept])
    return Timeline(np.hstack(available), np.concatenate(hours), np.concatenate(periods))


def _peaks(power: Floats) -> Floats:
    """Sizes and curtailment are set by the windiest and sunniest steps, so differences count most among those."""
    power = np.column_stack([power, power.sum(axis=1) / 2])
    return np.asarray(np.maximum(power - np.quantile(power, _PEAK_QUANTILE, axis=0), 0) + _OFF_PEAK_WEIGHT * power)


def _clusters(points: Floats, count: int) -> Ints:
    """k-means, started by splitting the widest cluster across its main axis. Nothing in it is random."""
    if len(points) <= count:
        return np.arange(len(points))
    label = np.zeros(len(points), int)
    widest = [(-_spread(points), 0, np.arange(len(points)))]
    for new in range(1, count):
        spread, old, members = heapq.heappop(widest)
        if -spread < 1e-12:
            break
        centred = points[members] - points[members].mean(axis=0)
        far_side = centred @ np.linalg.eigh(centred.T @ centred)[1][:, -1] > 0
        label[members[far_side]] = new
        for name, half in ((old, members[~far_side]), (new, members[far_side])):
            heapq.heappush(widest, (-_spread(points[half]), name, half))
    for _ in range(_LLOYD_ROUNDS if label.any() else 0):
        label = np.unique(label, return_inverse=True)[1]
        centres = np.array([np.bincount(label, column) for column in points.T]).T / np.bincount(label)[:, None]
        label = ((centres**2).sum(axis=1) - 2 * points @ centres.T).argmin(axis=1)
    return label


def _spread(points: Floats) -> float:
    return float(points.var(axis=0).sum() * len(points)) if len(points) else 0.0
