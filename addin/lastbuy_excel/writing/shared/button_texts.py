"""What a button fills in besides the tables: findings and the Report, and the rows they take.

The texts are a list of keys and values on the hidden tab, in which formulas look them up.
"""

from datetime import date
from typing import NamedTuple

from lastbuy_excel.declaration.currency import CURRENCY_KEY
from lastbuy_excel.declaration.outputs import Action, AnyTab, AnyTable, Scalar
from lastbuy_excel.reading.refusal import Refusal
from lastbuy_excel.solving import WARNINGS_KEY, AnySolved
from lastbuy_excel.writing import report
from lastbuy_excel.writing.shared.formats import lines_needed


class Paragraph(NamedTuple):
    """The size of one of the Report's paragraphs."""

    letters_per_line: int
    most_lines: int


PARAGRAPHS = {
    "headline": Paragraph(86, most_lines=3),
    "details": Paragraph(128, most_lines=10),
    WARNINGS_KEY: Paragraph(136, most_lines=24),
    "inputs": Paragraph(136, most_lines=30),
}


class ButtonTexts(NamedTuple):
    """A button's texts by key, and the number of rows in use in each of the Report's rooms."""

    texts: dict[str, str]
    rooms: dict[str, int]

    @property
    def block(self) -> list[list[Scalar]]:
        return [[key, text] for key, text in {"key": "text", **self.texts}.items() if text]


def texts_name(action: Action) -> str:
    return f"lastbuy_texts_{action.key}"


def room_name(key: str) -> str:
    return f"lastbuy_room_{key}"


def report_room_name(key: str) -> str:
    return room_name(f"report_{key}")


def cell_key(table: AnyTable, row: int, column: int) -> str:
    return f"{table.key}.{row}.{column}"


def finding_key(tab: AnyTab) -> str:
    return f"finding.{tab.tables[0].key}"


def button_texts(action: Action, solved: AnySolved, day: date | None) -> ButtonTexts:
    """Return a button's findings and, for the main button, all texts of the Report."""
    tabs = [tab for tab in solved.study.tabs if tab.action == action]
    texts = {finding_key(tab): _finding(solved, tab) for tab in tabs}
    if action != solved.study.actions[0]:
        return ButtonTexts(texts, {})
    texts |= {key: solved.said(key) for key in ("title", "headline", "details", "count")}
    texts[WARNINGS_KEY] = solved.said(WARNINGS_KEY) or "Nothing in particular."
    texts["inputs"] = "\n".join(f"{name}: {text}" for name, text in report.inputs_in_use(solved))
    texts[CURRENCY_KEY] = solved.currency
    texts["footer"] = report.footer(solved, day)
    rooms = {
        report_room_name(key): min(lines_needed(texts[key], width), most)
        for key, (width, most) in PARAGRAPHS.items()
    }
    for band in report.bands(solved):
        heights = []
        for table in band:
            texts[table.key], rows = report.page_table(solved, table)
            heights.append(len(rows))
            for down, row in enumerate(rows):
                texts |= {cell_key(table, down, across): text for across, text in enumerate(row)}
        rooms[report_room_name(band[0].key)] = max(heights)
    return ButtonTexts(texts, rooms)


def _finding(solved: AnySolved, tab: AnyTab) -> str:
    try:
        return solved.for_people(solved.ask(tab.finding)) if tab.finding else ""
    except Refusal:  # The table that the finding is about says why.
        return ""
