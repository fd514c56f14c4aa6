"""The built add-in and the VBA of the templates."""

import re
from xml.etree import ElementTree

import pytest
from oletools.olevba import VBA_Parser
from pyopenvba import ExcelFile
from pyvbaanalysis import analyze_office_file

from lastbuy_excel import studies
from lastbuy_excel.excel.projects import build_addin
from lastbuy_excel.shipped import template_path
from tests.addin.package_rules import breaches, parts_of

COMMAND = '"C:\\Users\\Zoë de Wit\\lastbuy\\pythonw.exe" -I -m lastbuy_excel.server $(CLSID)'
FUNCTIONS = (
    "QUANTITY COST AVAILABILITY REPAIRS MODIFY_AT CHECK CURVE BASE_STOCK COST_MATRIX "
    "AVAILABILITY_PROFILE TIMING"
)


@pytest.fixture(scope="module")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "lastbuy.xlam"
    path.write_bytes(build_addin(COMMAND, "C:\\Users\\Zoë de Wit\\lastbuy\\"))
    return path


def source_of(path):
    return "\n".join(module[3] for module in VBA_Parser(str(path)).extract_macros())


def findings(path):
    return [
        (module, found.message)
        for module, listed in analyze_office_file(path).items()
        for found in listed
    ]


@pytest.mark.no_cover
def test_all_vba_passes_the_static_check(addin):
    for path in addin, *map(template_path, studies.every()):
        assert findings(path) == []


@pytest.mark.no_cover
def test_the_static_check_sees_a_planted_error(addin, tmp_path):
    broken = tmp_path / "broken.xlam"
    broken.write_bytes(addin.read_bytes())
    with ExcelFile(broken) as file:
        file.set_module(
            "LastbuyMain", file.get_module("LastbuyMain").replace("screen = ", "screan = ", 1)
        )
        file.save()
    assert "screan" in str(findings(broken))


def test_the_package_follows_the_rules(addin):
    assert breaches(addin.read_bytes()) == []


def test_every_function_has_a_description(addin):
    described = re.findall(r'Attribute LTB_(\w+)\.VB_Description = "(.{20,255})"', source_of(addin))
    assert set(FUNCTIONS.split()) <= {name for name, _ in described}
    assert len(described) == source_of(addin).count("Public Function LTB_")


def test_every_ribbon_button_has_its_macro(addin):
    ribbon = ElementTree.fromstring(parts_of(addin.read_bytes())["customUI/customUI14.xml"])
    assert {"New study", "Optimise", "Help", "Doctor"} <= {
        element.get("label") for element in ribbon.iter()
    }
    assert set(studies.KEYS) <= {element.get("tag") for element in ribbon.iter()}
    for macro in {element.get("onAction") for element in ribbon.iter()} - {None}:
        assert f"Public Sub {macro}(control As IRibbonControl)" in source_of(addin)


def test_the_source_is_ascii_and_carries_the_licence_of_xlwings(addin):
    source = source_of(addin)
    assert source.isascii()
    assert 'Zo" & ChrW(235) & " de Wit' in source
    assert "Redistribution and use in source and binary forms" in source
