"""One list in each format. LibreOffice, where it is installed, is the independent writer."""

import base64
import os
import quopri
import re
import shutil
import subprocess

import pytest

from lastbuy_excel import studies
from lastbuy_excel.reading.files.workbook_file import WorkbookFile
from lastbuy_excel.shipped import template_path
from lastbuy_excel.solving import Solved
from lastbuy_excel.sources import read_file
from tests.addin.cases import zip_of
from tests.addin.package_rules import parts_of
from tests.addin.reading.lists import (
    HEADING,
    LINES,
    PARTS,
    ROWS,
    html,
    xlsb,
    xlsx,
    xml_2003,
    xml_rows,
)

NSN, DOLLARS, EUROS = r"0000\-00\-000\-0000", "[$$-409]#,##0.00", "[$€-413] #,##0.00"
SHEET = "xl/worksheets/sheet1.xml"


def awkward(book, sheet):
    sheet.write("A2", 5999170001001, book.add_format({"num_format": NSN}))
    sheet.write("C2", 8200, book.add_format({"num_format": EUROS}))
    sheet.write("C3", 1450.5, book.add_format({"num_format": DOLLARS}))
    sheet.write_formula("D4", "=NA()", None, "#N/A")
    sheet.write_row("A5", ["D-4", 1, None, 0])
    sheet.write_row("A6", ["E-5", 2, None, 0])
    sheet.merge_range("C5:C6", 70)
    sheet.set_row(4, None, None, {"hidden": True})
    sheet.set_column(1, 1, None, None, {"hidden": True})
    sheet.write_comment("D2", "4")
    old = book.add_worksheet("Old")
    for row, values in enumerate(ROWS):
        old.write_row(row, 0, values)
    old.hide()


def assert_awkward(found):
    assert "is in USD" in found.parts.pop("B-2")
    assert "is an error value" in found.parts.pop("C-3")
    assert found.parts == {"5999-17-000-1001": PARTS["A-1"], "D-4": (1, 70, 0), "E-5": (2, 70, 0)}
    for warning in "1 of the 5 rows are hidden", 'jaar" is hidden', '"Old" is hidden, and is left':
        assert warning in found.warnings


@pytest.fixture(scope="module", params=["xlsx", "xls", pytest.param("ods", marks=pytest.mark.slow)])
def saved(request, tmp_path_factory):
    """A folder with the awkward list and the templates, as LibreOffice saves them."""
    if not shutil.which("soffice") and not os.environ.get("CI"):
        pytest.skip("needs LibreOffice")
    folder = tmp_path_factory.mktemp("saved")
    profile = (tmp_path_factory.getbasetemp() / "office").as_uri()
    files = [xlsx(folder / "list.xlsx", awkward), *map(template_path, studies.every())]
    options = ["--headless", "--convert-to", request.param, "--outdir", folder / "out"]
    subprocess.run(["soffice", f"-env:UserInstallation={profile}", *options, *files], check=True)
    return {path.stem: path for path in (folder / "out").iterdir()}


def test_what_libreoffice_saves_reads_the_same(read, saved):
    assert_awkward(read(saved["list"]))
    for study in studies.every():
        template = template_path(study)
        before, after = (Solved(*read_file(path)[:2]) for path in (template, saved[template.stem]))
        assert after.fingerprint == before.fingerprint


def rewritten(content, part, *changes):
    parts = parts_of(content)
    for pattern, replacement in changes:
        parts[part], count = re.subn(pattern, replacement, parts[part])
        assert count
    return zip_of(parts)


@pytest.mark.parametrize(
    "changes",
    [
        [],
        [(rb"<(/?)(?=[a-z])", rb"<\1x:"), (rb"xmlns=", rb"xmlns:x=")],
        [(rb'<(c|row) r="\w+"', rb"<\1")],
        [(rb'<c (r="\w+")([^>/]*)', rb"<c\2 \1")],
        [(rb"><(?=[cfv/])", rb">\n  <")],
    ],
    ids=["usual", "prefixed", "no addresses", "address last", "indented"],
)
def test_open_xml_as_programs_write_it(read, tmp_path, changes):
    content = xlsx(tmp_path / "a.xlsx", awkward).read_bytes()
    assert_awkward(read(rewritten(content, SHEET, *changes)))


