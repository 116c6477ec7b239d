"""Routes and places, edited on the map, in the form and in the tables."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core import edits
from core.places.geography import typed_position
from core.places.routes import waypoints
from gui.canvas.projection import to_world
from gui.live_check import LiveCheck
from gui.panels import PropertiesPanel
from gui.tables import TablesPanel
from tests.builders import two_site_case
from tests.driving import press, type_text
from tests.map_driver import LEFT, MapDriver
from tests.route_cases import ALL, BENDS, HUB, HULL, HVAC, HVDC, PIPE, ROTTERDAM, between, weather


@pytest.fixture
def user(qtbot, document):
    return MapDriver(qtbot, document, between())


@pytest.fixture
def bent(qtbot, document):
    return MapDriver(qtbot, document, edits.reverse(edits.bend(between(), ALL, BENDS), [PIPE]))


def shown(qtbot, document, kind):
    document.open(two_site_case(), None)
    panel = kind(document, LiveCheck(document, document))
    qtbot.addWidget(panel)
    with qtbot.waitActive(panel):
        panel.show()
    return panel


@pytest.fixture
def form(qtbot, document):
    return shown(qtbot, document, PropertiesPanel)


@pytest.fixture
def tables(qtbot, document):
    return shown(qtbot, document, TablesPanel)


def at(user, place):
    return user.view.to_view(QPointF(*to_world([place])[0] * user.view.camera.scale)).toPoint()


def paths(document):
    return [np.round(waypoints(row), 1).tolist() for row in document.case.tables["Corridors"]]


def lengths(document):
    return [row.get("length_km") for row in document.case.tables["Corridors"]]


def enter(form, column, text):
    form.row(column).editor.setFocus()
    QApplication.clipboard().setText(text)
    for keys in ("Ctrl+A", "Ctrl+V", "Return"):
        press(keys)


def go_to(tables, sheet, column):
    view = tables.show_sheet(sheet)
    view.go_to(view.grid.locate(0, column))


def test_a_drag_bends_the_whole_route_in_one_undo_step(user, document):
    user.drag(("Corridors", HVDC), at(user, (-23.0, 149.0)))
    assert paths(document) == [[[-23, 149]]] * 3
    assert "418 km" in user.labels()
    user.click((5, 300))
    user.click(("Corridors", PIPE))
    assert document.selection == (("Corridors", PIPE),)
    document.undo_stack.undo()
    assert document.case == between()


def test_a_waypoint_is_added_on_the_leg_that_is_dragged_and_moved_by_itself(bent, document):
    bent.drag(at(bent, (-23.0, 149.0)), at(bent, (-23.5, 149.0)))
    bent.drag(at(bent, BENDS[0]), at(bent, (-23.2, 147.8)))
    path = [[-23.2, 147.8], [-23.5, 149], [-23, 150]]
    assert paths(document) == [path, path, path[::-1]]


@pytest.mark.parametrize("way", ["drag", "double-click", "menu"])
def test_a_waypoint_is_removed(bent, document, way):
    point = at(bent, BENDS[0])
    if way == "drag":
        bent.drag(point, at(bent, BENDS[1]))
    elif way == "menu":
        bent.choose(point, "Remove Waypoint")
    else:
        QTest.mouseDClick(bent.view.viewport(), LEFT, pos=point)
    assert paths(document) == [[[-23, 150]]] * 3 and document.undo_stack.undoText() == "Remove waypoint"


def test_a_slip_of_the_hand_or_escape_bends_nothing(user, document):
    point = user.point(("Corridors", HVDC))
    user.drag(point, point + QPoint(30, 3))
    end = user.hold(point, point + QPoint(0, 80))
    user.press("Esc")
    user.release(end)
    assert document.undo_stack.count() == 0


def test_waypoints_travel_with_both_ends_and_the_menu_straightens_the_route(bent, document):
    bent.press("Ctrl+A")
    bent.drag(HUB[0], bent.point(HUB[0]) + QPoint(round(bent.view.camera.scale / 2), 0))
    assert paths(document)[0] == [[-23, 148.5], [-23, 150.5]]
    document.select([])
    bent.choose(("Corridors", HVAC), "Straighten the Route")
    assert paths(document) == [[]] * 3


def test_bending_a_route_with_a_typed_length_says_that_it_still_counts(qtbot, document):
    user = MapDriver(qtbot, document, two_site_case())
    user.drag(("Corridors", HVDC), at(user, (-23.0, 149.0)))
    assert lengths(document) == [400] * 3 and "typed length still counts" in user.messages[-1]
    document.select([])
    user.choose(("Corridors", HVAC), "Let the Length Follow the Map")
    assert lengths(document) == [None] * 3


def test_the_part_at_sea_is_marked(qtbot, document):
    user = MapDriver(qtbot, document, between(HULL, ROTTERDAM))
    assert any(text.endswith("km at sea") for text in user.labels())
    assert "At sea" in [text for _, text in user.view.furniture.legend.entries]
    user.view.zoom(30)
    assert user.view.map_layout.waves and not user.view.grab().isNull()


def test_a_dragged_site_takes_its_synthetic_weather_along_and_undo_brings_it_back(qtbot, document):
    user = MapDriver(qtbot, document, edits.use_synthetic_profile(between(), "Hub wind")[0])
    before = document.case
    user.drag(HUB[0], at(user, (-24.5, 148.5)))
    there, _ = edits.use_synthetic_profile(document.case, "Hub wind")
    assert np.array_equal(weather(document.case), weather(there))
    assert not np.array_equal(weather(there), weather(before))
    assert weather(document.case, 1) is weather(before, 1)  # a real profile
    document.undo_stack.undo()
    assert document.case == before


def test_a_length_in_the_form_is_the_routes_unless_the_box_is_cleared(form, document):
    document.select([("Corridors", HVDC)])
    enter(form, "length_km", "450")
    assert lengths(document) == [450] * 3 and form.route_box.isVisible()
    form.route_box.click()
    enter(form, "length_km", "470")
    document.select([("Corridors", HVAC)])
    assert lengths(document) == [450, 470, 450] and form.route_box.isChecked()


def test_a_length_in_the_table_is_the_routes(tables, document):
    go_to(tables, "Corridors", "length_km")
    type_text("450\n")
    assert lengths(document) == [450] * 3 and document.undo_stack.count() == 1


@pytest.mark.parametrize("column", ["latitude", "longitude"])
def test_a_pair_of_coordinates_sets_both_cells_of_the_form(form, document, column):
    document.select(HUB)
    enter(form, column, "-23.10, -70.45")
    assert [typed_position(document.case.row(*key)) for key in HUB] == [(-23.1, -70.45)] * 2
    assert form.row("latitude").box.text() == "-23.1" and document.undo_stack.count() == 1


def test_pairs_of_coordinates_set_both_cells_of_the_table(tables, document):
    go_to(tables, "Buses", "latitude")
    QApplication.clipboard().setText("-23.10, -70.45\n-23.650, -70.400")
    press("Ctrl+V")
    assert list(map(typed_position, document.case.tables["Buses"])) == [(-23.1, -70.45), (-23.65, -70.4)]


def test_a_refused_edit_in_the_form_changes_nothing(form, document):
    bad = [(HUB, "latitude", text) for text in ("north", "123", "151.2, -23.8", "1,2,3")]
    for keys, column, text in [*bad, *(([("Corridors", HVAC)], x, "far") for x in ("length_km", "waypoints"))]:
        document.select([])
        document.select(keys)
        enter(form, column, text)
        assert form.row(column).note.text() and document.undo_stack.count() == 0


def test_a_refused_edit_in_the_table_changes_nothing(tables, document, dialogs, qtbot):
    go_to(tables, "Buses", "latitude")
    type_text("123\n")
    qtbot.waitUntil(lambda: bool(dialogs.shown))
    assert len(dialogs.shown) == 1 and document.undo_stack.count() == 0
