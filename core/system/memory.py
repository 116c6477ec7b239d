"""How much memory solving may take."""

from contextlib import suppress
from pathlib import Path

import psutil

SHARE = 0.8  # of the machine's: beyond it, the editor and its unsaved work are at risk too
CONTAINER_LIMITS = (Path("/sys/fs/cgroup/memory.max"), Path("/sys/fs/cgroup/memory/memory.limit_in_bytes"))


def memory_limit_gb() -> float:
    total_bytes = int(psutil.virtual_memory().total)
    for path in CONTAINER_LIMITS:
        with suppress(OSError, ValueError):  # there is none, or it says "max"
            total_bytes = min(total_bytes, int(path.read_text(encoding="ascii")))
    return SHARE * total_bytes / 1e9
