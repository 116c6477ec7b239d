"""The verdict's solves, which follow a plan in the background."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from core.cases.case import Case
from core.edits.following import renamed_plan, renames
from core.plans.plan import Plan
from core.plans.solving import Progress, Settings
from gui.document import Document
from gui.messages import describe
from gui.solving.job import Job


class VerdictRunner(QObject):
    """The case's plan gets each result as it comes."""

    progressed = Signal()
    ended = Signal(object, str)  # the case with a better plan, if one turned up; and what went wrong

    def __init__(self, parent: QObject, document: Document, settings: Callable[[], Settings]) -> None:
        super().__init__(parent)
        self._document, self._settings = document, settings
        self.job: Job | None = None
        self.activity = ""
        self._latest: Plan | None = None

    def start(self, case: Case) -> None:
        self.job, self._latest = Job(self, case, self._settings(), "verdict"), case.plan
        self.activity = "Comparing the technologies"
        self.job.progressed.connect(self._progressed)
        self.job.ended.connect(self._ended)
        self.job.start()

    def discard(self) -> None:
        if self.job:
            self.job.discard()
        self.job, self.activity = None, ""

    def _progressed(self, progress: Progress) -> None:
        self.activity = progress.activity
        if progress.plan:
            self._take(progress.plan)
        self.progressed.emit()

    def _ended(self, outcome: Plan | Exception) -> None:
        assert self.job and self.job.case.plan
        job, failure = self.job, describe(outcome) if isinstance(outcome, Exception) else ""
        taken = isinstance(outcome, Plan) and self._take(outcome)
        promoted = taken and not job.stopping and self._latest and self._latest.links != self.job.case.plan.links
        self.job, self.activity = None, ""
        self.ended.emit(replace(job.case, plan=self._latest) if promoted else None, "" if job.stopping else failure)

    def _take(self, plan: Plan) -> bool:
        """Unless the case has been given another plan meanwhile. What is on show stays so."""
        assert self.job and self._latest
        document, names = self._document, renames(self.job.case, self._document.case)
        old = document.case.plan
        if old is None or old != renamed_plan(self._latest, names):
            self.job.stop()
            return False
        if plan != self._latest:
            self._latest, new = plan, renamed_plan(plan, names)
            successors = {id(before.plan): after.plan for before, after in zip(old.verdict, new.verdict, strict=False)}
            document.improve_plan(new, successors.get(id(document.plan)))
        return True
