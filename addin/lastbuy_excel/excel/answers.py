"""What an Input tab shows, kept by its inputs. A button fills in what an edit had no time for."""

import threading
from collections.abc import Hashable
from typing import NamedTuple

from cachetools import LRUCache

from lastbuy_excel import clock
from lastbuy_excel.declaration.outputs import Scalar
from lastbuy_excel.functions import Question, functions_of
from lastbuy_excel.log import log_error
from lastbuy_excel.reading.cases.warnings import reading_warnings
from lastbuy_excel.reading.cells import Grid
from lastbuy_excel.solving import AnySolved, PutOff


class _Kept(NamedTuple):
    replies: list[Scalar]
    whole: bool


_lock = threading.Lock()
_kept: LRUCache[Hashable, _Kept] = LRUCache(256)


class Answer:
    """The replies to a workbook's questions about one set of valid inputs."""

    def __init__(self, solved: AnySolved, questions: Grid) -> None:
        self._solved, self._questions = solved, questions
        self._key = _inputs_key(solved), *(cell.value for cell in questions.cells())

    def kept(self) -> list[Scalar] | None:
        """The last that `whole` or `put_off` gave for equal inputs."""
        with _lock:
            found = _kept.get(self._key)
        return found.replies if found else None

    def whole(self) -> list[Scalar]:
        """Raises `Refusal` for what only shows when solving."""
        with _lock:
            found = _kept.get(self._key)
        if found and found.whole:
            return found.replies
        _ = self._solved.check
        return self._keep(self._solved, whole=True)

    def put_off(self) -> list[Scalar]:
        return self._keep(PutOff(self._solved), whole=False)

    def _keep(self, solved: AnySolved, whole: bool) -> list[Scalar]:
        found = replies(solved, self._questions)
        with _lock:
            _kept[self._key] = _Kept(found, whole)
        return found


def replies(solved: AnySolved, questions: Grid) -> list[Scalar]:
    functions, found = functions_of([solved.study]), list[Scalar]()
    for cell in questions.cells():
        try:
            found.append(Question.parse(cell.value).reply(solved, functions))
        except Exception as error:  # it costs that one figure
            log_error(error)
            found.append("")
    return found


def _inputs_key(solved: AnySolved) -> Hashable:
    """The same for a button, which reads whole tabs, as for a formula, which reads its range.

    The fingerprint alone would miss how the inputs were written, which the warnings may mention.
    """
    study, given = solved.study, solved.given
    written = tuple(
        (key, entry.unit, *(cell.value for cell in entry.cells))
        for key, entry in (*given.entries.items(), *given.overruled.items())
    )
    return study.key, clock.today(), solved.fingerprint, written, *reading_warnings(study, given)
