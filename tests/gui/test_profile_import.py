import datetime as dt

import pytest
import xlsxwriter
from PySide6.QtCore import QPoint, Qt

from core.cases.examples import load_example
from gui.profiles import import_profile, importing
from gui.profiles.import_dialog import ImportDialog
from tests.trace_files import LAYOUTS, OUTPUT_PU, plain, rows, write


@pytest.fixture
def opened(document):
    document.open(load_example("two_node"), None)
    return document


@pytest.fixture
def user(monkeypatch, qtbot):
    """`user(a, b)` has the first dialog worked by `a`, and the next by `b`."""

    def expect(*turns):
        remaining = iter(turns)

        def work(dialog):
            dialog.show()
            qtbot.waitExposed(dialog)
            next(remaining)(dialog)
            return dialog.result()

        monkeypatch.setattr(ImportDialog, "exec", work)

    return expect


def click_box(qtbot, rows, index):
    place = rows.visualItemRect(rows.topLevelItem(index))
    qtbot.mouseClick(rows.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(place.left() + 10, place.center().y()))


def retype(qtbot, edit, text):
    edit.selectAll()
    qtbot.keyClicks(edit, text)


def notes(dialog):
    return " ".join(dialog.notes.item(row).text() for row in range(dialog.notes.count()))


def test_a_capacity_is_asked_for_and_the_import_is_one_undo_step(opened, user, qtbot, tmp_path):
    def work(dialog):
        assert dialog.series.capacity.text() == "92" and "50.0 %" in dialog.figures.text()
        retype(qtbot, dialog.series.capacity, "lots")
        assert not dialog.import_button.isEnabled() and "must be a number" in dialog.error.text()
        retype(qtbot, dialog.series.capacity, "100")
        assert "46.0 %" in dialog.figures.text() and dialog.plot.curve.yData == pytest.approx(OUTPUT_PU)
        retype(qtbot, dialog.series.name, "Hub solar (synthetic)")
        assert "is taken" in dialog.error.text()
        retype(qtbot, dialog.series.name, "Mast")
        click_box(qtbot, dialog.series.farms, 0)
        qtbot.mouseClick(dialog.import_button, Qt.MouseButton.LeftButton)

    before = opened.case
    user(work)
    import_profile(None, opened, write(tmp_path, LAYOUTS["RTS-GMLC"]))
    assert opened.case.row("Renewables", "Hub wind")["profile"] == "Mast"
    assert opened.case.profiles.columns["Mast"] == pytest.approx(OUTPUT_PU)
    opened.undo_stack.undo()
    assert opened.case == before and not opened.undo_stack.canUndo()


def test_a_year_in_utc_shows_its_shift_and_offers_weeks(opened, user, tmp_path):
    def work(dialog):
        assert dialog.calendar.shift.value() == 10 and "shifted by +10 h" in notes(dialog)
        assert dialog.calendar.auto_weeks.isVisible()
        dialog.calendar.shift.setValue(9)
        dialog.accept()

    opened.select([("Renewables", "Hub solar")])
    user(work)
    year = plain(dt.datetime(2019, 1, 1), OUTPUT_PU[:24] * 365, header="time (UTC),pv")
    import_profile(None, opened, write(tmp_path, year))
    assert (opened.case.study["weeks"], opened.case.row("Renewables", "Hub solar")["profile"]) == ("auto", "pv")
    assert opened.case.profiles.columns["pv"][9:33] == pytest.approx(OUTPUT_PU[:24])


def test_another_sheet_is_read_on_request(opened, user, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "farms.xlsx") as book:
        for name in ("North", "South"):
            sheet = book.add_worksheet(name)
            for index, line in enumerate(plain(header=f"time,{name}")):
                sheet.write_row(index, 0, line.split(","))
    user(lambda dialog: dialog.sheet.setCurrentText("South"), ImportDialog.accept)
    import_profile(None, opened, tmp_path / "farms.xlsx")
    assert opened.case.names("Profiles")[-1] == "South"


def test_ambiguous_dates_are_asked_about(opened, user, monkeypatch, tmp_path):
    monkeypatch.setattr(importing, "ask", lambda *_: "Month first")
    user(ImportDialog.accept)
    lines = ["time,wind", *rows(lambda t, v: f"01/02/2023 {t:%H:%M},{v}", values=[0.1, 0.2])]
    import_profile(None, opened, write(tmp_path, lines))
    assert opened.case.profiles.time[0].item() == dt.datetime(2023, 1, 2)


def test_cancel_and_a_bad_file_leave_the_case_alone(opened, user, monkeypatch, tmp_path):
    errors = []
    monkeypatch.setattr(importing, "show_error", lambda _parent, _title, error: errors.append(str(error)))
    user(ImportDialog.reject)
    import_profile(None, opened, write(tmp_path, plain()))
    import_profile(None, opened, write(tmp_path, plain(header="time,temperature")))
    assert not opened.modified and len(errors) == 1 and "no power column" in errors[0]
