"""The steps that a model runs over: those of the case, or fewer that stand for them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from core.cases.gas import HOURS_PER_YEAR
from core.cases.network import Network
from core.series.profiles import Floats
from solver.inputs.units import MW_PER_GW, T_PER_H_PER_GW

Ints = NDArray[np.int64]
_USD_PER_GUSD = 1e9


@dataclass(frozen=True, eq=False)
class Timeline:
    available: Floats  # bus × step, GW
    hours: Floats  # real time in each step
    period: Ints
    ordered: bool = True  # False: each step is a group of real steps, and linepack is unlimited

    def __len__(self) -> int:
        return len(self.hours)

    @property
    def year_share(self) -> Floats:
        return np.asarray(self.hours / np.bincount(self.period, self.hours)[self.period])

    def yearly_mean(self) -> Any:
        """The sparse period × step matrix that averages a series within each period."""
        return sp.csr_matrix((self.year_share, (self.period, np.arange(len(self)))))

    def present_hours(self, network: Network) -> Floats:
        """The discounted hours of the project's life that each step stands for."""
        return np.asarray(self.year_share * network.steps.annuities()[self.period] * HOURS_PER_YEAR)

    def sales_worth(self, network: Network) -> Floats:
        """Junction × step: the present value of selling 1 GW, in G$."""
        usd_per_gwh = network.price_usd_per_kg[self.period].T * T_PER_H_PER_GW * 1000
        return np.asarray(usd_per_gwh * self.present_hours(network) / _USD_PER_GUSD)

    def standby_cost(self, network: Network) -> Floats:
        """For each step, the present cost of buying 1 GW, in G$."""
        return network.study.standby_usd_per_mwh * MW_PER_GW * self.present_hours(network) / _USD_PER_GUSD


def full_timeline(network: Network) -> Timeline:
    steps = network.steps
    available = np.zeros((len(network.buses), len(steps)))
    for r, farm in enumerate(network.renewables):
        available[network.bus_index[farm.bus]] += network.available_mw[:, r] / MW_PER_GW
    return Timeline(available, np.full(len(steps), steps.step_hours), steps.period)
