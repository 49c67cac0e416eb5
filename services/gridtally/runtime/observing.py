"""How a running service is watched: JSON logs, and health, readiness and metrics over HTTP."""

import json
import logging
import socket
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, generate_latest

from gridtally.model.errors import InputError
from gridtally.model.periods import utc_text


class JsonLines(logging.Formatter):
    def __init__(self, service: str) -> None:
        super().__init__()
        self._service = service

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": utc_text(datetime.fromtimestamp(record.created, UTC)),
            "level": record.levelname.lower(),
            "process": self._service,
            "message": record.getMessage(),
            **getattr(record, "facts", {}),
        }
        if record.exc_info:
            line["traceback"] = self.formatException(record.exc_info)
        return json.dumps(line, default=str)


def log_as_json(service: str) -> None:
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(JsonLines(service))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("gridtally").setLevel(logging.INFO)
    logging.captureWarnings(True)


def listen(host: str, port: int) -> socket.socket:
    """Take the port first of all, so that a clash is told before anything has been started."""
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=2048
        )
    except OSError as error:
        raise InputError(f"cannot listen on {host}:{port}: {error.strerror}. Choose another --port") from None
    # Connections inherit this. Without it, an answer's body can wait 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


@contextmanager
def endpoints(
    host: str,
    port: int,
    is_alive: Callable[[], bool],
    is_ready: Callable[[], bool],
    metrics: CollectorRegistry,
) -> Iterator[int]:
    """Serve /healthz, /readyz and /metrics from a thread, and give the port."""

    class Handler(BaseHTTPRequestHandler):
        timeout = 10

        def do_GET(self) -> None:
            path = self.path.partition("?")[0]
            probe = {"/healthz": is_alive, "/readyz": is_ready}.get(path)
            if path == "/metrics":
                self._answer(HTTPStatus.OK, generate_latest(metrics), CONTENT_TYPE_LATEST)
            elif probe:
                status = HTTPStatus.OK if probe() else HTTPStatus.SERVICE_UNAVAILABLE
                self._answer(status, f"{status.phrase}\n".encode())
            else:
                self._answer(HTTPStatus.NOT_FOUND, b"Try /healthz, /readyz or /metrics.\n")

        def log_message(self, format: str, *args: object) -> None:
            """Probes come every few seconds, and would drown the log."""

        def _answer(self, status: HTTPStatus, body: bytes, content_type: str = "text/plain") -> None:
            self.send_response(status)
            self.send_header("Content-Type", content_type)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

    listener = listen(host, port)
    server = ThreadingHTTPServer((host, port), Handler, bind_and_activate=False)
    server.socket.close()
    server.socket = listener
    with server:
        threading.Thread(target=server.serve_forever, args=[0.1], name="endpoints", daemon=True).start()
        try:
            yield listener.getsockname()[1]
        finally:
            server.shutdown()
