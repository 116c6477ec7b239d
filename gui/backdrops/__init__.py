"""GIS files in the editor: importing one, and making sites and routes from it."""

from gui.backdrops.importing import import_map
from gui.backdrops.panel import BackdropsPanel

__all__ = ["BackdropsPanel", "import_map"]
