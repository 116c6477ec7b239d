"""The light model: a linear relaxation of every design at once, on a few groups of steps.

Power links are their curves, with voltage and reactive power left out. Hydrogen is a network of yearly means.
"""

from dataclasses import dataclass

import numpy as np

from core.series.profiles import Floats
from solver.inputs import coefficients
from solver.inputs.choices import Catalogue, Link
from solver.inputs.timeline import Ints, Timeline
from solver.inputs.units import MPA_PER_PU, MUSD_PER_GUSD
from solver.search.curves import PRICES, Curves
from solver.search.lp import Builder

_DROP_SHARES = np.geomspace(1e-3, 1, 19)  # of the largest drop in squared pressure: where the tangents touch


@dataclass(frozen=True)
class Route:
    """All the power links between two buses. Their curves add up, so they need only one flow."""

    buses: tuple[int, int]
    links: list[Link]
    chosen: Ints  # the choice variable of each link
    drawn: Ints  # 2 × group: the power drawn from each bus


@dataclass(frozen=True)
class Caution:
    """Two stand-ins for linepack that runs out. With either, the light model is a better guide, but no bound."""

    pipe_share: float = 1.0  # of each pipe's capacity that its mean flow may use
    unbuffered: float = 0.0  # the share of each group's swing from the mean that pipes must carry


NO_CAUTION = Caution()


