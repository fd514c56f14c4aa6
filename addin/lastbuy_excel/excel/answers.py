"""What an Input tab shows, kept by its inputs. A button fills in what an edit had no time for."""

import threading
from collections.abc import Hashable

from cachetools import LRUCache

from lastbuy_excel import clock
from lastbuy_excel.declaration.outputs import Scalar
from lastbuy_excel.functions import Question, functions_of
from lastbuy_excel.log import log_error
from lastbuy_excel.reading.cases.warnings import reading_warnings
from lastbuy_excel.reading.cells import Grid
from lastbuy_excel.solving import AnySolved, Postponed

_lock = threading.Lock()
_kept: LRUCache[Hashable, tuple[list[Scalar], bool]] = LRUCache(256)
"""The replies to the questions about each set of inputs, and whether they are whole."""


class Answer:
    """The replies to a workbook's questions about one set of valid inputs."""

    def __init__(self, solved: AnySolved, questions: Grid) -> None:
        self._solved, self._questions = solved, questions
        self._key = _inputs_key(solved), *(cell.value for cell in questions.cells())

    def kept(self, only_whole: bool = False) -> list[Scalar] | None:
        """Return what `whole` or `postpone` last gave for equal inputs, if anything."""
        with _lock:
            found, whole = _kept.get(self._key, (None, False))
        return found if whole or not only_whole else None

    def whole(self) -> list[Scalar]:
        """Return the replies with all results. Raise `Refusal` for what only shows when solving."""
        if (found := self.kept(only_whole=True)) is not None:
            return found
        _ = self._solved.check
        return self._keep(self._solved, whole=True)

    def postpone(self) -> list[Scalar]:
        """Keep and return replies that ask the user to press the button."""
        return self._keep(Postponed(self._solved), whole=False)

    def _keep(self, solved: AnySolved, whole: bool) -> list[Scalar]:
        found = replies(solved, self._questions)
        with _lock:
            _kept[self._key] = found, whole
        return found


def replies(solved: AnySolved, questions: Grid) -> list[Scalar]:
    """Reply to each question in the cells. One that fails is logged, and gets an empty reply."""
    functions, found = functions_of([solved.study]), list[Scalar]()
    for cell in questions.cells():
        try:
            found.append(Question.parse(cell.value).reply(solved, functions))
        except Exception as error:  # An error costs only that one figure.
            log_error(error)
            found.append("")
    return found


def _inputs_key(solved: AnySolved) -> Hashable:
    """Return a key that is equal for a button, which reads whole tabs, and a formula's range.

    The fingerprint alone would miss how the inputs were written, which the warnings may mention.
    """
    study, given = solved.study, solved.given
    written = tuple(
        (key, entry.unit, *(cell.value for cell in entry.cells))
        for key, entry in (*given.entries.items(), *given.overruled.items())
    )
    return study.key, clock.today(), solved.fingerprint, written, *reading_warnings(study, given)
