"""The offline bundle for 64-bit Windows. Building it is the one thing that uses the network."""

import hashlib
import io
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path, PurePosixPath

from lastbuy.support import report
from lastbuy_excel.reading.refusal import Refusal
from lastbuy_excel.writing.files import write_whole

_FILES = Path(__file__).with_name("bundle_files")
PINS = _FILES / "pins.txt"
_USUAL_PYTHON = "3.12"
# pip goes by the machine that it runs on, so it leaves out what only Windows needs.
_FOR_WINDOWS = ("pywin32", "colorama", "msvc-runtime", "pip")


def build_bundle(
    target: Path, source: Path, embeddable: Path | None, python: str | None, pins: Path
) -> None:
    """Write the bundle to `target`, from a `source` that is a checkout or a wheel of lastbuy."""
    if target.suffix.lower() != ".zip" or not target.parent.is_dir():
        raise Refusal(f"{target}: give a name that ends in .zip, in a folder that exists.")
    if source.suffix != ".whl" and not (source / "pyproject.toml").exists():
        raise Refusal(
            f"{source.resolve()} is neither a checkout of lastbuy nor its wheel. Give one with "
            "--source."
        )
    files: dict[str, bytes] = {}
    if embeddable is not None:
        python, files = _embedded_python(embeddable)
    python = python or _USUAL_PYTHON
    wheels = _wheels(source, python, pins)
    files |= {f"wheels/{name}": content for name, content in wheels.items()}
    files["requirements.txt"] = requirements(wheels).encode()
    files["installer.py"] = (_FILES / "installer.py").read_bytes()
    for name in "Install lastbuy.cmd", "Read me.txt":
        text = (_FILES / name).read_text("ascii").replace("@PYTHON@", python)
        files[name] = text.replace("\n", "\r\n").encode()

    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in files.items():
            method = zipfile.ZIP_STORED if name.endswith(".whl") else zipfile.ZIP_DEFLATED
            archive.writestr(name, content, method)
    write_whole(target, stream.getvalue())


def requirements(wheels: dict[str, bytes]) -> str:
    """List the wheels with their hashes. pip is left out, since it only runs the installation."""
    return "".join(
        f"{'=='.join(name.split('-')[:2])} --hash=sha256:{hashlib.sha256(content).hexdigest()}\n"
        for name, content in sorted(wheels.items())
        if not name.startswith("pip-")
    )


def _wheels(source: Path, python: str, pins: Path) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        report("Building lastbuy", 0)
        _pip("wheel", "--no-deps", "--wheel-dir", folder, str(source.resolve()))
        report("Fetching the packages", 0.2)
        (own,) = Path(folder).glob("*.whl")
        _pip(
            *("download", "--dest", folder, "--constraint", str(pins), "--only-binary", ":all:"),
            *("--platform", "win_amd64", "--python-version", python, str(own), *_FOR_WINDOWS),
        )
        return {path.name: path.read_bytes() for path in Path(folder).glob("*.whl")}


def _pip(*arguments: str) -> None:
    done = subprocess.run(
        [sys.executable, "-m", "pip", "--quiet", *arguments], capture_output=True, text=True
    )
    if done.returncode:
        raise Refusal(
            ["pip could not collect the packages:", *done.stderr.strip().splitlines()[-8:]]
        )


def _embedded_python(path: Path) -> tuple[str, dict[str, bytes]]:
    """Return an embeddable Python's version and files, set up to see only installed packages."""
    advice = "Give the 'Windows embeddable package (64-bit)' of python.org."
    try:
        with zipfile.ZipFile(path) as archive:
            files = {
                PurePosixPath(name).name: archive.read(name)
                for name in archive.namelist()
                if not name.endswith("/")
            }
    except (OSError, zipfile.BadZipFile) as error:
        raise Refusal(f"{path} cannot be read ({error}). {advice}") from None
    found = next(filter(None, (re.fullmatch(r"python3(\d+)\._pth", name) for name in files)), None)
    if found is None or b"PE\0\0\x64\x86" not in files.get("python.exe", b"")[:1024]:
        raise Refusal(f"{path} holds no embeddable Python for 64-bit Windows. {advice}")
    files[found[0]] = (
        f"python3{found[1]}.zip\r\n.\r\nLib\\site-packages\r\nimport site\r\n".encode()
    )
    return f"3.{found[1]}", {f"python/{name}": content for name, content in files.items()}
