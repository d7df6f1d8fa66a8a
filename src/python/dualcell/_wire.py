"""Messages as bytes: a mark, a length, a JSON object, and its arrays. docs/protocol.md is the contract."""

import io
import json
from typing import Any

import numpy as np
from numpy.typing import NDArray

Message = dict[str, Any]

MARK = b"DCL1"
KIND = "$"
_TYPES = ("f8", "i4", "u1")


class Garbled(Exception):
    """The stream holds something other than a message; the argument is its start."""


def encode(message: Message) -> list[memoryview]:
    """The pieces to write. They share the memory of the message's arrays."""
    arrays: list[memoryview] = []

    def header(array: NDArray[Any]) -> Message:
        flat = np.ascontiguousarray(array, array.dtype.newbyteorder("<")).reshape(-1)
        arrays.append(flat.view(np.uint8).data)
        return {KIND: array.dtype.str[1:], "shape": array.shape}

    text = json.dumps(message, default=header).encode()
    return [memoryview(MARK + len(text).to_bytes(4, "little") + text), *arrays]


def _fill(stream: io.RawIOBase, target: memoryview) -> None:
    while len(target):
        count = stream.readinto(target)
        if not count:
            raise EOFError
        target = target[count:]


def _take(stream: io.RawIOBase, count: int) -> bytearray:
    content = bytearray(count)
    _fill(stream, memoryview(content))
    return content


def skip_to_mark(stream: io.RawIOBase, skipped: bytearray) -> None:
    """Reads the first mark, and before it whatever an agent or a shell has printed."""
    while not skipped.endswith(MARK):
        skipped += _take(stream, 1)
    del skipped[-len(MARK) :]


def read(stream: io.RawIOBase, marked: bool = False) -> Message:
    """The next message, whose mark may have been read."""

    def array(fields: Message) -> object:
        if not (isinstance(fields.get(KIND), str) and fields[KIND] in _TYPES):
            return fields
        items = np.empty(fields["shape"], "<" + fields[KIND])
        _fill(stream, items.reshape(-1).view(np.uint8).data)
        return items

    mark = MARK if marked else _take(stream, len(MARK))
    if mark != MARK:
        raise Garbled(bytes(mark) + (stream.read(4096) or b""))
    text = _take(stream, int.from_bytes(_take(stream, 4), "little"))
    message: Message = json.loads(text, object_hook=array)
    return message
