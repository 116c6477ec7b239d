"""The choices of one import, with sensible first values, and what they would do to the case."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from core.cases.case import Case
from core.cases.problems import InputError
from core.edits.naming import free_name
from core.series.profiles import TIME
from core.series.weeks import AUTO, FEW_DAYS, weeks_problem
from core.traces.merge import Merged, merge, suggested_shift, suggested_steps
from core.traces.per_unit import PerUnit, per_unit
from core.traces.table import words
from core.traces.trace import MW, Series, Trace

_NAMED_BY_FILE = ("Renewables.ninja", "PVGIS", "PVWatts")  # whose columns are called "electricity" or "P"


@dataclass(eq=False)
class Pick:
    """One series of the file."""

    series: Series
    name: str  # of its profile in the case
    capacity_mw: float | None  # None if the series is per unit
    wanted: bool = False

    @property
    def capacity_is_guess(self) -> bool:
        return self.series.unit == MW and self.series.nameplate_mw is None and self.capacity_mw == _peak(self.series)


class Draft:
    def __init__(self, case: Case, trace: Trace, stem: str, selected_farms: Iterable[str] = ()) -> None:
        """`stem` is the file's name. Selected farms get the first series; without any, farms go by their names."""
        self.case, self.trace = case, trace
        self.picks: list[Pick] = []
        taken = self._case_names()
        for series in trace.series:
            by_file = trace.layout in _NAMED_BY_FILE and not self.picks
            name = free_name(" ".join((stem if by_file else series.name).split()), taken)
            taken.add(name)
            self.picks.append(Pick(series, name, series.nameplate_mw or _peak(series) if series.unit == MW else None))
        by_words = {words(pick.series.name): pick for pick in self.picks}
        namesakes = {farm: by_words[words(farm)] for farm in case.names("Renewables") if words(farm) in by_words}
        self.farms: dict[str, Pick] = dict.fromkeys(selected_farms, self.picks[0]) or namesakes
        for pick in self.farms.values() or self.picks[:1]:
            pick.wanted = True
        self._presumed = None if namesakes else self.picks[0]  # wanted only until a farm is given another
        self.shift_hours, self.shift_reason = suggested_shift(case, trace)
        self.steps = suggested_steps(case)
        self.auto_weeks = self.steps == "file"  # where `offers_weeks`

    def assign(self, farm: str, pick: Pick | None) -> None:
        """Give a farm a series, which is then wanted; None leaves it the profile that it has."""
        self.farms.pop(farm, None)
        if pick:
            self.farms[farm], pick.wanted = pick, True
            if self._presumed and self._presumed not in self.farms.values():
                self.want(self._presumed, False)

    def want(self, pick: Pick, wanted: bool) -> None:
        pick.wanted = wanted
        if pick is self._presumed:
            self._presumed = None
        self.farms = {farm: its for farm, its in self.farms.items() if its.wanted}

    def profile(self, pick: Pick) -> PerUnit:
        return per_unit(self.trace, pick.series, pick.capacity_mw)

    def merged(self) -> Merged:
        """Raises InputError, saying what stands in the way."""
        wanted = [pick for pick in self.picks if pick.wanted]
        if not wanted:
            raise InputError("Tick at least one series.")
        taken = self._case_names()
        for pick in wanted:
            if not pick.name:
                raise InputError(f"The profile from '{pick.series.name}' needs a name.")
            if pick.name in taken:
                raise InputError(f"The name '{pick.name}' is taken. Give the new profile another.")
            taken.add(pick.name)
        new = {pick.name: self.profile(pick).values for pick in wanted}
        farms = {farm: pick.name for farm, pick in self.farms.items()}
        return merge(self.case, self.trace, new, farms, self.shift_hours, self.steps)

    def finish(self) -> Case:
        merged = self.merged()
        if self.auto_weeks and offers_weeks(merged.outline):
            merged = replace(merged, outline=merged.outline.with_cells("Study", 0, {"weeks": AUTO}))
        return merged.finish()

    def _case_names(self) -> set[str]:
        return {TIME, TIME.title(), TIME.upper(), *self.case.profiles.columns}


def offers_weeks(case: Case) -> bool:
    """Whether the case would be solved on many rows, which hold a week in each season."""
    days = len(case.profiles) * (case.profiles.step_hours() or 0) / 24
    return "weeks" not in case.study and days > FEW_DAYS and weeks_problem(case.profiles, AUTO) is None


def _peak(series: Series) -> float:
    return float(f"{series.peak:.6g}")
