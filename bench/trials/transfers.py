"""An upload and a download over a slow line. Each trickles for as long as the trial likes, and then ends at speed."""

import io
import json

from trials.client import JSON, Client
from trials.nginx import REPLICA
from trials.trial import require

#: Well above the rate at which allot cuts a client off.
PIECE = 16 << 10


class Upload:
    def __init__(self, proxy: Client, problem: bytes) -> None:
        self._rest, self._connection = io.BytesIO(problem), proxy.connect()
        self._connection.putrequest("POST", "/zones/slow/solve")
        self._connection.putheader("Content-Type", JSON)
        self._connection.putheader("Content-Length", str(len(problem)))
        self._connection.endheaders(self._rest.read(PIECE))

    def trickle(self) -> None:
        self._connection.send(self._rest.read(PIECE))

    def finish(self) -> tuple[str, str]:
        """The replica that took it, and its job."""
        rest = self._rest.read()
        require(rest, "the upload was over too soon")
        self._connection.send(rest)
        response = self._connection.getresponse()
        require(response.status == 202, f"a slow upload got a {response.status}")
        return response.headers[REPLICA], json.load(response)["id"]


class Download:
    def __init__(self, proxy: Client, path: str) -> None:
        self._connection = proxy.connect()
        self._connection.request("GET", path)
        self._response = self._connection.getresponse()
        self._pieces: list[bytes] = []

    def trickle(self) -> None:
        self._pieces.append(self._response.read(PIECE))

    def finish(self) -> tuple[str, bytes]:
        """The replica that gave it, and all its bytes."""
        return self._response.headers[REPLICA], b"".join([*self._pieces, self._response.read()])
