"""Install, doctor and uninstall, with Windows' folders played by a temporary one."""

import os
import shlex
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from pyopenvba import ExcelFile

from lastbuy_excel import udfs
from lastbuy_excel.reading.refusal import Refusal
from lastbuy_excel.setup import bundle, doctor, kernels, machine
from tests.addin.cases import COST, edited_template


@pytest.fixture
def laptop(tmp_path, monkeypatch):
    user, cache, dll = tmp_path / "Zoë de Wit", tmp_path / "cache", tmp_path / "xlwings64.dll"
    for folder in user, cache:
        folder.mkdir()
    dll.touch()
    monkeypatch.setenv("APPDATA", str(user))
    monkeypatch.setenv("LOCALAPPDATA", str(user))
    monkeypatch.setattr(machine, "has_excel_support", lambda: True)
    monkeypatch.setattr(machine, "dll_path", lambda: dll)
    monkeypatch.setattr(kernels, "folders", lambda: [cache])
    monkeypatch.setattr(kernels, "compile_all", (cache / "kernel.nbi").touch)
    return tmp_path


def failures():
    return {finding.link: finding for finding in doctor.examine(from_excel=True) if finding.fix}


def test_uninstall_removes_exactly_what_was_installed(laptop, command):
    (laptop / "cache" / "module.pyc").touch()
    before = set(laptop.rglob("*"))
    assert "choose New study" in command("install").out
    assert command("install").status == 0
    assert failures() == {}
    assert Path(udfs.template_file("warranty")).exists()
    command("uninstall")
    assert set(laptop.rglob("*")) == before
    assert "Nothing is installed" in command("uninstall").out


def test_installing_compiles_what_the_studies_need():
    kernels.compile_all()
    compiled = {path.name.split("-")[0] for path in kernels.cached_files(kernels.folders())}
    assert {
        "_thesis_kernel.follow_capped",
        "_batch_kernel.solve_all",
        "_backward_kernels.settle",
        "_handover_kernels.values_by_levels",
        "_handover_kernels.follow_by_levels",
        "_loss_kernels.before_loss",
        "_loss_kernels.risks_with_losses",
        "_simulation_kernel.play",
    } <= compiled


def test_other_add_ins_stay(laptop, command):
    command("install")
    other = machine.addin_path().with_name("PERSONAL.XLSB")
    other.touch()
    command("uninstall")
    assert list(other.parent.iterdir()) == [other]


def test_with_excel_open_nothing_changes(laptop, command, monkeypatch):
    command("install")
    machine.addin_path().write_bytes(b"the earlier version")
    monkeypatch.setattr(machine, "excel_is_open", lambda: True)
    for name in "install", "uninstall":
        assert "Excel is open" in command(name).error
    assert machine.addin_path().read_bytes() == b"the earlier version"


def test_a_failed_upgrade_leaves_the_earlier_add_in(laptop, command, monkeypatch):
    command("install")
    machine.addin_path().write_bytes(b"the earlier version")
    monkeypatch.setattr(kernels, "compile_all", lambda: 1 / 0)
    assert command("install").status == 3
    assert machine.addin_path().read_bytes() == b"the earlier version"


def test_the_doctor_names_the_fix_for_each_broken_link(laptop, command, monkeypatch):
    assert "is missing" in failures()["Add-in"].detail
    command("install")
    monkeypatch.setattr(sys, "executable", "/another/python")
    assert "another Python" in failures()["Add-in"].detail
    machine.dll_path().unlink()
    monkeypatch.setattr(kernels, "folders", list)
    monkeypatch.setattr(doctor.metadata, "version", lambda name: "0.1")
    monkeypatch.setattr(doctor, "_PUBLISHED_COST", 1)
    assert failures().keys() == {"Packages", "Cache folder", "Known answer", "DLL", "Add-in"}
    assert doctor.brief_report().startswith("FAIL")


def test_elsewhere_it_says_what_works(laptop, command, monkeypatch):
    monkeypatch.setattr(machine, "has_excel_support", lambda: False)
    for name in "install", "doctor":
        run = command(name)
        assert run.status == 0 and "needs Windows" in run.out
    assert not machine.addin_path().exists()


def test_the_add_in_takes_no_setting_from_a_workbook_or_its_folder(laptop, command):
    command("install")
    with ExcelFile(machine.addin_path()) as file:
        launcher = file.get_module("xlwings")
    assert f'XLPyCommand = """{sys.executable}"" -I -m lastbuy_excel.server $(CLSID)"' in launcher
    for word in "GetConfig", "ActiveWorkbook", "xlwings.conf", "PYTHONPATH":
        assert word not in launcher


def test_files_beside_a_workbook_are_not_imported(tmp_path):
    def add_settings(sheet, cells):
        sheet.parent.create_sheet("xlwings.conf").append(["PYTHONPATH", str(tmp_path)])

    workbook = edited_template(tmp_path / "a.xlsm", add_settings)
    for name in "lastbuy.py", "lastbuy_excel.py", "xlwings.py", "numpy.py":
        (tmp_path / name).write_text("raise SystemExit('the wrong file was imported')")
    (tmp_path / "xlwings.conf").write_text(f'"PYTHONPATH","{tmp_path}"')
    python = shlex.split(machine.launch_command())[:-3]
    script = f"from lastbuy_excel import udfs, cli; cli.app(['solve', {str(workbook)!r}])"
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    assert "96,020.77" in subprocess.check_output(
        [*python, "-c", script], cwd=tmp_path, env=environment, text=True
    )


@pytest.mark.slow
def test_it_works_where_no_cache_can_be_written():
    script = (
        "from numba.core import caching\n"
        "def refuse(self): raise PermissionError\n"
        "caching._CacheLocator.ensure_cache_path = refuse\n"
        "import lastbuy\n"
        "assert lastbuy._jit.cache_folders() == []\n"
        "print(lastbuy.optimise(lastbuy.examples.brake_chopper()).cost)"
    )
    assert float(subprocess.check_output([sys.executable, "-c", script])) == COST


def test_the_bundle_holds_hashes_and_an_isolated_python(tmp_path, monkeypatch):
    with zipfile.ZipFile(tmp_path / "embed.zip", "w") as archive:
        archive.writestr("python.exe", b"MZ...PE\0\0\x64\x86")
        archive.writestr("python313._pth", "python313.zip\n.\n#import site\n")
    wheels = {"numba-0.1-cp313-cp313-win_amd64.whl": b"abc", "pip-1-py3-none-any.whl": b""}
    monkeypatch.setattr(bundle, "_wheels", lambda source, python, pins: wheels)
    arguments = tmp_path / "bundle.zip", tmp_path / "lastbuy.whl"
    bundle.build_bundle(*arguments, tmp_path / "embed.zip", None, bundle.PINS)
    with zipfile.ZipFile(tmp_path / "bundle.zip") as archive:
        # The SHA-256 of "abc", from FIPS 180.
        assert archive.read("requirements.txt").startswith(b"numba==0.1 --hash=sha256:ba7816bf8f01")
        assert archive.read("python/python313._pth").split(b"\r\n")[2:4] == [
            b"Lib\\site-packages",
            b"import site",
        ]
        assert b"py -3.13 " in archive.read("Install lastbuy.cmd")
    with pytest.raises(Refusal, match="no embeddable Python"):
        zipfile.ZipFile(tmp_path / "other.zip", "w").close()
        bundle.build_bundle(*arguments, tmp_path / "other.zip", None, bundle.PINS)
