"""Reading long lists, and refusing those that are too long"""

import random
import tempfile
from pathlib import Path

from lastbuy_excel.reading.files.workbook_file import WorkbookFile
from lastbuy_excel.sources import read_file
from tests.addin.reading.lists import ROWS, xlsx
from tests.addin.reading.test_limits import TOO_LARGE
from tests.benchmarks.measure import duration, in_new_process, seconds

REFUSE = """
from lastbuy_excel.cli import Refusal, app
try:
    app(["solve", {!r}], standalone_mode=False)
except Refusal as refusal:
    assert "the limit is" in str(refusal)
"""


def run(report):
    draw = random.Random(1)
    parts = [
        [f"P-{at}", round(3 * draw.random(), 2), round(9000 * draw.random(), 2), draw.randrange(9)]
        for at in range(100_000)
    ]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        book, text = xlsx(folder / "list.xlsx", rows=[ROWS[0], *parts]), folder / "list.csv"
        text.write_text("\n".join(";".join(map(str, row)) for row in [ROWS[0], *parts]))
        raw = seconds(lambda: WorkbookFile(book.read_bytes()).sheet("List"))
        report.time("100,000 rows of .xlsx, as bare values", raw)
        report.time("the same, as a parts table", seconds(lambda: read_file(book)))
        report.time("the same from CSV", seconds(lambda: read_file(text)))
        stock = (
            f"P-{at % 6_000};{1000 + at % 3};{'ST' if at % 10 else 'M'};{count};{count * 80}"
            for at, count in enumerate(draw.randrange(1, 9) for _ in range(44_000))
        )
        text.write_text("\n".join(["Material;Plant;BUn;Unrestricted;Value Unrestricted", *stock]))
        report.time("a stock list of 44,000 rows for 6,000 parts", seconds(lambda: read_file(text)))
        found = {}
        for kind, content in TOO_LARGE.items():
            (folder / "large").write_bytes(content(folder))
            found[kind] = in_new_process(REFUSE.format(str(folder / "large")))
    slowest, largest = (max(measures) for measures in zip(*found.values(), strict=True))
    report.row(
        f"the slowest and the largest refusal of {len(found)} files past a limit",
        f"{duration(slowest)}, {largest:.0f} MB",
        "2 s, 300 MB",
        slowest <= 2 and not largest > 300,
    )
