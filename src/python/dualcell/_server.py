"""The JVM of this process.

Threads of its own write to it and read from it, so Ctrl-C never leaves half a message on a pipe. It ends
when its input closes, which the system sees to however this process ends.
"""

import atexit
import collections
import contextlib
import io
import itertools
import os
import queue
import signal
import subprocess
import sys
import threading
from typing import cast

from . import _launcher, _wire
from ._errors import JavaNotFoundError, ServerError
from ._wire import Message

PROTOCOL = 1

# What Java prints if it is too old, or is only the stub of macOS.
_NO_JAVA = ("UnsupportedClassVersionError", "Unrecognized option: -Xlog", "Unable to locate a Java Runtime")

# The seconds that a JVM gets to end by itself.
_GRACE = 2.0

Inbox = queue.SimpleQueue[Message]


class Server:
    """A running ``dualcell serve``."""

    def __init__(self) -> None:
        words, environment = _launcher.command()
        # A crash report would otherwise go down the pipe of the messages.
        environment["JAVA_OPTS"] = "-XX:+DisplayVMOutputToStderr " + environment.get("JAVA_OPTS", "")
        self._folder = os.stat(".")
        # In a session of its own, it does not get the Ctrl-C that is meant for one call.
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(
            [*words, "serve"], 0, stdin=pipe, stdout=pipe, stderr=pipe, env=environment, start_new_session=True
        )
        self._pipes = cast(list[io.RawIOBase], [self.process.stdin, self.process.stdout, self.process.stderr])
        self._outbox: queue.SimpleQueue[list[memoryview] | None] = queue.SimpleQueue()
        self._inboxes: dict[int, Inbox] = {}
        self._ids = itertools.count(1)
        self._last_words: collections.deque[str] = collections.deque(maxlen=12)
        self._greeted = False
        self._death: Message | None = None
        self._stopped = False
        self._listener = threading.Thread(target=self._listen, name="dualcell errors", daemon=True)
        self._listener.start()
        for work in (self._write, self._read):
            threading.Thread(target=work, name="dualcell pipe", daemon=True).start()

    @property
    def alive(self) -> bool:
        return self._death is None and not self._stopped and self.process.poll() is None

    def ask(self, request: Message) -> tuple[int, Inbox]:
        """Sends a request. Its events arrive in the inbox, the last being done, failed or died."""
        number, inbox = next(self._ids), Inbox()
        request = {**request, "id": number}
        # Without a folder, messages name relative paths as the user did.
        with contextlib.suppress(KeyError, OSError):
            if os.path.samestat(os.stat(request["folder"]), self._folder):
                del request["folder"]
        self._inboxes[number] = inbox
        self.tell(request)
        if self._death:
            inbox.put(self._death)
        return number, inbox

    def tell(self, message: Message) -> None:
        """Sends a message that has no answer. It takes no lock, so a finalizer may call it."""
        if self._death is None:
            self._outbox.put(_wire.encode(message))

    def forget(self, number: int) -> None:
        """Drops any further events of a request."""
        self._inboxes.pop(number, None)

    def _write(self) -> None:
        with contextlib.suppress(OSError, ValueError), self._pipes[0] as pipe:
            while pieces := self._outbox.get():
                while pieces:
                    rest = pieces.pop(0)
                    while len(rest):
                        rest = rest[pipe.write(rest) :]

    def _read(self) -> None:
        stray = bytearray()
        try:
            with self._pipes[1] as pipe:
                _wire.skip_to_mark(pipe, stray)
                if _wire.read(pipe, marked=True).get("protocol") != PROTOCOL:
                    raise _wire.Garbled(b"its jars are of another version than this package; install that again")
                self._greeted = True
                stray.clear()
                while True:
                    self._deliver(_wire.read(pipe))
        except EOFError:
            pass
        except _wire.Garbled as fault:
            stray += fault.args[0]
        except Exception as fault:
            stray += f"its answer could not be read: {fault!r}".encode()
        self._death = self._obituary(stray.decode(errors="replace"))
        for inbox in list(self._inboxes.values()):
            inbox.put(self._death)

    def _deliver(self, event: Message) -> None:
        inbox = self._inboxes.get(event["id"])
        if inbox:
            inbox.put(event)
        elif "handle" in event:
            self.tell({"op": "release", "handle": event["handle"]})

    def _listen(self) -> None:
        """Passes on what plug-ins print, and keeps the last lines, which explain a death."""
        with contextlib.suppress(OSError, ValueError), self._pipes[2] as pipe:
            for raw in pipe:
                line = raw.decode(errors="replace").rstrip()
                if line.startswith("Building ") or self._greeted:
                    with contextlib.suppress(Exception):
                        print(line, file=sys.stderr)
                if not line.startswith("Building "):
                    self._last_words.append(line)

    def _obituary(self, stray: str) -> Message:
        stopped = self._stopped
        self.stop()
        self._listener.join(_GRACE)
        said = "\n".join([*self._last_words, stray]).strip()
        code = self.process.returncode
        if not self._greeted and any(sign in said for sign in _NO_JAVA):
            return {"event": "died", "type": JavaNotFoundError, "message": _launcher.HOW_TO_INSTALL}
        if stopped:
            how = "was shut down"
        elif code < 0:
            hint = ", as happens when the machine runs out of memory" if code == -signal.SIGKILL else ""
            how = f"was killed by signal {-code} ({signal.strsignal(-code)}){hint}"
        else:
            how = f"{'ended' if self._greeted else 'did not start'}, with status {code}"
        message = f"the JVM {how}; the next call starts another" + (f". It said:\n{said}" if said else "")
        return {"event": "died", "type": ServerError, "message": message}

    def stop(self) -> None:
        """Ends the JVM, and waits for that."""
        self._stopped = True
        self._outbox.put(None)
        try:
            self.process.wait(_GRACE)
        except subprocess.TimeoutExpired:
            if sys.platform == "win32":
                self.process.kill()
            else:  # the launcher may be building
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()

    def disown(self) -> None:
        """In a forked child: leaves the JVM to the parent."""
        self._death = {"event": "died", "type": ServerError, "message": "the JVM belongs to the parent process"}
        self.process.returncode = 0
        for pipe in self._pipes:
            pipe.close()


_lock = threading.Lock()
_current: Server | None = None


def current() -> Server:
    """This process's JVM, which is started if need be."""
    global _current
    with _lock:
        if _current is None or not _current.alive:
            _current = Server()
        return _current


def shutdown() -> None:
    """Ends the JVM and frees its memory. The next call starts another, with JAVA_OPTS as it is then."""
    global _current
    with _lock:
        server, _current = _current, None
    if server:
        server.stop()


def _in_forked_child() -> None:
    global _current
    if _current:
        _current.disown()
    _current = None
    _lock.release()


atexit.register(shutdown)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_in_forked_child)
