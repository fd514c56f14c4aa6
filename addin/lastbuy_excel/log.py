"""Where lastbuy keeps its own files, and the log of unexpected errors."""

import logging
import os
import platform
import tempfile
from contextlib import closing
from datetime import datetime
from importlib import metadata
from logging.handlers import RotatingFileHandler
from pathlib import Path

_LARGEST_LOG = 1_000_000


def home() -> Path:
    """Return this user's folder for the log and the record of the installation."""
    base = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_STATE_HOME")
    return (Path(base) if base else Path.home() / ".local" / "state") / "lastbuy"


def new_studies_folder() -> Path:
    """Return the folder in which New study puts the workbook that Excel makes its copy from."""
    return home() / "new"


def _version() -> str:
    """Return lastbuy's version without importing the models, since that may be what failed."""
    try:
        return metadata.version("lastbuy")
    except metadata.PackageNotFoundError:
        return "(not installed)"


def log_error(error: BaseException) -> str:
    """Write the traceback to the log, and return a message for the user that names the file."""
    versions = f"lastbuy {_version()}, Python {platform.python_version()}"
    heading = f"{datetime.now():%Y-%m-%d %H:%M:%S} {versions}"
    message = f"lastbuy met an unexpected error ({type(error).__name__}: {str(error)[:300]})."
    for path in home() / "lastbuy.log", Path(tempfile.gettempdir()) / "lastbuy.log":
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            handler = RotatingFileHandler(
                path, maxBytes=_LARGEST_LOG, backupCount=1, encoding="utf-8", errors="replace"
            )
        except OSError:
            continue
        with closing(handler):
            details = type(error), error, error.__traceback__
            handler.emit(logging.makeLogRecord({"msg": heading, "exc_info": details}))
        return f"{message} The details are in {path}"
    return f"{message} No log file could be written."
