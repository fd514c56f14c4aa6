"""The table Fleet on a tab that lastbuy did not make, or in a file of its own."""

from collections.abc import Collection, Mapping

from lastbuy_excel.declaration.fleet import FLEET
from lastbuy_excel.declaration.inputs import InputTable
from lastbuy_excel.reading.cells import Grid
from lastbuy_excel.reading.headings.heading_rows import find_heading
from lastbuy_excel.reading.headings.meanings import Names
from lastbuy_excel.reading.headings.vocabulary import vocabulary


def fleet_score(grid: Grid) -> int:
    """Return how many columns of the table Fleet a sheet has."""
    return find_heading(grid, Names.of(FLEET, None)).recognised


def fleet_tab(sheets: Mapping[str, Grid], hidden: Collection[str], parts: InputTable) -> str | None:
    """Return the name of the tab that is called Fleet, unless that is a list of `parts`."""
    for name, grid in sheets.items():
        if name not in hidden and vocabulary(FLEET).called(name):
            as_parts = find_heading(grid, Names.of(parts, None)).recognised
            if fleet_score(grid) >= max(as_parts, 1):
                return name
    return None
