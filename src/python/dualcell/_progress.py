"""Shows a call as it goes."""

import sys
import time
from collections.abc import Callable

Progress = bool | Callable[[str], object] | None
"""True shows it on stderr, None does so once it is slow, and a function gets each text."""

# The seconds after which a call is slow.
_SLOW = 2.0


class Display:
    """The table of levels, and on a terminal or in a notebook a line that says what is going on."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._due = time.monotonic() + (0 if progress else _SLOW)
        self._lines: list[str] = []
        self._activity = ""
        self._shown = ""

    def take(self, event: str, text: str) -> None:
        if callable(self._progress):
            self._progress(text)
        elif event == "progress":
            self._activity = text + " ..."
        else:
            self._lines.append(text)

    def refresh(self) -> None:
        if self._progress not in (True, None) or time.monotonic() < self._due or sys.stderr is None:
            return
        activity = self._activity if sys.stderr.isatty() or "ipykernel" in sys.modules else ""
        if self._lines or activity != self._shown:
            erased = f"\r{' ' * len(self._shown)}\r" if self._shown else ""
            lines = "".join(_plain(line) + "\n" for line in self._lines)
            print(erased + lines + activity, end="", file=sys.stderr, flush=True)
            self._lines, self._shown = [], activity

    def close(self) -> None:
        self._activity = ""
        self.refresh()


def _plain(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)
