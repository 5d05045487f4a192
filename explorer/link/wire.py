"""How data travels to the browser: JSON, with bulky parts beside it as compressed bytes."""

import json
import zlib
from dataclasses import dataclass
from typing import Any

import numpy as np

# A first picture fits in this. Unpacking it would cost the browser more time than sending it plain.
_PLAIN_BYTES = 32_000


@dataclass(frozen=True)
class Packed:
    """Bytes that the browser gets as an ArrayBuffer. Made off the event loop, and cached as they are."""

    wrapped: bytes
    length: int

    @classmethod
    def of(cls, *parts: bytes | np.ndarray) -> "Packed":
        data = b"".join(part if isinstance(part, bytes) else part.tobytes() for part in parts)
        return cls(b"\1" + zlib.compress(data, 1) if len(data) > _PLAIN_BYTES else b"\0" + data, len(data))


def encode(message: Any) -> tuple[str, bytes]:
    """JSON text in which each `Packed` is {"$packed": [begin, end, length]}, and the bytes pointed to."""
    bulk = bytearray()

    def plain(value: Any) -> Any:
        if isinstance(value, Packed):
            bulk.extend(value.wrapped)
            return {"$packed": [len(bulk) - len(value.wrapped), len(bulk), value.length]}
        if isinstance(value, np.ndarray | np.generic):
            return value.tolist()
        raise TypeError(f"{type(value).__name__} cannot be sent to the browser")

    return json.dumps(message, default=plain, separators=(",", ":"), allow_nan=False), bytes(bulk)
