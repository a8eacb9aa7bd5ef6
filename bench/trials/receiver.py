"""A receiver of webhooks on loopback, which verifies them by the Standard Webhooks convention."""

import base64
import hmac
import json
import secrets
import threading
import time
from collections import Counter, defaultdict
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Self

#: One webhook in this many is refused at its first try.
REFUSED = 10


class Receiver:
    def __init__(self) -> None:
        #: For each job, the webhook-id and the type of every webhook that was taken.
        self.taken: dict[str, set[tuple[str, str]]] = defaultdict(set)
        self.tries: Counter[str] = Counter()
        self.badly_signed = 0
        self._key, self._lock = secrets.token_bytes(32), threading.Lock()
        receive = self._receive

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self) -> None:
                length = int(self.headers["Content-Length"])
                body = self.rfile.read(length)
                if len(body) < length:  # its sender was killed
                    return
                name, seconds, signatures = (self.headers[f"webhook-{h}"] for h in ("id", "timestamp", "signature"))
                self.send_response(receive(name, seconds, signatures, body))
                self.end_headers()

            def log_message(self, format: str, *_: object) -> None:
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.flags = ["--webhook-url", f"http://127.0.0.1:{self._server.server_port}/"]
        self.flags += ["--webhook-secret", f"whsec_{base64.b64encode(self._key).decode()}"]

    def _receive(self, name: str, seconds: str, signatures: str, body: bytes) -> int:
        signature = base64.b64encode(hmac.digest(self._key, f"{name}.{seconds}.".encode() + body, "sha256")).decode()
        with self._lock:
            if f"v1,{signature}" not in signatures.split() or abs(time.time() - int(seconds)) > 300:
                self.badly_signed += 1
                return 401
            self.tries[name] += 1
            if self.tries[name] == 1 and len(self.tries) % REFUSED == 0:
                return 500
            event = json.loads(body)
            self.taken[event["data"]["id"]].add((name, event["type"]))
            return 204

    def __enter__(self) -> Self:
        threading.Thread(target=self._server.serve_forever, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._server.shutdown()
        self._server.server_close()
