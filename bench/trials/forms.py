"""Bodies of multipart/form-data."""

from collections.abc import Mapping

BOUNDARY = "allot-trial-boundary"
FORM = f"multipart/form-data; boundary={BOUNDARY}"


def form(parts: Mapping[str, bytes]) -> bytes:
    """Each part is a file, whose content tells its format."""
    pieces = []
    for name, content in parts.items():
        head = f'--{BOUNDARY}\r\nContent-Disposition: form-data; name="{name}"; filename="{name}"\r\n\r\n'
        pieces += [head.encode(), content, b"\r\n"]
    return b"".join([*pieces, f"--{BOUNDARY}--\r\n".encode()])
