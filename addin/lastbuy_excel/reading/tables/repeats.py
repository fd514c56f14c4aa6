"""A part that is listed more than once: per location, per period, or for no known reason."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from lastbuy.support import quoted
from lastbuy_excel.reading.cells import Grid, is_blank, lone_cell
from lastbuy_excel.reading.headings.columns import HOW_TO_MAP, Columns
from lastbuy_excel.reading.headings.meanings import Role
from lastbuy_excel.reading.history.in_columns import PeriodColumn
from lastbuy_excel.reading.history.period_rows import PeriodRows, are_periods
from lastbuy_excel.reading.inputs.given import Entry, GivenTable
from lastbuy_excel.reading.inputs.scalars import as_text, name_key, number_of
from lastbuy_excel.reading.inputs.table_rows import TableRows
from lastbuy_excel.reading.refusal import Unreadable, some
from lastbuy_excel.reading.text.numbers import number_in


class Listing(NamedTuple):
    """The rows of a list of parts, with what joining them needs to know."""

    rows: TableRows
    doubts: dict[int, str]
    """The doubts so far, by the grid's row."""
    copies: set[tuple[int, int]]
    """Cells that only repeat a merged one."""
    name: str
    """The key of the column that names the parts."""

    def adds_up(self, key: str) -> bool:
        return self.rows.columns[key].entry.field.exported.adds_up

    def counts(self, entry: Entry) -> bool:
        """Say whether an entry is filled, and no copy of a merged cell."""
        cell = entry.cells[0]
        return not entry.blank and (cell.row, cell.column) not in self.copies

    @property
    def same_everywhere(self) -> list[str]:
        """The keys of the inputs that must be the same in all rows of a part."""
        return [key for key in self.rows.columns if key != self.name and not self.adds_up(key)]


def join(
    listing: Listing, columns: Columns, given: GivenTable, takes_history: bool
) -> tuple[list[PeriodColumn], list[PeriodColumn]]:
    """Make one row of each part's rows, or doubt them all.

    Return the history among them: its demand, and its installed base.
    """
    rows, places = listing.rows, columns.having(Role.LOCATION)
    texts = rows.texts(listing.name)
    if places:
        _carry_down(listing, texts, places, given)
    keys = _unpadded([*map(name_key, texts)], bool(places or columns.having(Role.YEAR)), given)
    if len(set(keys)) == len(keys):
        return [], []
    groups: dict[object, list[int]] = {}
    for index, key in enumerate(keys):
        groups.setdefault(key or index, []).append(index)
    history = PeriodRows.find(rows, list(groups.values()), columns, given, takes_history)
    added, counted, gone = [], [], set[int]()
    for group in groups.values():
        if (len(group) == 1 and not history) or _spread_doubt(listing, group):
            continue
        name = texts[group[0]].strip()
        try:
            joined = _as_one_row(listing, group, columns, history)
        except Unreadable as reason:
            _doubt_all(listing, group, name, str(reason))
            continue
        if joined is None:
            counted.append(name)
            continue
        if not history:
            added.append(name)
        gone.update(group[1:])
        for key, entry in joined.items():
            if key != listing.name:
                rows.change(group[0], entry)
    kept = [index for index in range(len(rows)) if index not in gone]
    periods = history.columns(kept) if history else ([], [])
    rows.keep(kept)
    _remark_on_repeats(counted, added, columns, given)
    return periods


def _as_one_row(
    listing: Listing, group: list[int], columns: Columns, history: PeriodRows | None
) -> dict[str, Entry] | None:
    """Return the entries of a part's rows together, or None if each row counts by itself."""
    grid, places = listing.rows.grid, columns.having(Role.LOCATION)
    if history:
        latest, joined = history.joined(group)
        if len(latest) > 1:
            joined |= _added(listing, latest, places)
        return joined | history.mean(group)
    lines = [listing.rows.lines[index] for index in group]
    if (period := _period_column(grid, lines, columns)) is not None:
        raise Unreadable(
            f"once for each {quoted(period)}. That is history: give it on the History tab or with "
            "--history, or give its mean per year"
        )
    if _differ(grid, lines, places):
        return _added(listing, group, places)
    if (column := _unexplained(listing, group, columns)) is not None:
        raise Unreadable(
            f"with another {quoted(column)}. If that is where its stock lies, call it Location "
            f"{HOW_TO_MAP}"
        )
    return None


def _spread_doubt(listing: Listing, group: list[int]) -> bool:
    """Give the doubt about one of a part's rows to the others, and say whether there is one."""
    doubts, lines = listing.doubts, [listing.rows.lines[index] for index in group]
    if doubt := next((doubts[row] for row in lines if row in doubts), None):
        doubts |= {row: doubts.get(row, doubt) for row in lines}
    return bool(doubt)


def _doubt_all(listing: Listing, group: list[int], name: str, reason: str) -> None:
    often = " more than once," if len(group) > 1 else ""
    for index in group:
        place, line = listing.rows.cell(index, listing.name).place, listing.rows.lines[index]
        listing.doubts[line] = f"{place}: {quoted(name)} is listed{often} {reason}."


