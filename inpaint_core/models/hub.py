"""Downloading a file from the Hugging Face hub. Nothing is sent but the request for it: no token, no telemetry."""

import contextlib
import math
import queue
import threading
import time
from collections.abc import Generator
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from typing import Any, BinaryIO
from urllib.request import getproxies

from inpaint_core.base.errors import InpaintError
from inpaint_core.models.catalogue import Model

CANCEL_POINT_EVERY = 0.02  # seconds
_CHUNK = 1 << 16
_PASSING_TROUBLES = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS, *range(500, 600))
_PROXY_SETTINGS = "ALL_PROXY, HTTPS_PROXY or the system's settings"
_GOES_ON = "The next try goes on from here."


class InterruptedDownloadError(InpaintError):
    """Trying again may help, after at least `retry_after` seconds."""

    def __init__(self, message: str, retry_after: float = 0.0) -> None:
        super().__init__(message)
        self.retry_after = retry_after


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
                arrival = arrivals.get(timeout=CANCEL_POINT_EVERY)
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
    from huggingface_hub import constants, hf_hub_url

    session = _session()
    headers = {"Accept-Encoding": "identity"} | ({"Range": f"bytes={start}-"} if start else {})
    timeout = constants.HF_HUB_DOWNLOAD_TIMEOUT
    # A revision can be deleted, and a mirror may hold only the newest. The checksum decides.
    for revision in (model.revision, "main"):
        url = hf_hub_url(model.repository, model.file, revision=revision)
        with session.stream("GET", url, headers=headers, timeout=timeout, follow_redirects=True) as response:
            answer = f"the hub answered {response.status_code} ({response.reason_phrase})"
            if response.status_code in _PASSING_TROUBLES:
                wait = _seconds_in(response.headers.get("Retry-After", ""))
                advice = f", and asks for a pause of {math.ceil(wait / 60)} min" if wait else ""
                raise InterruptedDownloadError(answer + advice, wait)
            if response.is_success:
                place = start if response.status_code == HTTPStatus.PARTIAL_CONTENT else 0
                for chunk in response.iter_bytes(_CHUNK):
                    yield place, chunk
                    place += len(chunk)
                return
    raise InpaintError(answer)


def _session() -> Any:
    from huggingface_hub import get_session

    try:
        return get_session()
    except ImportError as error:
        raise InpaintError("a SOCKS proxy is set, which needs socksio. Install that: pip install socksio") from error
    except ValueError as error:
        raise InpaintError(
            f"the proxy's address cannot be used. In {_PROXY_SETTINGS}, it must begin with http://, https://, "
            "socks5:// or socks5h://"
        ) from error


def _seconds_in(retry_after: str) -> float:
    """The header is a number of seconds or a date. 0 if it is neither."""
    with contextlib.suppress(ValueError, OverflowError):
        if retry_after.isdecimal():
            return float(int(retry_after))
        return max(0.0, parsedate_to_datetime(retry_after).timestamp() - time.time())
    return 0.0


def _explained(error: Exception, model: Model[Any]) -> InpaintError:
    from huggingface_hub.errors import OfflineModeIsEnabled

    failure = f"Cannot download {model.name}"
    advice = f"Without a connection, install it from a folder that holds {model.repository}'s {model.file}."
    if isinstance(error, InterruptedDownloadError):
        return InterruptedDownloadError(f"{failure}: {error}. {_GOES_ON}", error.retry_after)
    if isinstance(error, InpaintError):
        return InpaintError(f"{failure}: {error}.")
    if isinstance(error, OfflineModeIsEnabled):
        return InpaintError(f"{failure}: HF_HUB_OFFLINE is set. {advice}")
    cause = str(error) or type(error).__name__
    proxy = f" A proxy is set: check {_PROXY_SETTINGS}." if getproxies().keys() & {"all", "https"} else ""
    return InterruptedDownloadError(f"{failure}: the connection failed ({cause}).{proxy} {_GOES_ON} {advice}")
