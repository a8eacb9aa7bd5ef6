"""Time zones over HTTP, on a server that this module starts on loopback and ends."""

import json
import re
import shutil
import subprocess
import tempfile
import threading
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from measure import ALLOT, PeakMemory
from zone import Json

DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@dataclass
class Exchange:
    """From the first byte posted to the last byte of the result."""

    seconds: float
    megabytes: float
    slowest_probe: float
    job: Json


@dataclass
class Server:
    address: str
    process: int

    def exchange(self, path: str, body: Path, result: Path) -> Exchange:
        done, waits = threading.Event(), [0.0]

        def probe() -> None:
            while not done.wait(0.05):
                start = time.perf_counter()
                DIRECT.open(f"{self.address}/healthz", timeout=60).close()
                waits.append(time.perf_counter() - start)

        prober = threading.Thread(target=probe)
        prober.start()
        try:
            with PeakMemory(self.process) as peak, body.open("rb") as source, result.open("wb") as out:
                start = time.perf_counter()
                chunks = iter(lambda: source.read(1 << 20), b"")
                headers = {"Content-Type": "application/json", "Content-Length": str(body.stat().st_size)}
                job = json.load(DIRECT.open(urllib.request.Request(f"{self.address}{path}?wait=600", chunks, headers)))
                shutil.copyfileobj(DIRECT.open(f"{self.address}/jobs/{job['id']}/result"), out, 1 << 20)
                seconds = time.perf_counter() - start
        finally:
            done.set()
            prober.join()
        return Exchange(seconds, peak.megabytes, max(waits), job)


@contextmanager
def server(work: Path) -> Iterator[Server]:
    with tempfile.TemporaryDirectory(dir=work) as folder:
        command: list[str | Path] = [ALLOT, "serve", "--listen", "127.0.0.1:0", "--log", "info,tower_http=warn"]
        with subprocess.Popen(command, cwd=folder, stderr=subprocess.PIPE, text=True) as process:
            try:
                assert process.stderr
                address = re.search(r"http://\S+", process.stderr.readline())
                assert address, "the server did not start"
                yield Server(address[0], process.pid)
            finally:
                process.terminate()
