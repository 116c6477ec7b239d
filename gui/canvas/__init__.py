"""The map: `diagram` says what is on it, `layout` where, `painting` draws it, and `view` and `mouse` make it live."""

from gui.canvas.panel import CanvasPanel

__all__ = ["CanvasPanel"]
