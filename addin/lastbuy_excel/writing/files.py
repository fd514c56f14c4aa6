"""Files are written whole or not at all."""

import os
import uuid
from pathlib import Path

from lastbuy_excel.reading.refusal import Refusal


def write_whole(path: Path, content: bytes) -> None:
    """Write a temporary file and rename it, so that a failure leaves an earlier file as it was."""
    draft = path.with_name(f"~lastbuy-{uuid.uuid4().hex[:12]}.tmp")
    try:
        try:
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except PermissionError:
        advice = "If it is open in Excel, close it; otherwise choose another folder."
        raise Refusal(f"{path} cannot be written. {advice}") from None
    except OSError as error:
        raise Refusal(f"{path} cannot be written: {error.strerror}.") from None
