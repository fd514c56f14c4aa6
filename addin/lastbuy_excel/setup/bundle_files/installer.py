"""The script that installs the bundle it lies in, for this user. It needs nothing but Python.

Each version has a folder of a fixed name, which IT can allow. The earlier installation goes only
once the new one works.
"""

import ctypes
import os
import shutil
import subprocess
import sys
from pathlib import Path

_BUNDLE = Path(__file__).resolve().parent
_SCRIPTS = {
    "lastbuy.cmd": '@"%~dp0{python}" -I -m lastbuy_excel %*',
    "Command window.cmd": '@set "PATH=%~dp0;%PATH%"\n@cd /d "%USERPROFILE%"\n@cmd /k lastbuy',
    "Doctor.cmd": '@call "%~dp0lastbuy.cmd" doctor %*\n@pause',
    "Uninstall.cmd": (
        '@call "%~dp0lastbuy.cmd" uninstall\n@if errorlevel 1 (pause & exit /b 1)\n@pause\n'
        '@cd /d "%TEMP%" & rmdir /s /q "%~dp0" & exit /b'
    ),
}


def _prepare_python(folder: Path) -> Path:
    if (_BUNDLE / "python").is_dir():
        shutil.copytree(
            _BUNDLE / "python", folder, dirs_exist_ok=True, copy_function=shutil.copyfile
        )
        return folder / "python.exe"
    subprocess.run([sys.executable, "-I", "-m", "venv", "--without-pip", folder], check=True)
    return folder / "Scripts" / "python.exe"


def _install() -> str | None:
    """Install the bundle, and return what went wrong, if anything."""
    if sys.platform == "win32" and ctypes.windll.user32.FindWindowW("XLMAIN", None):
        return "Excel is open. Close it and try again; nothing was changed."
    root = Path(os.environ["LOCALAPPDATA"], "Programs", "lastbuy")
    root.mkdir(parents=True, exist_ok=True)
    version = next(_BUNDLE.glob("wheels/lastbuy-*.whl")).name.split("-")[1]
    folder = root / f"app-{version}"
    aside = root / f"app-{version}-earlier"
    try:
        # An installation was cut off, and left `folder` half made.
        if folder.exists() and aside.exists():
            shutil.rmtree(folder)
        elif folder.exists():
            folder.rename(aside)
    except OSError as error:
        return f"{folder} is in use. Close lastbuy's windows and try again. {error}"
    print(f"Installing in {root}. This takes a few minutes.", flush=True)
    try:
        python = _prepare_python(folder)
        pip = [
            str(python),
            "-I",
            str(next(_BUNDLE.glob("wheels/pip-*.whl")) / "pip"),
            "--isolated",
            "install",
        ]
        offline = ["--no-index", "--find-links", str(_BUNDLE / "wheels"), "--require-hashes"]
        quiet = [
            "--quiet",
            "--no-warn-script-location",
            "--disable-pip-version-check",
            "--no-cache-dir",
            "--no-compile",  # Most of scipy is never imported.
        ]
        subprocess.run(
            [*pip, *offline, *quiet, "-r", str(_BUNDLE / "requirements.txt")], check=True
        )
        subprocess.run([python, "-I", "-m", "lastbuy_excel", "install"], check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        shutil.rmtree(folder, ignore_errors=True)
        if aside.exists():
            aside.rename(folder)
        return f"lastbuy was not installed, and any earlier version is as it was. {error}"
    for name, script in _SCRIPTS.items():
        (root / name).write_text(script.format(python=python.relative_to(root)) + "\n", "ascii")
    if aside.exists():  # What cannot be removed must never be taken for the one that works.
        aside.rename(root / f"app-removed-{os.getpid()}")
    for old in {*root.glob("app-*"), *root.glob("python-*")} - {folder}:
        shutil.rmtree(old, ignore_errors=True)
    print(f"Doctor, Uninstall and a command window are in {root}")
    return None


if __name__ == "__main__":
    sys.exit(_install())