def test_strict_open_xml_and_broken_styles(read, tmp_path):
    content = xlsx(tmp_path / "a.xlsx").read_bytes()
    strict = {
        name: re.sub(
            rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006",
            rb"purl.oclc.org/ooxml/\1",
            part,
        )
        for name, part in parts_of(content).items()
    }
    assert read(zip_of(strict)).parts == PARTS
    for change in (rb"<fills.*</fills>", b"<fills><fill/></fills>"), (rb"</cellXfs>.*", b"<"):
        assert read(rewritten(content, "xl/styles.xml", change)).parts == PARTS


def test_a_filled_down_formula_is_kept_for_each_cell(tmp_path):
    content = rewritten(
        xlsx(tmp_path / "a.xlsx").read_bytes(),
        SHEET,
        (rb'(<c r="D2">)', rb'\1<f t="shared" ref="D2:D3" si="0">B2&amp;C2</f>'),
        (rb'(<c r="D3">)', rb'\1<f t="shared" si="0"/>'),
    )
    book = WorkbookFile(content)
    book.sheet("List")
    assert book.formulas["List"] == {(1, 3): "=B2&C2", (2, 3): "=B3&C3"}


def test_xlsb(read):
    assert read(xlsb(ROWS)) == (PARTS, "", 0, "")
    rows = [
        ROWS[0],
        [(5999170001001, NSN), 1, (5, EUROS), 0],
        ["B", 1, (5, DOLLARS), 0],
        ["C", 1, 5, None],
    ]
    found = read(xlsb(rows, hidden=[1]))
    assert found.parts["5999-17-000-1001"] == (1, 5, 0)
    assert ("USD" in found.parts["B"], "#N/A" in found.parts["C"]) == (True, True)
    assert "hidden or filtered out, from List!A2" in found.warnings


def test_a_legend_is_left_aside_but_its_units_count(read, tmp_path):
    def legend(book, sheet):
        tab = book.add_worksheet("Legend")
        for row, line in enumerate([("Prijs", "In duizenden euro's"), ("Voorraad", "Geteld")]):
            tab.write_row(row, 0, line)
        book.add_worksheet("Sums").write("A1", 5)

    found = read(xlsx(tmp_path / "a.xlsx", legend, [ROWS[0], ["A", 1, 8.2, 3]]))
    assert found.parts == {"A": (1, 8200, 3)}
    assert 'left aside: "Sums" (1 row)' in found.warnings


def test_a_format_that_shows_thousands_is_not_scaled_again(read, tmp_path):
    def edit(book, sheet):
        sheet.write("C1", "Prijs x 1000")
        sheet.write("C2", 8200, book.add_format({"num_format": "#,##0.0,"}))

    parts = read(xlsx(tmp_path / "a.xlsx", edit)).parts
    assert (parts["A-1"][1], parts["C-3"][1]) == (8200, 14_900_000)


def mhtml(page, transfer, charset="utf-8"):
    encode = {"base64": base64.encodebytes, "quoted-printable": quopri.encodestring}[transfer]
    head = (
        'MIME-Version: 1.0\r\nContent-Type: multipart/related; boundary="=_x"\r\n\r\n--=_x\r\n'
        f"Content-Transfer-Encoding: {transfer}\r\nContent-Type: text/html; "
        f"charset={charset}\r\n\r\n"
    )
    return head.encode() + encode(page.encode(charset)) + b"\r\n--=_x--\r\n"


PAGE = (
    "<HTML><style>td {content: '<td>'}</style><h1>Łódź</h1><!-- <td>x --><TABLE>"
    '<TR><TH rowspan=2>Part<TH rowspan="2">Demand<br>per&nbsp;year<TH colspan=2>Unit'
    "<TR><TH>price<TH>stock</TABLE><table><tr><td><b>Ł</b>&amp;1<td>0,5<td x:num='8200.4'>8.200"
    "<td>&nbsp;3</td></tr><tr style='display:none'><td x:num=42>0042<td>1<td>5<td></table>"
)


