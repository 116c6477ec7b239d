"""Where a plan's energy goes. Hydrogen counts at its higher heating value."""

from dataclasses import dataclass

import numpy as np

from core.cases.gas import COMPRESSOR_FUEL_M3_PER_MJ, HHV_MJ_PER_M3, HOURS_PER_YEAR, MW_PER_T_PER_H
from core.plans.plan import Plan
from core.series.profiles import Floats


@dataclass(frozen=True)
class EnergyBalance:
    """In GWh a year. The first two come in; the rest go out, and add up to them."""

    available: float
    standby: float
    curtailed: float
    hvac_losses: float
    hvdc_losses: float
    electrolysis_losses: float
    compressor_fuel: float
    left_in_pipes: float
    delivered: float


def total(plan: Plan, sheet: str, quantity: str) -> Floats:
    """One quantity, summed over the items of a sheet."""
    found = (values for key, values in plan.series.items() if (key[0], key[2]) == (sheet, quantity))
    return np.asarray(sum(found, np.zeros(len(plan.steps))))


def system_series(plan: Plan) -> dict[str, Floats]:
    """The whole system's series, by a label that ends in their unit."""
    return {
        "Renewables available (GW)": total(plan, "Renewables", "available_mw") / 1000,
        "Renewables accommodated (GW)": total(plan, "Renewables", "taken_mw") / 1000,
        "Hydrogen delivered (GW)": total(plan, "Junctions", "sold_t_per_h") * MW_PER_T_PER_H / 1000,
        "Linepack (TJ)": total(plan, "Corridors", "linepack_tj"),
    }


def energy_balance(plan: Plan) -> EnergyBalance:
    """Of `plan.shown`."""
    shown = plan.shown
    weights = shown.steps.mean_weights()

    def gwh(power_mw: Floats) -> float:
        return float(weights @ power_mw) * HOURS_PER_YEAR / 1000

    def total_gwh(sheet: str, quantity: str) -> float:
        return gwh(total(shown, sheet, quantity))

    def line_losses(technology: str) -> float:
        names = [link.corridor for link in shown.links if link.technology == technology]
        return sum(
            gwh(shown.series["Corridors", n, "sent_mw"] - shown.series["Corridors", n, "received_mw"]) for n in names
        )

    electrolysis_losses = sum(
        gwh(power_mw) * (1 - float(plan.inputs[f"Electrolysers.{name}.efficiency"]))
        for (sheet, name, quantity), power_mw in shown.series.items()
        if (sheet, quantity) == ("Electrolysers", "power_mw")
    )
    packed = total_gwh("Corridors", "inflow_t_per_h") - total_gwh("Corridors", "outflow_t_per_h")
    return EnergyBalance(
        available=total_gwh("Renewables", "available_mw"),
        standby=total_gwh("Buses", "standby_mw"),
        curtailed=total_gwh("Renewables", "available_mw") - total_gwh("Renewables", "taken_mw"),
        hvac_losses=line_losses("hvac"),
        hvdc_losses=line_losses("hvdc"),
        electrolysis_losses=electrolysis_losses,
        compressor_fuel=total_gwh("Electrolysers", "compressor_mw") * COMPRESSOR_FUEL_M3_PER_MJ * HHV_MJ_PER_M3,
        left_in_pipes=packed * MW_PER_T_PER_H,
        delivered=total_gwh("Junctions", "sold_t_per_h") * MW_PER_T_PER_H,
    )
