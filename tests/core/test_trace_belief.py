"""Which columns are taken as a farm's output, and which only when the user names them."""

import pytest

from core.traces.hints import Hints
from core.traces.per_unit import per_unit
from core.traces.read import read_trace
from core.traces.trace import NoOutputError, WeatherError
from tests.trace_files import OUTPUT_PU, plain, rows, write

OUTPUT = [
    *(
        "wind",
        "PV",
        "Q1_solar",
        "Éolien",
        "Windenergie",
        "Photovoltaik [MWh]",
        "eólica",
        "OffshoreWindPower",
        "ONSHOREWINDPOWER",
        "CF",
    ),
    *("Capacity factor", "Load factor (%)", "p_max_pu", "LV ActivePower (kW)", "E_Grid (kW)", "Hornsdale (MW)"),
    *("Net Generation (MW) from Wind", "Yield (kWh/kWp)", "Price River Solar", "Index Wind Farm", "wind_availability"),
    *("Wind Onshore  - Actual Aggregated [MW]", "DE_solar_generation_actual", "Wirkleistung", "Available power (kW)"),
    *("Solar thermal", "Vindkraft", "ND wind", "Wind output (pu)", "Site 3"),
    *("AC Power (W)", "Wind (250 MW)", "Wind power at 100 m (kW)", "Garden State Offshore Wind", "Snowtown Wind Farm"),
]
NOT_OUTPUT = [
    *("cloud_cover (%)", "Shading factor", "FShdBm", "PR", "air density", "foo", "x1", "Turbidity", "Humidité (%)"),
    *("Wind speed", "Windgeschwindigkeit", "wind_10m (m/s)", "Solar radiation", "Solar (W/m²)", "Solar zenith"),
    *("Wind share", "TCO Eolien (%)", "Wind curtailment (MW)", "EMBEDDED_WIND_CAPACITY", "Solar price", "Power factor"),
    *("Reactive power", "Turbine availability", "Wind farm availability (%)", "TOTALDEMAND", "Verbrauch [MWh]", "SOC"),
    *("Nuclear (MW)", "Gas turbine output (MW)", "Residual load", "Battery power (kW)", "Winding", "Soiling (%)"),
    *("Unnamed: 0", "Efficiency (pu)", "Zork (%)", "PV voltage", "Wind (kt)", "Solar elevation", "Net load less wind"),
]


def names(tmp_path, lines, name="download.csv", **hints):
    return [series.name for series in read_trace(write(tmp_path, lines, name), Hints(**hints)).series]


def test_names_that_mark_output_are_taken(tmp_path):
    assert [names(tmp_path, plain(header=f"time,{name}")) for name in OUTPUT] == [[name] for name in OUTPUT]


@pytest.mark.parametrize("name", NOT_OUTPUT)
def test_any_other_column_is_taken_only_when_named(tmp_path, name):
    with pytest.raises(NoOutputError):
        names(tmp_path, plain(header=f"time,{name}"))
    both = [f"time,{name},wind (pu)", *rows(lambda t, v: f"{t},{v},{v}")]
    assert names(tmp_path, both) == ["wind (pu)"]
    assert names(tmp_path, both, series=(name,)) == names(tmp_path, both, value_columns=("B",)) == [name]


@pytest.mark.parametrize(
    ("header", "cells", "taken"),
    [
        ("Wind (MW),Hornsdale (MW)", "{mw},{mw}", ["Wind (MW)", "Hornsdale (MW)"]),
        ("Wind (MW),Nuclear (MW),Zork (MW),Generation (MW)", "{mw},9,{mw},{mw}", ["Wind (MW)"]),
        ("Consumption (kW),Production (kW)", "{high},{mw}", ["Production (kW)"]),
        ("Demand (MW),Net generation (MW)", "{high},{high}", []),
        ("AEP_MW", "{high}", []),
        ("temp,wind,solar", "12,{mw},{mw}", []),
        ("Energy (kWh),Power (kW)", "{rising},{mw}", ["Power (kW)"]),
        ("DE,FR,DK1", "{pu},{pu},{pu}", ["DE", "FR", "DK1"]),
        ("North,cloud", "{pu},{pu}", []),
        ("value", "{pu}", ["value"]),
        ("variable,value", "temperature,{pu}", []),
        ("Wind (MW),Wind_perc,Wind 1-hr MW change,Daily yield", "{mw},{pu},{pu},{mw}", ["Wind (MW)"]),
        ("GHI,PVOUT", "{mw},{mw}", ["PVOUT"]),
        ("type,quantity,status", "Wind Onshore,{mw},1", ["quantity"]),
    ],
)
def test_a_weak_reason_yields_to_the_other_columns_and_to_the_values(tmp_path, header, cells, taken):
    def line(time, value):
        return f"{time}," + cells.format(pu=value, mw=90 * value, high=500 + 90 * value, rising=time.timestamp())

    try:
        found = names(tmp_path, [f"time,{header}", *rows(line)])
    except NoOutputError:
        found = []
    assert found == taken


def test_a_title_or_the_files_name_can_give_the_reason(tmp_path):
    lines = plain(header="time,Hornsdale")
    assert names(tmp_path, lines, "wind farms.csv") == names(tmp_path, ["Solar output", *lines]) == ["Hornsdale"]
    for name in ("download.csv", "output.csv", "wind speed.csv"):
        with pytest.raises(NoOutputError):
            names(tmp_path, lines, name)


def test_a_long_table_gives_its_farms_and_not_its_other_plants(tmp_path):
    lines = rows(lambda t, v: f"{t},Nuclear,{v}\n{t},Solar,{v * 50}\n{t},Marine,{v}\n{t},Wind Onshore,{v}")
    lines = ["time,Production Type,Generation (MW)", *lines]
    assert names(tmp_path, lines) == ["Solar", "Wind Onshore"]
    assert names(tmp_path, lines, series=("nuclear",)) == ["Nuclear"]


def test_a_label_vouches_only_for_the_column_of_values(tmp_path):
    lines = rows(lambda t, v: f"{t},Wind,{v},{v}\n{t},Solar,{v},{v}")
    assert names(tmp_path, ["time,type,Ba_avg,MW", *lines]) == ["Wind MW", "Solar MW"]


def test_weather_is_called_weather(tmp_path):
    lines = ["YEAR,MO,DY,HR,ALLSKY_SFC_SW_DWN,WS50M,PS", *rows(lambda t, v: f"{t:%Y,%m,%d,%H},{v},{v},{v}")]
    with pytest.raises(WeatherError, match="holds weather.*WS50M"):
        names(tmp_path, lines)


def test_a_demand_is_divided_by_its_peak_unless_a_capacity_is_given(tmp_path):
    path = write(tmp_path, ["Capacity: 5 MW", "time,Load (kW),H2 (t/h)", *rows(lambda t, v: f"{t},{v * 1e3},{v * 7}")])
    trace = read_trace(path, Hints(series=("Load (kW)",)))
    assert (per_unit(trace, *trace.series).peak, per_unit(trace, *trace.series, 1).peak) == pytest.approx((1, 0.92))
    (flow,) = read_trace(path, Hints(value_columns=("H2",), unit="peak")).series
    assert flow.values == pytest.approx([value / 0.92 for value in OUTPUT_PU])
