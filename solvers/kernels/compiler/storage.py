"""The disk cache of compiled code: a file a key, written whole or not at all, so processes can share it."""

import os
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from uuid import uuid4

from numba import config
from platformdirs import user_cache_path


def folders() -> list[Path]:
    """Where Numba itself would look, best first. The last serves an install that is read-only."""
    if config.CACHE_DIR:
        return [Path(config.CACHE_DIR, "eigensphere")]
    return [Path(__file__).with_name("__pycache__"), user_cache_path("eigensphere", appauthor=False)]


def read(key: str) -> bytes | None:
    """What was written for the key, unless it is missing or damaged."""
    for folder in folders():
        with suppress(OSError):
            checksum, _, content = (folder / _file_name(key)).read_bytes().partition(b"\n")
            if checksum == _checksum(content):
                return content
    return None


def write(key: str, content: bytes) -> None:
    """Keep it in the first folder that allows it. If none does, the next process compiles again."""
    for folder in folders():
        draft = folder / f"{uuid4().hex}.draft"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(_checksum(content) + b"\n" + content)
            draft.replace(folder / _file_name(key))
        except OSError:
            with suppress(OSError):
                draft.unlink()
        else:
            return


def _file_name(key: str) -> str:
    return f"{sha256(os.fsencode(key)).hexdigest()[:32]}.kernel"


def _checksum(content: bytes) -> bytes:
    return sha256(content).hexdigest().encode()
