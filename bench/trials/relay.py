"""A TCP relay on loopback that can fall silent, as a network that drops packets does."""

import socket
import threading
from contextlib import suppress
from typing import Self


class Relay:
    """A connection that sees a cut stays silent for good: neither end gets another byte, or hears of a close."""

    def __init__(self, target: int) -> None:
        #: A change holds only for new connections, as one in DNS does.
        self.target = target
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port: int = self._listener.getsockname()[1]
        self._sockets = [self._listener]
        self._cut = threading.Event()

    def cut(self) -> None:
        self._cut.set()

    def mend(self) -> None:
        self._cut = threading.Event()

    def _accept(self) -> None:
        with suppress(OSError):
            while True:
                near, cut = self._listener.accept()[0], self._cut
                self._sockets.append(near)
                if cut.is_set():
                    continue
                try:
                    far = socket.create_connection(("127.0.0.1", self.target))
                except OSError:
                    near.close()
                    continue
                self._sockets.append(far)
                for source, sink in ((near, far), (far, near)):
                    sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    threading.Thread(target=self._carry, args=(source, sink, cut), daemon=True).start()

    @staticmethod
    def _carry(source: socket.socket, sink: socket.socket, cut: threading.Event) -> None:
        with suppress(OSError):
            while data := source.recv(1 << 18):
                if not cut.is_set():
                    sink.sendall(data)
        if not cut.is_set():
            with suppress(OSError):
                sink.shutdown(socket.SHUT_RDWR)

    def __enter__(self) -> Self:
        threading.Thread(target=self._accept, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        for each in self._sockets:
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)
            each.close()
