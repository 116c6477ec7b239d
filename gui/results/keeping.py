"""Keeping a plan with its case, under a name."""

from dataclasses import replace
from itertools import count

from PySide6.QtWidgets import QInputDialog, QWidget

from core.plans.plan import Plan
from gui.document import Document
from gui.messages import CANCEL, ask


def keep_plan(parent: QWidget | None, document: Document, plan: Plan, suggestion: str = "") -> None:
    name = ask_name(parent, document, "Keep This Plan", suggestion)
    if name:
        kept = {**document.case.kept_plans, name: plan}
        document.edit("Keep plan", replace(document.case, kept_plans=kept))
        document.message.emit(f"Kept as '{name}'. Compare Plans sets it beside another.")


def ask_name(parent: QWidget | None, document: Document, title: str, suggestion: str) -> str | None:
    """A name for a kept plan: a new one, or one that the user has agreed to replace."""
    kept = document.case.kept_plans
    suggestion = suggestion or next(name for n in count(1) if (name := f"Plan {n}") not in kept)
    name, accepted = QInputDialog.getText(parent, title, "Name of the plan:".ljust(70), text=suggestion)
    name = name.strip()
    if not accepted or not name:
        return None
    if name in kept and ask(parent, title, f"A plan named '{name}' is kept already.", ["Replace", CANCEL]) == CANCEL:
        return None
    return name
