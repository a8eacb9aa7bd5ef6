"""Small audit files that would grow, once they are unpacked or parsed, to gigabytes."""

import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from test_verifiers import ALLOT, VERIFIER, audited, twenty_alike, unzipped, zipped

FIRST = [str(ALLOT), "verify"]
SECOND = [sys.executable, str(VERIFIER)]
MEGABYTE = 1 << 20
MAX_MEGABYTES = 200
SHIFTS = [f"H{it}" for it in range(128)]


@pytest.fixture(scope="module")
def texts(tmp_path_factory: pytest.TempPathFactory) -> dict[str, bytes]:
    return unzipped(audited(tmp_path_factory.mktemp("honest"), twenty_alike()))


def ending(verifier: list[str], path: Path) -> tuple[int, str, int]:
    """The exit status, the message, and the most memory in megabytes."""
    # A child starts with its parent's peak, so a small process must stand between.
    measure = (
        "import resource, subprocess, sys;"
        "status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode;"
        "print(status, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1024)"
    )
    ran = subprocess.run([sys.executable, "-c", measure, *verifier, path], check=True, capture_output=True, text=True)
    status, megabytes = map(int, ran.stdout.split())
    return status, ran.stderr, megabytes


def assert_refused(verifier: list[str], path: Path, words: str) -> None:
    status, message, megabytes = ending(verifier, path)
    assert status == 2 and words in message and megabytes < MAX_MEGABYTES, (status, message, megabytes)


def test_many_small_values(texts: dict[str, bytes], tmp_path: Path) -> None:
    lists = b'{"students": [' + b"[]," * 11_000_000 + b"[]]}"
    path = zipped(tmp_path / "lists.zip", texts | {"problem.json": lists})
    assert_refused(SECOND, path, "--any-size")


@pytest.mark.parametrize(
    ("start", "repeated", "end", "words"),
    [
        (b"", b'{"student":""},', b'{"student":""}', "does not fit the problem"),
        (b'{"student":"1","sittings":[', b'{"shift":""},', b'{"shift":""}]}', "a row runs past"),
    ],
)
def test_many_kept_seats(
    texts: dict[str, bytes], tmp_path: Path, start: bytes, repeated: bytes, end: bytes, words: str
) -> None:
    kept = b'{"students":[' + start + repeated * 2_500_000 + end + b"]}"
    assert_refused(FIRST, zipped(tmp_path / "kept.zip", texts | {"kept.json": kept}), words)


@pytest.mark.parametrize("name", ["problem.json", "result.json", "kept.json"])
def test_a_large_file_is_never_held_whole(texts: dict[str, bytes], tmp_path: Path, name: str) -> None:
    padded = b" " * (MAX_MEGABYTES * MEGABYTE) + texts.get(name, b'{"students": []}')
    status, message, megabytes = ending(FIRST, zipped(tmp_path / "padded.zip", texts | {name: padded}))
    # It is read to its end, and fails only because the manifest states another hash.
    assert status == 1 and megabytes < MAX_MEGABYTES / 2, (status, message, megabytes)


def test_a_method_that_python_unpacks_whole(texts: dict[str, bytes], tmp_path: Path) -> None:
    zeros = {"problem.json": bytes(MAX_MEGABYTES * MEGABYTE)}
    path = zipped(tmp_path / "bzip2.zip", texts | zeros, zipfile.ZIP_BZIP2)
    whole = bytearray(path.read_bytes())
    stated_size = whole.index(b"PK\x01\x02") + 24
    whole[stated_size : stated_size + 4] = (10).to_bytes(4, "little")
    path.write_bytes(whole)
    assert_refused(FIRST, path, "is damaged")
    assert_refused(SECOND, path, "another method")


def test_a_long_list_of_files(tmp_path: Path) -> None:
    path = zipped(tmp_path / "many.zip", {str(it): b"" for it in range(30_000)}, zipfile.ZIP_STORED)
    assert_refused(FIRST, path, "short list of files")
    assert_refused(SECOND, path, "other files")


def with_every_paper_in_its_own_shift(students: int) -> bytes:
    problem = {
        "shifts": [{"id": it} for it in SHIFTS],
        "papers": [{"id": it, "shifts": [it]} for it in SHIFTS],
        "centers": [{"id": "a", "capacity": 1}],
        "students": [{"id": it} for it in range(students)],
    }
    return json.dumps(problem).encode()


def test_sittings_that_the_result_leaves_out(texts: dict[str, bytes], tmp_path: Path) -> None:
    path = zipped(tmp_path / "papers.zip", texts | {"problem.json": with_every_paper_in_its_own_shift(240_000)})
    assert_refused(FIRST, path, "papers in all")


def test_sittings_that_each_stand_for_all_papers(texts: dict[str, bytes], tmp_path: Path) -> None:
    result = json.loads(texts["result.json"])
    result["allotments"] = [{"student": "0", "center": "a", "sittings": [{"room": "r"}] * 100_000}]
    changes = {"problem.json": with_every_paper_in_its_own_shift(1), "result.json": json.dumps(result).encode()}
    status, _, megabytes = ending(FIRST, zipped(tmp_path / "rooms.zip", texts | changes))
    assert status == 1 and megabytes < MAX_MEGABYTES


def test_many_centers_in_many_shifts(texts: dict[str, bytes], tmp_path: Path) -> None:
    problem = json.loads(texts["problem.json"])
    problem["shifts"] = [{"id": str(it)} for it in range(20_000)]
    problem["centers"] = [{"id": str(it), "city": "A", "capacity": 1, "rating": 1} for it in range(20_000)]
    path = zipped(tmp_path / "shifts.zip", texts | {"problem.json": json.dumps(problem).encode()})
    assert_refused(FIRST, path, "shifts")
    # With a lower limit, the test is over sooner.
    verifier = tmp_path / "verify.py"
    verifier.write_text(VERIFIER.read_text().replace("MAX_MEMORY_BYTES = 3 << 30", "MAX_MEMORY_BYTES = 100 << 20"))
    assert_refused([sys.executable, str(verifier)], path, "too much memory")
