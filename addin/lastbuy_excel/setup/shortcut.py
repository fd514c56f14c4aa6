"""The shortcut "Solve with lastbuy", for laptops on which Excel may not start Python."""

import os
import re
import sys
from itertools import count
from pathlib import Path

from lastbuy_excel.log import log_error
from lastbuy_excel.progress import progress_bar
from lastbuy_excel.reading.files.workbook_file import WorkbookFile
from lastbuy_excel.reading.inputs.choices import table_of
from lastbuy_excel.reading.inputs.readings import Answer, Question, printable
from lastbuy_excel.reading.refusal import Refusal
from lastbuy_excel.setup import machine
from lastbuy_excel.solving import AnySolved, Solved
from lastbuy_excel.sources import read_file
from lastbuy_excel.writing import text
from lastbuy_excel.writing.files import write_whole
from lastbuy_excel.writing.workbook import build_workbook

NAME = "Solve with lastbuy"
HOW = f'Save a study, and drop it on "{NAME}"; or right-click it and choose Send to > {NAME}.'
_CREATE_IF_MISSING = 0x8000  # CSIDL_FLAG_CREATE


def create() -> list[Path]:
    """Put the shortcut in Send to and on the desktop where possible, and return its paths.

    Python is its target, since cmd.exe may be forbidden too, and misreads a file name with an &.
    """
    made: list[Path] = []
    if sys.platform == "win32":
        import pythoncom
        from win32com.shell import shell, shellcon

        for folder in shellcon.CSIDL_SENDTO, shellcon.CSIDL_DESKTOPDIRECTORY:
            try:
                place = shell.SHGetFolderPath(0, folder | _CREATE_IF_MISSING, None, 0)
                link = pythoncom.CoCreateInstance(
                    shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC, shell.IID_IShellLink
                )
                link.SetPath(sys.executable)
                link.SetArguments(f"{machine.isolation_flags()} -m lastbuy_excel solve-and-open")
                link.SetDescription("Solves a saved study and opens the solved copy")
                path = Path(place, f"{NAME}.lnk")
                link.QueryInterface(pythoncom.IID_IPersistFile).Save(str(path), 0)
                made.append(path)
            except Exception as error:  # The add-in is of use without the shortcut.
                log_error(error)
    return made


def solve_and_open(case: Path) -> bool:
    """Solve a case into a copy, open that, and say whether all went well.

    It prints what happens, and never raises.
    """
    print(f"Solving {case.name} as it was last saved ...", flush=True)
    try:
        solved, workbook, report = _solved_with_answers(case)
        study, actions = solved.study, solved.study.actions
        with progress_bar(delay=0):
            try:
                content = build_workbook(solved, actions, project=None, source=workbook)
            except Refusal as refusal:  # The answer stands without the other buttons' tabs.
                report += f"\n\nSome tabs are left empty:\n{refusal}"
                content = build_workbook(solved, actions[:1], project=None, source=workbook)
        copy = _write_copy(case, content)
        print(f"{report}\n\nWrote {copy}", flush=True)
        _open(copy)
        return not solved.ask(study.failures)
    except Refusal as refusal:
        print(f"{case} was not solved:\n{refusal}")
    except Exception as error:
        print(log_error(error))
    return False


def _solved_with_answers(case: Path) -> tuple[AnySolved, WorkbookFile | None, str]:
    """Solve a case, and put each question about it to the user, who has no flags to answer with."""
    answers: list[Answer] = []
    while True:
        try:
            with progress_bar(delay=0):
                study, given, workbook = read_file(case, choices=table_of(answers, "your answer"))
                solved = Solved(study, given)
                return solved, workbook, text.summary(solved, study.actions[:1])
        except Refusal as refusal:
            asked = next((each for each in refusal.complaints if isinstance(each, Question)), None)
            if asked is None or (answer := _picked(asked)) is None:
                raise
            answers.append(answer)


def _picked(question: Question) -> Answer | None:
    print(f"\n{question.without_the_way}")
    for number, (name, meaning, _) in enumerate(question.answers, 1):
        print(printable(f'  {number}. "{name}": {meaning}'))
    try:
        typed = input("Type a number and press Enter, or only Enter to stop: ").strip()
    except (EOFError, OSError):
        return None
    return {str(number): each for number, each in enumerate(question.answers, 1)}.get(typed)


def _write_copy(case: Path, content: bytes) -> Path:
    """Write the copy beside the case or else in the user's folder, and never over another file."""
    stem = re.sub(r" solved( \d+)?$", "", case.stem)

    def write_in(folder: Path) -> Path:
        names = (f"{stem} solved{f' {number}' if number > 1 else ''}.xlsx" for number in count(1))
        path = next(folder / name for name in names if not (folder / name).exists())
        write_whole(path, content)
        return path

    try:
        return write_in(case.parent)
    except Refusal:
        return write_in(Path.home())


def _open(path: Path) -> None:
    if sys.platform == "win32":
        try:
            os.startfile(path)
        except OSError as error:
            print(f"Windows could not open it: {error.strerror}")
