from scripts.workbook_reference import PAGE, current_page


def test_the_reference_matches_the_field_definitions():
    assert PAGE.read_text(encoding="utf-8") == current_page(), "run: python -m scripts.workbook_reference"
