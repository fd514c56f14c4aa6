"""`lastbuy doctor`: each link from Excel to an answer, and the fix for the one that fails."""

import platform
import re
import sys
from collections.abc import Callable, Iterator
from functools import partial
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

import lastbuy
from lastbuy_excel.log import log_error
from lastbuy_excel.reading.refusal import Refusal
from lastbuy_excel.setup import install, kernels, machine, policies

_PUBLISHED_COST = 96_020.77
_REINSTALL = "Install the package again, or run the bundle's installer again."
_INSTALL = "Close Excel and run: lastbuy install"
_SET_CACHE = "Set the variable NUMBA_CACHE_DIR to a folder that you can write to."
_ASK_IT = "Ask your IT department whether this setting allows lastbuy."


class Finding(NamedTuple):
    """What was found at one link, with the fix if it fails."""

    link: str
    detail: str
    fix: str | None = None

    def __str__(self) -> str:
        if self.fix:
            return f"FAIL  {self.link}: {self.detail}\n      Fix: {self.fix}"
        return f"ok    {self.link}: {self.detail}"


class _Broken(Exception):
    pass


def examine(from_excel: bool = False, workbook: Path | None = None) -> Iterator[Finding]:
    """Check each link in turn, and yield what was found."""
    for link, check, fix in _checks(from_excel, workbook):
        try:
            yield Finding(link, check())
        except policies.Blocked as blocked:
            yield Finding(link, str(blocked), blocked.fix)
        except (_Broken, Refusal, OSError) as error:
            yield Finding(link, str(error), fix)
        except Exception as error:
            yield Finding(link, log_error(error), fix)


def _checks(
    from_excel: bool, workbook: Path | None
) -> Iterator[tuple[str, Callable[[], str], str]]:
    """Yield the name of each link, the function that checks it, and its usual fix."""
    yield "Python", _interpreter, "Use a 64-bit Python 3.11 or later, or the offline bundle."
    yield "Packages", _packages, _REINSTALL
    yield "Cache folder", _cache_folder, _SET_CACHE
    yield "Known answer", _known_answer, "Run: lastbuy install"
    if not machine.has_excel_support():
        return
    yield "DLL", _dll, _REINSTALL
    yield "Add-in", _addin, _INSTALL
    if not from_excel:  # A call from Excel proves that the add-in loads and may start the server.
        dll = machine.dll_path().name
        yield "Server", _server, f"Ask your IT department to allow {dll} and pythonw.exe."
        yield "Attack surface reduction", policies.attack_surface_rules, _ASK_IT
        yield "Add-in policy", policies.add_in_settings, _ASK_IT
        yield "Add-in's folder", policies.add_in_location, _ASK_IT
    yield "Macros in studies", partial(policies.study_macros, workbook), _ASK_IT
    yield "Mark of the web", partial(policies.mark_of_the_web, workbook), _ASK_IT


def brief_report() -> str:
    """Return the findings with the failures first: a message box shows about 1,000 characters."""
    findings = sorted(examine(from_excel=True), key=lambda finding: not finding.fix)
    return "\n".join(map(str, findings))


def full_report() -> str:
    return "\n".join(map(str, examine(from_excel=True)))


def _interpreter() -> str:
    detail = f"{platform.python_version()} at {sys.executable}"
    if sys.maxsize < 2**32:
        raise _Broken(f"{detail} is 32-bit")
    return detail


def _packages() -> str:
    found = [f"lastbuy {lastbuy.__version__}"]
    needs = [need for need in metadata.requires("lastbuy") or () if "extra ==" not in need]
    if sys.platform == "win32":
        needs.append("pywin32")
    for need in needs:
        name, pinned = re.split(r"[<>=; ]", need)[0], need.partition("==")[2]
        try:
            version = metadata.version(name)
        except metadata.PackageNotFoundError:
            raise _Broken(f"{name} is missing") from None
        if pinned and version != pinned:
            raise _Broken(f"{name} is version {version}, and lastbuy needs {pinned}")
        if name in ("numba", "numpy", "xlwings"):
            found.append(f"{name} {version}")
    return ", ".join(found)


def _cache_folder() -> str:
    if not (folders := kernels.folders()):
        raise _Broken("none can be written, so every start has to compile again")
    return str(folders[0])


def _known_answer() -> str:
    return _compared(lastbuy.optimise(lastbuy.examples.brake_chopper()).cost)


def _compared(cost: object) -> str:
    if not isinstance(cost, float) or round(cost, 2) != _PUBLISHED_COST:
        raise _Broken(f"the brake chopper gives {cost}, and not {_PUBLISHED_COST:,.2f}")
    return f"the brake chopper costs {cost:,.2f}"


def _dll() -> str:
    if not (path := machine.dll_path()).exists():
        raise _Broken(f"{path} is missing")
    return str(path)


def _addin() -> str:
    if not (path := machine.addin_path()).exists():
        raise _Broken(f"{path} is missing")
    if path.read_bytes() != install.addin_content():
        raise _Broken(f"{path} was built for another version of lastbuy or another Python")
    return str(path)


def _server() -> str:
    from lastbuy_excel.setup.connection import server

    inputs = lastbuy.examples.brake_chopper().model_dump(exclude_defaults=True)
    with server() as call:
        return "LTB_COST says that " + _compared(call("LTB_COST", tuple(inputs.items())))
