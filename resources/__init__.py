"""Files that ship with the product: examples, the map, icons."""

from pathlib import Path

FOLDER = Path(__file__).parent
LICENCES_NAME = "THIRD-PARTY-LICENCES.txt"  # the executable has it beside FOLDER
