import pytest

from core.cases.case import Case
from gui.live_check import LiveCheck
from gui.panels import ProblemsPanel, PropertiesPanel
from tests.builders import edited, two_site_case
from tests.driving import click, press, type_text

HUB = [("Buses", "Hub"), ("Junctions", "Hub"), ("Electrolysers", "Hub")]


@pytest.fixture
def check(document):
    document.open(two_site_case(), None)
    return LiveCheck(document, document)


@pytest.fixture
def form(qtbot, document, check):
    panel = PropertiesPanel(document, check)
    qtbot.addWidget(panel)
    with qtbot.waitActive(panel):
        panel.show()
    return panel


def enter(form, column, text):
    form.row(column).editor.setFocus()
    press("Ctrl+A")
    press("Del")
    type_text(text)


def test_with_nothing_selected_it_edits_the_study(form, document):
    assert form.row("discount_rate").box.placeholderText() == "0.06"
    enter(form, "discount_rate", "8%\n")
    assert document.case.study["discount_rate"] == 0.08
    assert "Real discount rate" in form.help.text()
    document.undo_stack.undo()
    assert form.row("discount_rate").box.text() == ""


def test_several_items_are_edited_in_one_step_and_only_where_typed(form, document):
    document.edit("", edited(document.case, "Renewables", "Hub wind", capacity_mw=7.0))
    document.select([("Renewables", "Hub wind"), ("Renewables", "Hub solar")])
    assert form.row("capacity_mw").box.placeholderText() == "several values"
    enter(form, "capacity_mw", "1500\t\t\t")
    farms = document.case.tables["Renewables"]
    assert [(farm["capacity_mw"], farm["profile"]) for farm in farms] == [(1500, "wind"), (1500, "solar")]
    assert document.undo_stack.count() == 2


def test_a_site_has_one_name_and_one_place(form, document):
    document.select(HUB)
    enter(form, "name", "Inland\t")
    type_text("-20\n")
    assert document.selection == tuple((sheet, "Inland") for sheet, _ in HUB)
    assert [document.case.row(sheet, "Inland")["latitude"] for sheet in ("Buses", "Junctions")] == [-20, -20]
    assert document.case.row("Corridors", "Inland-Port hvac")["from"] == "Inland"


def test_a_name_that_is_taken_is_refused_with_the_reason(form, document):
    document.select(HUB)
    enter(form, "name", "Port\n")
    assert not document.modified
    assert "already has one named 'Port'" in form.row("name").note.text()


def test_a_bad_value_is_kept_and_explained(form, document, qtbot):
    document.select([("Electrolysers", "Hub")])
    enter(form, "efficiency", "70\n")
    assert document.case.row("Electrolysers", "Hub")["efficiency"] == 70
    qtbot.waitUntil(lambda: "write 0.7" in form.row("efficiency").note.text())


def test_escape_drops_what_was_typed(form, document):
    enter(form, "lifetime_years", "99")
    press("Esc")
    press("Tab")
    assert not document.modified


def test_picking_options_adds_them_to_the_list(form, document):
    document.select([("Corridors", "Hub-Port hvdc")])
    form.row("options").editor.setFocus()
    for keys in ("Down", "Down", "Return", "Down", "End", "Return"):
        press(keys)
    assert document.case.row("Corridors", "Hub-Port hvdc")["options"] == "1 GW, 3 GW"
    enter(form, "options", "2 GW\n")
    assert document.case.row("Corridors", "Hub-Port hvdc")["options"] == "2 GW"


def test_problems_come_and_go_with_edits(qtbot, document, check):
    panel = ProblemsPanel(check)
    qtbot.addWidget(panel)
    panel.show()
    document.edit("", edited(document.case, "Renewables", "Hub solar", bus="Nowhere"))
    qtbot.waitUntil(lambda: panel.list.count() > 0)
    with qtbot.waitSignal(panel.chosen) as chosen:
        click(panel.list.viewport(), panel.list.visualItemRect(panel.list.item(0)).center())
    assert (chosen.args[0].sheet, chosen.args[0].row, chosen.args[0].column) == ("Renewables", 1, "bus")
    document.open(Case(), None)
    assert panel.summary.text() == "No problems."
