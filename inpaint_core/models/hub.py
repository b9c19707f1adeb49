"""Downloading a file from the Hugging Face hub. Nothing is sent but the request for it: no token, no telemetry."""

import contextlib
import queue
import threading
from collections.abc import Generator
from http import HTTPStatus
from typing import Any, BinaryIO

from inpaint_core.base.errors import InpaintError
from inpaint_core.models.catalogue import Model

_CANCEL_POINT_EVERY = 0.02  # seconds
_CHUNK = 1 << 16
_PASSING_TROUBLES = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS, *range(500, 600))


class InterruptedDownloadError(InpaintError):
    """Trying again may help."""


def download(model: Model[Any], file: BinaryIO) -> Generator[int]:
    """Append the rest of the model to `file`, yielding its length so far. Stop iterating to cancel.

    The client's own `hf_hub_download` reports only every 10 MB, and cannot be cancelled while the line is silent.
    """
    arrivals = queue.SimpleQueue[tuple[int, bytes] | Exception | None]()
    cancelled = threading.Event()
    start = file.tell()

    def receive() -> None:
        try:
            with contextlib.closing(_chunks(model, start)) as chunks:
                for chunk in chunks:
                    if cancelled.is_set():
                        return
                    arrivals.put(chunk)
            arrivals.put(None)
        except Exception as error:
            arrivals.put(error)

    # A daemon, so that a silent line cannot keep the program from ending.
    threading.Thread(target=receive, name="lacuna-download", daemon=True).start()
    try:
        while file.tell() <= model.size:
            with contextlib.suppress(queue.Empty):
                arrival = arrivals.get(timeout=_CANCEL_POINT_EVERY)
                if arrival is None:
                    return
                if isinstance(arrival, Exception):
                    raise _explained(arrival, model) from arrival
                file.seek(arrival[0])
                file.write(arrival[1])
            yield file.tell()
    finally:
        cancelled.set()


def _chunks(model: Model[Any], start: int) -> Generator[tuple[int, bytes]]:
    """Each piece with its place in the file. A server may ignore `start`, and send it all."""
    from huggingface_hub import constants, get_session, hf_hub_url

    url = hf_hub_url(model.repository, model.file)
    headers = {"Accept-Encoding": "identity"} | ({"Range": f"bytes={start}-"} if start else {})
    timeout = constants.HF_HUB_DOWNLOAD_TIMEOUT
    with get_session().stream("GET", url, headers=headers, timeout=timeout, follow_redirects=True) as response:
        status = response.status_code
        if not response.is_success:
            kind = InterruptedDownloadError if status in _PASSING_TROUBLES else InpaintError
            raise kind(f"the hub answered {status} ({response.reason_phrase})")
        place = start if status == HTTPStatus.PARTIAL_CONTENT else 0
        for chunk in response.iter_bytes(_CHUNK):
            yield place, chunk
            place += len(chunk)


def _explained(error: Exception, model: Model[Any]) -> InpaintError:
    from huggingface_hub.errors import OfflineModeIsEnabled

    failure = f"Cannot download {model.name}"
    advice = f"Without a connection, install it from a folder that holds {model.repository}'s {model.file}."
    if isinstance(error, InpaintError):
        return type(error)(f"{failure}: {error}.")
    if isinstance(error, OfflineModeIsEnabled):
        return InpaintError(f"{failure}: HF_HUB_OFFLINE is set. {advice}")
    cause = str(error) or type(error).__name__
    return InterruptedDownloadError(f"{failure}: the connection failed ({cause}). {advice}")
