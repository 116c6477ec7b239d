"""The largest files and cases that are accepted. Each is well above real use."""

FILE_MB = 300
UNPACKED_MB = 2000  # all parts of a zipped workbook
CELLS = 30_000_000  # of one sheet, from its first used cell to its last
ITEMS = 50_000  # rows of one table
PROFILE_ROWS = 1_000_000
PROFILE_COLUMNS = 5_000
MAP_MB = 200  # of a GIS file, unpacked
MAP_FEATURES = 200_000
MAP_POINTS = 5_000_000
TEXT_LENGTH = 32_767  # of one cell, as in Excel
NUMBER = 1e12  # the size of any figure


def fitted(text: str) -> str:
    """As much of the text as a cell can hold. Excel counts an emoji as two characters."""
    if 2 * len(text) <= TEXT_LENGTH:
        return text
    units = text.encode("utf-16-le", "surrogatepass")
    return text if len(units) <= 2 * TEXT_LENGTH else units[: 2 * TEXT_LENGTH].decode("utf-16-le", "ignore")
