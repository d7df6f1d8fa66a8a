"""One request, from its sending to its answer: progress, marks, faults and Ctrl-C."""

import contextlib
import queue
import time
import weakref
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

from . import _marking, _server
from ._errors import BY_KIND, Interrupted, ServerError, warn
from ._progress import Display, Progress
from ._server import Inbox, Server
from ._wire import Message

T = TypeVar("T")

# The seconds between two looks at the clock, and that Ctrl-C waits for the last finished level.
_TICK = 0.2
_PATIENCE = 2.0

_ENDS = ("done", "failed", "died")


class Handle:
    """Something that the JVM keeps until this is dropped."""

    def __init__(self, server: Server, number: int) -> None:
        self.server, self.number = server, number
        self.release = weakref.finalize(self, server.tell, {"op": "release", "handle": number})


@dataclass
class Answer:
    """What a request has brought."""

    content: Message = field(default_factory=dict)
    handle: Handle | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def call(
    request: Message,
    make: Callable[[Answer], T],
    *,
    about: Handle | None = None,
    progress: Progress = False,
    marking: _marking.Marking | None = None,
    quiet: bool = False,
) -> T:
    """Makes something of the answer to a request, and unless it is quiet passes on its warnings."""
    server = about.server if about else _server.current()
    answer, display = Answer(), Display(progress)
    number, inbox = server.ask({**request, "handle": about.number} if about else request)
    try:
        while (event := _next(inbox)).get("event") not in _ENDS:
            kind = event.get("event")
            if kind == "mark" and marking:
                server.tell({"op": "marks", "id": number, **_marking.consult(marking, event)})
            elif kind == "warning":
                answer.warnings.append(event["text"])
            elif kind == "note":
                answer.notes.append(event["text"])
                display.take(kind, "note: " + event["text"])
            elif kind:
                display.take(kind, event["text"])
            display.refresh()
    except BaseException as fault:
        server.tell({"op": "cancel", "id": number})
        if not isinstance(fault, KeyboardInterrupt):
            raise
        interrupted = Interrupted("the run was cancelled")
        with contextlib.suppress(Exception, KeyboardInterrupt):
            interrupted.result = make(_completed(answer, _end(inbox), server))
        raise interrupted from None
    finally:
        server.forget(number)
        display.close()
    made = make(_completed(answer, event, server))
    for text in [] if quiet else answer.warnings:
        warn(text)
    return made


def _next(inbox: Inbox) -> Message:
    try:
        return inbox.get(timeout=_TICK)
    except queue.Empty:
        return {}


def _end(inbox: Inbox) -> Message:
    deadline = time.monotonic() + _PATIENCE
    while (event := inbox.get(timeout=max(0, deadline - time.monotonic())))["event"] not in _ENDS:
        pass
    return event


def _completed(answer: Answer, end: Message, server: Server) -> Answer:
    if end["event"] == "died":
        raise end["type"](end["message"])
    if end["event"] == "failed":
        raise BY_KIND.get(end["kind"], ServerError)(f"{end['message']}\n{end.get('trace', '')}".strip())
    answer.content = end
    answer.handle = Handle(server, end["handle"]) if "handle" in end else None
    return answer
