"""The solver's scale. Power and hydrogen (as higher heating value) are in GW, pressure in 10 MPa, money in G$."""

from core.cases.gas import MW_PER_T_PER_H

MW_PER_GW = 1000.0
MUSD_PER_GUSD = 1000.0
MPA_PER_PU = 10.0
T_PER_H_PER_GW = MW_PER_GW / MW_PER_T_PER_H
TJ_PER_GWH = 3.6


def ohms_per_pu(voltage_kv: float) -> float:
    """The base impedance, for a base power of 1 GW."""
    return voltage_kv**2 / MW_PER_GW
