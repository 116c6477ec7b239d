"""Published power curves at 1.225 kg/m³, from NREL's archive of reference turbines (turbine-models 0.2.2)."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Turbine:
    use: str
    name: str
    hub_m: float
    cut_out_m_per_s: float
    kw: tuple[float, ...]  # at FIRST_M_PER_S and then every STEP_M_PER_S, up to its rating


FIRST_M_PER_S, STEP_M_PER_S = 3.0, 0.5
TURBINES = {
    "onshore": Turbine(
        "Onshore",
        "NREL's 5.5 MW reference turbine",
        120,
        25,
        (0, 178, 305, 468, 671, 919, 1216, 1567, 1977, 2450, 2990, 3602, 4291, 5060, 5500),
    ),
    "low-wind": Turbine(
        "Light winds",
        "NREL's 6 MW turbine of 196 m",
        140,
        22,
        (0, 304, 501, 772, 1093, 1450, 1874, 2397, 3007, 3680, 4378, 5042, 5537, 5765, 5847, 5923, 5986, 6000),
    ),
    "offshore": Turbine(
        "Offshore",
        "the IEA's 15 MW reference turbine",
        150,
        25,
        (70, 302, 595, 965, 1429, 2016, 2656, 3443, 4339, 5339, 6481, 7775, 9229, 10855, 12661, 14661, 15000),
    ),
}
