"""Stands between Granian and Django, so that a slow phone never holds one of the site's threads.

Granian limits neither the size of a request's body nor the time that it takes, and its own WSGI
mode gives a thread to an upload for as long as that lasts. Here the body is read first, with no
thread; only a whole request is handed to Django.
"""

import asyncio
import atexit
import gc
import multiprocessing
import os
from collections.abc import Awaitable, Callable
from functools import partial
from http import HTTPStatus
from tempfile import SpooledTemporaryFile
from threading import Thread
from typing import IO, Any, NamedTuple
from wsgiref.types import WSGIApplication, WSGIEnvironment

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

from common import operating_system
from roster_site.web_server.environ import environ_of
from roster_site.web_server.line import Line

THREADS = 3  # In each process. More would only fight over the interpreter.
# In a crowd, those who are already marking their days finish before more are let in.
TAP_HEAD_START_SECONDS = 5
IDLE_SECONDS = 30
BODY_IN_MEMORY = 512 * 2**10
YOUNG_OBJECTS = 50_000

Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]


class Answer(NamedTuple):
    status: int
    headers: list[tuple[str, str]]
    body: bytes


class RefusalError(Exception):
    def __init__(self, status: HTTPStatus) -> None:
        headers = [("Content-Type", "text/plain"), ("Connection", "close")]
        self.answer = Answer(status.value, headers, status.phrase.encode())


class Gateway:
    """An ASGI application that serves a WSGI one."""

    def __init__(self, site: WSGIApplication) -> None:
        self._site = site
        self._line = Line(THREADS)

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        try:
            answer = await self._answer(scope, receive)
        except RefusalError as refusal:
            answer = refusal.answer
        headers = []
        for name, value in answer.headers:
            headers.append((name.encode("latin-1"), value.strip().encode("latin-1")))
        await send({"type": "http.response.start", "status": answer.status, "headers": headers})
        await send({"type": "http.response.body", "body": answer.body})

    async def _answer(self, scope: Message, receive: Receive) -> Answer:
        environ = environ_of(scope)
        _check_size(int(environ.get("CONTENT_LENGTH", 0)))
        with SpooledTemporaryFile(BODY_IN_MEMORY) as body:
            await _read_body(receive, body)
            environ["CONTENT_LENGTH"] = str(body.tell())
            environ["wsgi.input"] = body
            body.seek(0)
            head_start = TAP_HEAD_START_SECONDS if _is_tap(environ) else 0
            turn = self._line.submit(partial(self._ask_site, environ), head_start=head_start)
            return await asyncio.wrap_future(turn)

    def _ask_site(self, environ: WSGIEnvironment) -> Answer:
        status_line, headers, parts = "", [], list[bytes]()

        def start_response(status: str, given: list[tuple[str, str]], _error: Any = None, /) -> Any:
            nonlocal status_line, headers
            status_line, headers = status, given
            return parts.append

        response = self._site(environ, start_response)
        try:
            parts.extend(response)
        finally:
            if hasattr(response, "close"):
                response.close()
        return Answer(int(status_line.split()[0]), headers, b"".join(parts))


def _is_tap(environ: WSGIEnvironment) -> bool:
    """A save that a page sends in the background."""
    return environ["REQUEST_METHOD"] == "POST" and environ.get("HTTP_ACCEPT") == "application/json"


async def _read_body(receive: Receive, body: IO[bytes]) -> None:
    has_more = True
    while has_more:
        try:
            async with asyncio.timeout(IDLE_SECONDS):
                message = await receive()
        except TimeoutError:
            raise RefusalError(HTTPStatus.REQUEST_TIMEOUT) from None
        if message["type"] == "http.disconnect":  # Half a form must not be saved.
            raise RefusalError(HTTPStatus.BAD_REQUEST)
        body.write(message.get("body", b""))
        _check_size(body.tell())
        has_more = message.get("more_body", False)


def _check_size(size: int) -> None:
    if size > settings.LARGEST_REQUEST_BYTES:
        raise RefusalError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE)


def load(host_names: list[str]) -> Gateway:
    """Get a new process of the server ready to answer under those names."""
    operating_system.leave_ctrl_c_to_parent()
    Thread(target=_die_with_parent, daemon=True).start()
    # Granian's own threads abort the process if they wake while Python is shutting down.
    atexit.register(os._exit, 0)
    site = get_wsgi_application()
    settings.ALLOWED_HOSTS += host_names
    _ = get_resolver().url_patterns  # Imports every view.
    # A full collection over all that Django has loaded would stall a large page.
    gc.collect()
    gc.freeze()
    gc.set_threshold(YOUNG_OBJECTS)
    return Gateway(site)


def _die_with_parent() -> None:
    """An orphan would keep the port from the next start, and serve a site with no jobs."""
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)