class LightModel:
    """Attributes are arrays of column positions."""

    def __init__(self, catalogue: Catalogue, groups: Timeline, curves: Curves, caution: Caution = NO_CAUTION) -> None:
        self.catalogue, self.network, self.groups, self.lp = catalogue, catalogue.network, groups, Builder()
        choices = [choice for slot in catalogue.slots for choice in slot]
        self.chosen = self.lp.columns(len(choices), high=1, worth=[-c.cost_musd / MUSD_PER_GUSD for c in choices])
        self.slot_of = np.repeat(np.arange(len(catalogue.slots)), [len(slot) for slot in catalogue.slots])
        self.lp.add(self.lp.rows(len(catalogue.slots), 1, 1)[self.slot_of], (self.chosen, 1))
        self.column_of = {c.link: self.chosen[k] for k, c in enumerate(choices) if c.link}
        self.pipes = [link for link in self.column_of if link.technology == "pipeline"]
        self.stations = [coefficients.station(self.network, e) for e in range(len(self.network.electrolysers))]
        self.periods = len(self.network.steps.period_names)
        self._states, self._groups_in_state = _hydrogen_states(groups, caution.unbuffered)

        shape = groups.available.shape
        self.taken = self.lp.columns(shape, high=groups.available)
        self._balance = self.lp.rows(shape, 0, 0)
        self.lp.add(self._balance, (self.taken, -1))
        self.routes = self._add_routes(curves)
        self.standby = self._add_standby()
        self.size, self.power = self._add_stations({c.station: self.chosen[k] for k, c in enumerate(choices)})
        self.flow = self._add_pipes(caution.pipe_share)
        self.sold = self._add_hydrogen_balance()

    def _add_routes(self, curves: Curves) -> list[Route]:
        lp, links = self.lp, [link for link in self.column_of if link.technology != "pipeline"]
        support_of = curves.supports(links)
        by_buses: dict[tuple[int, int], list[Link]] = {}
        for link in links:
            by_buses.setdefault((min(link.start, link.end), max(link.start, link.end)), []).append(link)
        always = np.isin(np.arange(len(PRICES)), [0, len(PRICES) // 2, len(PRICES) - 1])
        routes = []
        for buses, members in by_buses.items():
            chosen = np.array([self.column_of[link] for link in members])
            each = np.array([support_of[link][:: 1 if link.start == buses[0] else -1] for link in members])
            support = lp.columns(len(PRICES), low=-np.inf)
            lp.add(lp.rows(len(PRICES), 0, 0), (support, -1), (chosen[:, None], each))
            drawn = lp.columns((2, len(self.groups)), low=-np.inf)
            curve = lp.rows((len(PRICES), len(self.groups)), spare=~always[:, None], family=True)
            lp.add(curve, (drawn[0], -PRICES[:, :1]), (drawn[1], -PRICES[:, 1:]), (support[:, None], -1))
            lp.add(self._balance[list(buses)], (drawn, 1))
            routes.append(Route(buses, members, chosen, drawn))
        return routes

    def _add_standby(self) -> Ints:
        lp, shape = self.lp, self.taken.shape
        standby = lp.columns(shape, worth=-self.groups.standby_cost(self.network))
        limit, defined = lp.columns(shape[0]), lp.rows(shape[0], 0, 0)
        lp.add(defined, (limit, -1))
        for link, chosen in self.column_of.items():
            if link.technology == "hvdc":
                lp.add(defined[[link.start, link.end]], (chosen, coefficients.standby_limit(link)))
        lp.add(lp.rows(shape, spare=True), (standby, 1), (limit[:, None], -1))
        lp.add(self._balance, (standby, -1))
        return standby

    def _add_stations(self, switch_of: dict[int | None, Ints]) -> tuple[Ints, Ints]:
        lp, stations = self.lp, self.stations
        largest = np.array([self._largest_size(station) for station in stations])
        size = lp.columns(len(stations), high=largest, worth=[-station.cost for station in stations])
        power = lp.columns((len(stations), len(self.groups)), high=largest[:, None])
        lp.add(lp.rows(power.shape), (power, 1), (size[:, None], -1))
        for e, (item, station) in enumerate(zip(self.network.electrolysers, stations, strict=True)):
            lp.add(self._balance[station.bus], (power[e], 1))
            if e in switch_of:
                lp.add(lp.rows(1), (size[e], 1), (switch_of[e], -largest[e]))
            if item.water_ml_per_year is not None:
                water = lp.rows(self.periods, high=item.water_ml_per_year / 1000)
                lp.add(water[self.groups.period], (power[e], self.groups.year_share * station.water_ml_per_year / 1000))
        return size, power

    def _largest_size(self, station: coefficients.Station) -> float:
        """No station can draw more than all the power there is, or make more than can leave its junction."""
        standby = sum(coefficients.standby_limit(link) for link in self.column_of if link.technology == "hvdc")
        largest = min(station.max_size, self.network.available_mw.sum(axis=1).max() / 1000 + 2 * standby)
        if station.feeds_pipes and any(link.start == station.junction for link in self.pipes):
            return float(largest)
        return float(
            min(largest, coefficients.offtake_limit(self.network, station.junction) / max(station.delivered, 1e-9))
        )

    def _add_pipes(self, share: float) -> Ints:
        """Each junction has a mean squared pressure, so pipes in series share one range of it."""
        lp, states = self.lp, len(self._states)
        limits = [((j.p_min_mpa / MPA_PER_PU) ** 2, (j.p_max_mpa / MPA_PER_PU) ** 2) for j in self.network.junctions]
        low, high = np.reshape(limits, (-1, 2)).T
        pressure2 = lp.columns((len(low), states), low[:, None], high[:, None])
        flow, drop = (lp.columns((len(self.pipes), states)) for _ in range(2))
        drop_rows: dict[tuple[str, bool], Ints] = {}
        for k, link in enumerate(self.pipes):
            chosen, conductance = self.column_of[link], coefficients.pipe(self.network, link).conductance * share
            largest_drop, largest_rise = high[link.start] - low[link.end], max(high[link.end] - low[link.start], 0)
            lp.add(lp.rows(states), (drop[k], 1), (chosen, -largest_drop))
            root = np.sqrt(_DROP_SHARES * largest_drop)[:, None]
            tangents = lp.rows((len(root), states), spare=_DROP_SHARES[:, None] < 1, family=True)
            lp.add(tangents, (flow[k], 1), (drop[k], -conductance / 2 / root), (chosen, -conductance / 2 * root))
            if (key := (link.corridor.name, link.reversed)) not in drop_rows:
                drop_rows[key] = lp.rows(states, high=largest_rise)
                lp.add(drop_rows[key], (pressure2[link.start], -1), (pressure2[link.end], 1))
            lp.add(drop_rows[key], (drop[k], 1), (chosen, largest_rise))
        return flow

    def _add_hydrogen_balance(self) -> Ints:
        """Only what is compressed, or has come by pipe, can leave by pipe."""
        lp, groups, junctions = self.lp, self.groups, range(len(self.network.junctions))
        worth = groups.sales_worth(self.network) @ self._groups_in_state.T
        limit = np.array([coefficients.offtake_limit(self.network, j) for j in junctions])
        sold = lp.columns(worth.shape, high=limit[:, None], worth=worth)
        balance, uncompressed = lp.rows(sold.shape, 0, 0), lp.rows(sold.shape, spare=True)
        lp.add(balance, (sold, -1))
        lp.add(uncompressed, (sold, -1))
        for station, power in zip(self.stations, self.power, strict=True):
            for rows in (balance,) if station.feeds_pipes else (balance, uncompressed):
                lp.add(rows[station.junction, :, None], (power, self._states * station.delivered))
        for link, flow in zip(self.pipes, self.flow, strict=True):
            lp.add(balance[link.start], (flow, -1))
            lp.add(balance[link.end], (flow, 1))
        return sold

    @property
    def mean(self) -> Floats:
        """Weights that average a series over all groups, of all periods."""
        return self.groups.year_share / self.periods

    @property
    def state_mean(self) -> Floats:
        """The same, for a series over hydrogen's states."""
        return self._groups_in_state @ self.mean


def _hydrogen_states(groups: Timeline, unbuffered: float) -> tuple[Floats, Floats]:
    """Hydrogen flows in a few states: the mean of each period, or with a share unbuffered, one state per group.

    Both matrices are state × group: how much each group's output counts in a state, and whose time the state takes.
    """
    means, each = groups.yearly_mean().toarray(), np.eye(len(groups))
    if not unbuffered:
        return means, (means > 0).astype(float)
    return unbuffered * each + (1 - unbuffered) * means[groups.period], each


def simple_bound_musd(catalogue: Catalogue, timeline: Timeline) -> float:
    """All the power there is, standby power too, sold at the best price through the best electrolyser, for free."""
    network = catalogue.network
    links = [choice.link for slot in catalogue.slots for choice in slot if choice.link]
    standby = 2 * sum(coefficients.standby_limit(link) for link in links if link.technology == "hvdc")
    worth = timeline.sales_worth(network).max(axis=0, initial=0) * max(
        [0, *(e.efficiency for e in network.electrolysers)]
    )
    margin = np.maximum(worth - timeline.standby_cost(network), 0)
    return float((worth @ timeline.available.sum(axis=0) + standby * margin.sum()) * MUSD_PER_GUSD)