@pytest.mark.parametrize(
    "content",
    [
        PAGE.encode("utf-8-sig"),
        PAGE.encode("utf-16"),
        PAGE.replace("<style>", "<meta charset=windows-1250><style>").encode("cp1250"),
        mhtml(PAGE, "base64"),
        mhtml(PAGE, "quoted-printable", "iso-8859-2"),
    ],
    ids=["UTF-8", "UTF-16", "stated", "base64", "quoted"],
)
def test_web_pages(read, content):
    found = read(content)
    assert found.parts == {"Ł&1": (0.5, 8200.4, 3), "0042": (1, 5, 0)}
    assert "hidden or filtered out, from row 5" in found.warnings


def test_a_cut_off_page_is_refused(read):
    assert "cut off" in read(html(ROWS).partition("C-3")[0]).refusal
    assert "cut off" in read(mhtml(html(ROWS), "base64")[:-60]).refusal


def test_xml_spreadsheet_2003(read):
    assert read(xml_2003(xml_rows(ROWS))) == (PARTS, "", 0, "")
    number = '<Data ss:Type="Number">{}</Data>'.format
    body = (
        f'<Column ss:StyleID="n"/><Column ss:Index="4" ss:Hidden="1"/>{xml_rows(ROWS[:1])}'
        f'<Row ss:Index="4" ss:Hidden="1"><Cell>{number(5999170001001)}</Cell><Cell>{number(1)}'
        f'<Comment><Data>9</Data></Comment></Cell><Cell ss:MergeDown="1">{number(5)}</Cell></Row>'
        f"<Row><Cell>{number(7)}</Cell><Cell>{number(2)}</Cell><Cell "
        f'ss:Index="4">{number(3)}</Cell>'
        f'</Row><Row><Cell>{number(8)}</Cell><Cell ss:Formula="=1"/></Row>'
    )
    old = (
        f'<Worksheet ss:Name="Old"><Table>{xml_rows(ROWS)}</Table><WorksheetOptions><Visible>'
        "SheetHidden</Visible></WorksheetOptions></Worksheet>"
    )
    found = read(xml_2003(body, f'<Style ss:ID="n"><NumberFormat ss:Format="{NSN}"/></Style>', old))
    assert "List!B6 (Demand): this is a formula" in found.parts.pop("0000-00-000-0008")
    assert found.parts == {"5999-17-000-1001": (1, 5, 0), "0000-00-000-0007": (2, 5, 3)}
    assert ("from List!A4" in found.warnings, '"Voorraad" is hidden' in found.warnings) == (
        True,
        True,
    )


def test_no_entity_is_fetched_or_expanded(read, tmp_path):
    (tmp_path / "name.txt").write_text("A-1")
    for entity in '"A-1"', f'SYSTEM "{(tmp_path / "name.txt").as_uri()}"':
        text = xml_2003(xml_rows(ROWS)).replace("A-1", "&a;")
        text = text.replace("?>", f"?><!DOCTYPE Workbook [<!ENTITY a {entity}>]>")
        assert "document type" in read(text).refusal


@pytest.mark.parametrize(
    ("encoding", "named"), [("cp1252", ""), ("cp850", "code page 850"), ("mac_roman", "Mac Roman")]
)
@pytest.mark.parametrize(
    "names", ["België|Coördinatie|Geïsoleerd", "Kühler|Gehäuse|Maß", "ø12|Café|90°"]
)
def test_code_pages(read, encoding, named, names):
    lines = (name + line[3:] for name, line in zip(names.split("|"), LINES, strict=True))
    found = read("\r".join([HEADING, *lines]).encode(encoding))
    assert list(found.parts) == names.split("|")
    assert named in found.warnings if named else not found.warnings


def test_what_windows_1252_adds_to_latin_1(read):
    found = read(f"{HEADING}\nBuis 3” \u2013 Œ;0,8;€ 8200;3".encode("cp1252"))
    assert found.parts == {"Buis 3” \u2013 Œ": (0.8, 8200, 3)}


def test_a_stray_byte_in_utf_8_is_named(read):
    found = read(f"{HEADING}\nCoördinaté;1;2;3\n".encode() + b"B\xff;1;2;3")
    assert ("Coördinaté" in found.parts, "mixes UTF-8" in found.warnings) == (True, True)


def test_mhtml_that_was_saved_again(read):
    text = mhtml(html(ROWS), "quoted-printable").decode().replace("\r\n", "\n")
    for content in text.encode("utf-16"), text.replace("\n", "\r"), text.replace("=\n", "= \n"):
        assert read(content).parts == PARTS
