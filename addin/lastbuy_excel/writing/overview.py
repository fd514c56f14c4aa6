"""What `lastbuy read` shows: each column with what it was taken for, without any solving."""

import json
import textwrap

from lastbuy import __version__
from lastbuy_excel.declaration.headings import HEADINGS, KINDS, OF_HISTORY, OF_PARTS, TABS
from lastbuy_excel.declaration.history import HISTORY
from lastbuy_excel.reading.cases.overview import Row, overview
from lastbuy_excel.reading.cases.warnings import reading_warnings
from lastbuy_excel.reading.cells import MOST_COLUMNS
from lastbuy_excel.reading.history.kinds import kinds_of
from lastbuy_excel.reading.inputs.currencies import currency_of, with_currency
from lastbuy_excel.reading.inputs.given import Given
from lastbuy_excel.reading.inputs.readings import printable
from lastbuy_excel.studies.common_reading import READINGS
from lastbuy_excel.study import AnyStudy
from lastbuy_excel.writing.text import aligned

_TITLES = {
    TABS: "Tab",
    OF_PARTS: "Column of the parts",
    OF_HISTORY: "Column of the history",
    KINDS: "Kind of transaction",
}
_WIDTH = 100


def overview_report(study: AnyStudy, given: Given, as_json: bool) -> str:
    """Return the overview as text or as JSON."""
    given = with_currency(study.completed(given), study.fields)
    rows, warnings = overview(given, MOST_COLUMNS), reading_warnings(study, given)
    complaints = [
        *given.complaints,
        *(each for table in given.tables.values() for each in table.complaints),
    ]
    history = given.tables.get(HISTORY.key)
    if history and history.history and history.history.kind is not None:
        complaints += kinds_of(history.history, given).complaints
    doubts = [
        *dict.fromkeys(why for table in given.tables.values() for why in table.doubts.values())
    ]
    counts = {
        key: len(table.rows)
        for key, table in given.tables.items()
        if table.rows and key != HEADINGS.key
    }
    if as_json:
        keys = [column.key for column in READINGS.columns]
        document = {
            "model": study.key,
            "lastbuy_version": __version__,
            "currency": currency_of(given),
            "rows": counts,
            READINGS.key: [
                {key: value for key, value in zip(keys, row, strict=True) if value} for row in rows
            ],
            "questions": complaints,
            "errors": doubts,
            "warnings": warnings,
        }
        return json.dumps(document, indent=2)
    parts = [
        _table(title, [row for row in rows if row[5] == scope and row[3]])
        for scope, title in _TITLES.items()
    ]
    said = [
        "Rows read: " + ", ".join(f"{count:,} of {key}" for key, count in counts.items()) + "."
    ] * bool(counts)
    said += ["This file has no table of parts and no history."] * (not rows)
    said += (
        [f"{len(doubts):,} rows cannot be trusted, the first being {doubts[0]}"] if doubts else []
    )
    said += [*complaints, *(f"Keep in mind: {warning}" for warning in warnings)]
    parts += [textwrap.fill(printable(text), _WIDTH, break_on_hyphens=False) for text in said]
    return "\n\n".join(filter(None, parts))


def _table(title: str, rows: list[Row]) -> str:
    lines = [
        [name, values or "", read_as, sure or ""] for name, _, read_as, sure, values, _ in rows
    ]
    headings = [title, "Some values", "Taken for", "How sure"]
    return aligned([headings, *lines], [False] * len(headings)) if lines else ""
