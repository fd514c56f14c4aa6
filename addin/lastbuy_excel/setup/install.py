"""`lastbuy install` and `lastbuy uninstall`."""

import json
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from lastbuy import __version__
from lastbuy_excel.log import home, new_studies_folder
from lastbuy_excel.reading.refusal import Refusal
from lastbuy_excel.setup import kernels, machine, shortcut
from lastbuy_excel.writing.files import write_whole

ELSEWHERE = (
    "The Excel add-in needs Windows. On macOS and Linux, 'lastbuy new' and 'lastbuy solve' work, "
    "and so does the Python package: edit a workbook in any spreadsheet program and solve it with "
    "--out."
)
_EXCEL_IS_OPEN = "Excel is open. Close it and try again; nothing was changed."
_NEXT = "Start Excel, open the lastbuy tab and choose New study. If that fails, run: lastbuy doctor"


class Record(NamedTuple):
    """What was installed, so that exactly that can be removed."""

    addin: str | None = None
    kernel_folders: tuple[str, ...] = ()
    created_folders: tuple[str, ...] = ()
    shortcuts: tuple[str, ...] = ()


def install() -> str:
    """Compile the kernels, install the add-in and shortcuts, and return what to tell the user."""
    if machine.excel_is_open():
        raise Refusal(_EXCEL_IS_OPEN)
    content = addin_content() if machine.has_excel_support() else None
    folders = kernels.folders()
    # The cache goes, since numba does not notice every change between versions.
    _remove(kernels.cached_files(folders))
    if folders:
        kernels.compile_all()

    # Only now that this version has proved to work does it replace the earlier one.
    earlier = read_record()
    addin, created = None, earlier.created_folders
    if content is not None:
        addin = machine.addin_path()
        created += tuple(str(folder) for folder in addin.parents if not folder.exists())
        _write(addin, content)
    shortcuts = tuple(map(str, shortcut.create()))
    record = Record(str(addin) if addin else None, tuple(map(str, folders)), created, shortcuts)
    _write(_record_path(), json.dumps(record._asdict()).encode())
    _remove(kernels.cached_files(set(map(Path, earlier.kernel_folders)) - set(folders)))
    lines = [f"Installed lastbuy {__version__} as {addin}", _NEXT] if addin else [ELSEWHERE]
    if shortcuts:
        lines.append(f"If Excel may not run macros: {shortcut.HOW}")
    if not folders:
        lines.append(
            "No folder for compiled code can be written, so each first answer will be slow."
        )
    return "\n".join(lines)


def uninstall() -> str:
    """Remove what the record lists, and return what to tell the user."""
    if machine.excel_is_open():
        raise Refusal(_EXCEL_IS_OPEN)
    if not _record_path().exists():
        return "Nothing is installed for this user."
    record = read_record()
    if record.addin:
        try:
            Path(record.addin).unlink(missing_ok=True)
        except PermissionError:
            raise Refusal(
                f"{record.addin} is in use. Close Excel and try again; nothing was changed."
            ) from None
    _remove(
        [
            *kernels.cached_files(map(Path, record.kernel_folders)),
            *map(Path, record.shortcuts),
            *home().glob("lastbuy.log*"),
            *new_studies_folder().glob("*.xlsm"),
            _record_path(),
        ]
    )
    for folder in (*map(Path, record.created_folders), new_studies_folder(), home()):
        with suppress(OSError):  # A folder with something else in it stays.
            folder.rmdir()
    addin = "the add-in, its shortcuts, " if record.addin else ""
    return f"Removed {addin}the compiled code and the log. Your workbooks are untouched."


def addin_content() -> bytes:
    from lastbuy_excel.excel.projects import build_addin

    if not (dll := machine.dll_path()).exists():
        raise Refusal(
            f"{dll} is missing. Reinstall the package xlwings, or run the bundle's installer again."
        )
    return build_addin(machine.launch_command(), f"{dll.parent}\\")


def read_record() -> Record:
    """Return the record. If it cannot be read, assume only the add-in, in its usual place."""
    try:
        stored = json.loads(_record_path().read_bytes())
        return Record(
            stored["addin"],
            tuple(stored["kernel_folders"]),
            tuple(stored["created_folders"]),
            tuple(stored.get("shortcuts", ())),
        )
    except (OSError, ValueError, LookupError, TypeError):
        return Record(str(machine.addin_path()) if machine.has_excel_support() else None)


def _record_path() -> Path:
    return home() / "installed.json"


def _write(path: Path, content: bytes) -> None:
    with suppress(OSError):  # Writing then fails, with a message.
        path.parent.mkdir(parents=True, exist_ok=True)
    write_whole(path, content)


def _remove(paths: list[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()
