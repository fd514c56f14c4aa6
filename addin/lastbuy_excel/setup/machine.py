"""What the add-in needs to know of this PC. All of it comes from the installation itself."""

import ctypes
import os
import re
import site
import sys
from contextlib import suppress
from importlib.metadata import files, version
from pathlib import Path

from lastbuy_excel.reading.refusal import Refusal

ADDIN_NAME = "lastbuy.xlam"


def has_excel_support() -> bool:
    return sys.platform == "win32"


def addin_path() -> Path:
    """Return the add-in's path, in the user's folder that Excel loads and by default trusts."""
    return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", ADDIN_NAME)


def dll_path() -> Path:
    """Return the path of xlwings' 64-bit DLL. The 32-bit one lies beside it."""
    name = f"xlwings64-{version('xlwings')}.dll"
    recorded = [
        Path(str(file.locate())).resolve() for file in files("xlwings") or () if file.name == name
    ]
    return next((path for path in recorded if path.exists()), Path(sys.prefix, name))


def server_program() -> Path:
    windowless = Path(sys.executable).with_name("pythonw.exe")
    return windowless if windowless.exists() else Path(sys.executable)


def isolation_flags() -> str:
    """Return Python's flags that keep the current folder and PYTHONPATH off the import path."""
    return "-E -P" if Path(__file__).is_relative_to(site.getusersitepackages()) else "-I"


def launch_command() -> str:
    """Return the command that starts the server."""
    return (
        f'"{_in_code_page(server_program())}" {isolation_flags()} -m lastbuy_excel.server $(CLSID)'
    )


def registry_values(key: str) -> dict[str, object]:
    """Return a key's values by name in lower case, or none if it is missing or may not be read."""
    return _registry(key)[0]


def registry_keys(key: str) -> list[str]:
    return _registry(key)[1]


def _registry(key: str) -> tuple[dict[str, object], list[str]]:
    if sys.platform == "win32":
        import winreg

        hive, _, path = key.partition("\\")
        root = {"HKCU": winreg.HKEY_CURRENT_USER, "HKLM": winreg.HKEY_LOCAL_MACHINE}[hive]
        with suppress(OSError), winreg.OpenKey(root, path) as opened:
            keys, values, _ = winreg.QueryInfoKey(opened)
            found = (winreg.EnumValue(opened, index) for index in range(values))
            return (
                {name.lower(): value for name, value, _ in found},
                [winreg.EnumKey(opened, index) for index in range(keys)],
            )
    return {}, []


def zone(file: Path) -> int:
    """Return where Windows noted that a file came from: 0 is this PC, and 3 the internet."""
    with suppress(OSError):
        if match := re.search(rb"ZoneId=(\d)", Path(f"{file}:Zone.Identifier").read_bytes()):
            return int(match[1])
    return 0


def excel_is_open() -> bool:
    if sys.platform == "win32":
        return bool(ctypes.windll.user32.FindWindowW("XLMAIN", None))
    return False


def _in_code_page(path: Path) -> str:
    """Return a form of the path that fits the system's code page, which lacks most of Unicode.

    The DLL passes its command in that code page.
    """
    if sys.platform == "win32":
        short = ctypes.create_unicode_buffer(1024)
        ctypes.windll.kernel32.GetShortPathNameW(str(path.parent), short, len(short))
        for candidate in str(path), str(Path(short.value or path.parent, path.name)):
            if (
                "$(" not in candidate
                and candidate.encode("mbcs", "replace").decode("mbcs") == candidate
            ):
                return candidate
        raise Refusal(
            f"Excel cannot start a program in {path.parent}. Install in a folder with a plainer "
            "name."
        )
    return str(path)
