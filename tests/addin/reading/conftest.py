from typing import NamedTuple

import pytest

from lastbuy_excel.reading.inputs.choices import COMMAND_LINE, table_of
from lastbuy_excel.reading.inputs.readings import Answer
from lastbuy_excel.reading.refusal import Refusal
from lastbuy_excel.solving import Solved, with_changes
from lastbuy_excel.sources import read_file
from tests.addin.reading.exports import SET
from tests.addin.reading.lists import DEFAULTS


class Read(NamedTuple):
    parts: dict
    """By name: demand per year, price and stock; or why the row is refused."""
    warnings: str = ""
    skipped: int = 0
    refusal: str = ""


@pytest.fixture
def read(tmp_path):
    """Reads a parts list from lines, bytes or a path, and solves nothing."""

    def run(*content, columns=()):
        path = content[0]
        if isinstance(path, str | bytes):
            path = tmp_path / "list.xls"
            text = isinstance(content[0], str)
            path.write_bytes("\n".join(content).encode() if text else content[0])
        chosen = table_of((Answer(*each) for each in columns), COMMAND_LINE)
        try:
            study, given, _ = read_file(path, [*DEFAULTS.items()], chosen)
            listed = Solved(study, with_changes(study, given, DEFAULTS.items())).case.listed
        except Refusal as refusal:
            return Read({}, refusal=str(refusal))
        parts = {}
        for name, place, found, *_ in listed.parts:
            if not found:
                assert name not in parts or "counted each time" in listed.warnings()[0]
                part = listed.scenarios[place].part
                found = (round(4 * part.demand, 9), part.purchase_price, part.stock)
            parts[name] = found
        return Read(parts, " ".join(listed.warnings()), len(listed.table.skipped))

    return run


@pytest.fixture
def export(command, tmp_path):
    """Runs a command on a list, and maybe a history, that are given as lines."""

    def run(lines, *more, history=None, verb="solve", defaults=SET):
        for name, content in ("list.csv", lines), ("history.csv", history):
            (tmp_path / name).write_text("\n".join(content or ()), "utf-8")
        apart = ["--history", tmp_path / "history.csv"] if history else []
        return command(verb, tmp_path / "list.csv", "--json", *defaults, *apart, *more)

    return run