def _remark_on_repeats(
    counted: list[str], added: list[str], columns: Columns, given: GivenTable
) -> None:
    if counted:
        given.remarks.insert(0, f"Listed more than once, and counted each time: {some(counted)}.")
    if added:
        headings = " and ".join(map(columns.quoted_heading, columns.having(Role.LOCATION)))
        given.remarks.append(
            f"Listed per {headings}, with the stock added up and the demand counted once: "
            f"{some(added)}."
        )


def _carry_down(listing: Listing, texts: list[str], places: list[int], given: GivenTable) -> None:
    """Give a row with only a location and its stock the name of the part above it.

    A report names a part only in its first row.
    """
    rows, others, carried = listing.rows, listing.same_everywhere, []
    for index in [index for index, text in enumerate(texts) if index and not text.strip()]:
        line, pair = rows.lines[index], [rows[index - 1], rows[index]]
        if (
            texts[index - 1].strip()
            and line == rows.lines[index - 1] + 1
            and not all(is_blank(rows.grid.cell(line, at).value) for at in places)
            and all(pair[1][key].blank or len(_distinct(pair, key)) == 1 for key in others)
        ):
            texts[index] = texts[index - 1]
            carried.append(texts[index].strip())
    if carried:
        given.remarks.append(
            f"A location without a part is taken to be of the part above it: {some(carried)}."
        )


def _unpadded(keys: list[str], merge: bool, given: GivenTable) -> list[str]:
    """Remark on names that differ only in leading zeros, and strip those if `merge` is set.

    SAP pads a number with zeros in some exports. Without a location, 007 need not be 7.
    """
    if "\n0" not in "\n".join(["", *keys]):
        return keys
    bare = [key.lstrip("0") or key if key.isdecimal() else key for key in keys]
    if len(set(bare)) < len(set(keys)):
        first: dict[str, str] = {}
        pairs = {
            f"{first[short]} and {key}": None
            for short, key in zip(bare, keys, strict=True)
            if first.setdefault(short, key) != key
        }
        given.remarks.append(
            f"These differ only in leading zeros, and are read as {'one part' if merge else 'two'}"
            f": {some([*pairs])}."
        )
    return bare if merge else keys


def _differ(grid: Grid, group: list[int], columns: Sequence[int]) -> bool:
    return any(len(set(map(str, grid.column(at, group)))) > 1 for at in columns)


def _others(columns: Columns) -> list[int]:
    taken = {*columns.inputs, *columns.roles, *columns.periods}
    return [at for at in columns.headings if at not in taken]


def _period_column(grid: Grid, group: list[int], columns: Columns) -> object:
    """Return the heading of a column with other periods in a part's rows, or None."""
    for at in (*columns.having(Role.YEAR), *_others(columns)):
        heading = columns.headings[at].value
        if _differ(grid, group, [at]) and are_periods(heading, grid.column(at, group)):
            return heading
    return None


def _unexplained(listing: Listing, group: list[int], columns: Columns) -> object:
    """Return the heading of a column that tells apart rows whose inputs differ only in stock."""
    rows = listing.rows
    entries, lines = [rows[index] for index in group], [rows.lines[index] for index in group]
    differing = (key for key in listing.same_everywhere if len(_distinct(entries, key)) > 1)
    if not any(map(listing.adds_up, rows.columns)) or any(differing):
        return None
    headings = (columns.headings[at] for at in _others(columns) if _differ(rows.grid, lines, [at]))
    return next((cell.value for cell in headings), None)


def _distinct(rows: Sequence[Mapping[str, Entry]], key: str) -> dict[object, Entry]:
    """Return an entry for each different value that these rows have for an input."""
    found: dict[object, Entry] = {}
    for entry in (entries[key] for entries in rows if not entries[key].blank):
        number = number_in(entry.cells[0].value, entry.mark)
        text = as_text(entry.cells[0]).strip(), entry.per
        found.setdefault(text if number is None else number / entry.per, entry)
    return found


def _added(listing: Listing, group: list[int], places: list[int]) -> dict[str, Entry]:
    """Return a part's entries over its locations: the sum of what adds up, and one of the rest."""
    grid, rows = listing.rows.grid, [listing.rows[index] for index in group]
    lines = [listing.rows.lines[index] for index in group]
    where = [[grid.cell(line, at).value for at in places] for line in lines]
    if len({tuple(str(value).strip() for value in cells) for cells in where}) < len(group):
        raise Unreadable("and twice for one location")
    if any(all(map(is_blank, cells)) for cells in where):
        raise Unreadable("and once without a location, which may be its total")
    joined = dict(rows[0])
    for key in [key for key in joined if key != listing.name]:
        if listing.adds_up(key):
            filled = [row[key] for row in rows if listing.counts(row[key])]
            if filled:
                place = f"the sum from {filled[0].cells[0].place}"
                total = lone_cell(sum(map(number_of, filled)), place)
                joined[key] = filled[0]._replace(cells=(total,))
        elif len(found := _distinct(rows, key)) > 1:
            raise Unreadable(
                f'with another "{joined[key].field.label}" for each location. Give one for all'
            )
        else:
            joined[key] = next(iter(found.values()), joined[key])
    return joined
