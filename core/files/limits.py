"""The largest files and cases that are accepted. Each is well above real use."""

FILE_MB = 300
UNPACKED_MB = 2000  # all parts of a zipped workbook
CELLS = 30_000_000  # of one sheet, from its first used cell to its last
ITEMS = 50_000  # rows of one table
PROFILE_ROWS = 1_000_000
PROFILE_COLUMNS = 5_000
TEXT_LENGTH = 32_767  # of one cell, as in Excel
NUMBER = 1e12  # the size of any figure
