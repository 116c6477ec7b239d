from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from gui.importing import import_tables
from gui.importing.dialog import ImportTablesDialog
from tests.builders import two_site_case
from tests.driving import click
from tests.workbook_files import save_csv

QUOTE = [["name", "Diameter (m)", "Price", "efficiency"], ["Труба", "0,7", "2,2", "90%"]]


def run_import(document, path, act):
    """`act` works the dialog; if it leaves it open, it is cancelled."""
    failures = []

    def when_open():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, ImportTablesDialog):
            timer.stop()
            try:
                act(dialog)
            except Exception as failure:
                failures.append(failure)
            if dialog.isVisible():
                dialog.reject()

    timer = QTimer(interval=10)
    timer.timeout.connect(when_open)
    timer.start()
    import_tables(None, document, path)
    if failures:
        raise failures[0]


def choose(box, letters):
    QTest.keyClicks(box, letters)
    QApplication.processEvents()


def test_matching_a_column_and_an_encoding_then_importing_is_one_undo_step(document, tmp_path):
    before = two_site_case()
    document.open(before, None)

    def act(dialog):
        assert dialog.encoding.isVisible() and "errors" in dialog.summary.text()
        for _ in range(2):
            QTest.keyClick(dialog.encoding, Qt.Key.Key_Down)
        choose(dialog.columns.choice(2), "c")
        assert dialog.problems.count() == 0
        assert dialog.changes.topLevelItem(0).text(0) == "Pipeline costs: 1 added"
        click(dialog.import_button)

    run_import(document, save_csv(tmp_path / "quote.csv", QUOTE, "cp1251", ";"), act)
    row = {"name": "Труба", "diameter_m": 0.7, "cost_musd_per_km": 2.2, "efficiency": 0.9}
    assert document.case == before.with_row("Pipelines", row)
    assert document.undo_stack.count() == 1
    document.undo_stack.undo()
    assert document.case == before


def test_with_no_sheet_to_read_there_is_nothing_to_import_and_cancel_changes_nothing(document, tmp_path):
    def act(dialog):
        assert dialog.import_button.isEnabled()
        choose(dialog.sheets.choice(0), "Le")
        assert not dialog.import_button.isEnabled()

    run_import(document, save_csv(tmp_path / "quote.csv", QUOTE), act)
    assert document.undo_stack.count() == 0


def test_a_file_that_is_no_workbook_gives_a_message(document, dialogs, tmp_path):
    (tmp_path / "quote.xlsx").write_bytes(b"nothing")
    import_tables(None, document, tmp_path / "quote.xlsx")
    assert "not a workbook" in dialogs.shown[0]
