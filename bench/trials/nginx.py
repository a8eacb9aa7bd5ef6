"""nginx with the configuration in docs/operations/security.md, less TLS."""

import subprocess
from typing import Self

from trials import manual
from trials.client import Client
from trials.server import Port, Server
from trials.trial import Trial, installed

#: The header that names the replica that answered.
REPLICA = "X-Replica"
#: Both logs are on, as in Debian's nginx.conf.
AROUND = """
daemon off;
pid nginx.pid;
error_log error.log;
events {{}}
http {{
    access_log access.log;
    {temporary}
    add_header {header} $upstream_addr always;
    {documented}
}}
"""
TEMPORARY = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]


class Nginx(Client):
    def __init__(self, trial: Trial, replicas: list[Server]) -> None:
        self._port, self._folder = Port(), trial.folder / "nginx"
        super().__init__("nginx", self._port.number)
        addresses = {f"127.0.0.1:{8080 + n}": f"127.0.0.1:{replica.port}" for n, replica in enumerate(replicas)}
        addresses["443 ssl"] = f"127.0.0.1:{self.port}"
        documented = manual.filled(manual.block("security.md", "proxy_pass"), addresses)
        temporary = " ".join(f"{kind}_temp_path {kind};" for kind in TEMPORARY)
        self._folder.mkdir()
        settings = AROUND.format(temporary=temporary, header=REPLICA, documented=documented)
        (self._folder / "nginx.conf").write_text(settings)

    def logs(self) -> str:
        return "".join(log.read_text() for log in self._folder.glob("*.log"))

    def __enter__(self) -> Self:
        command = [installed("nginx"), "-p", str(self._folder), "-c", "nginx.conf", "-e", "error.log"]
        self._process = subprocess.Popen(command)
        return self

    def __exit__(self, *_: object) -> None:
        # A kill would leave its worker behind.
        self._process.terminate()
        self._process.wait()
        self._port.close()
