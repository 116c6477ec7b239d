"""A temporary folder for libraries that open files by narrow names, which on Windows must be ASCII."""

import os
import tempfile
from contextlib import suppress


def ascii_temporary_folder() -> tempfile.TemporaryDirectory[str]:
    """The usual one lies under the user's name. Failing all else, it is used anyway."""
    shared = (os.environ.get(name, "") for name in ("PUBLIC", "PROGRAMDATA"))
    for parent in (tempfile.gettempdir(), *shared):
        if parent and parent.isascii():
            with suppress(OSError):
                return tempfile.TemporaryDirectory(dir=parent)
    return tempfile.TemporaryDirectory()
