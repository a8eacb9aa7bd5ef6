"""The source is laid out as docs/internals/architecture.md says."""

import graphlib
import re
from collections import defaultdict
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parents[2]
SOURCE = ROOT / "src"
MAX_COLUMNS = 100


def module_of(file):
    parts = file.relative_to(SOURCE).with_suffix("").parts
    return parts[:-1] if parts[-1] in ("mod", "lib") else parts


@cache
def modules():
    """The code of each module of the product, without comments or tests."""
    found = {}
    for file in SOURCE.rglob("*.rs"):
        module = module_of(file)
        if not {"tests", "testing", "main"} & set(module):
            code = file.read_text().split("#[cfg(test)]\nmod tests {")[0]
            found[module] = re.sub(r"^\s*//.*", "", code, flags=re.MULTILINE)
    return found


def paths_in(use):
    """`a::{b, c::d as e}` is a::b and a::c::d, each with the name that it brings in."""
    while group := re.search(r"([\w:]*)\{([^{}]*)\}", use):
        items = [group[1] + item.strip() for item in group[2].split(",") if item.strip()]
        use = use[: group.start()] + ",".join(items) + use[group.end() :]
    for item in use.split(","):
        path, _, alias = item.strip().removesuffix("::self").partition(" as ")
        steps = tuple(path.split("::"))
        yield alias or steps[-1], steps


def absolute(module, steps):
    if steps[0] == "crate":
        return steps[1:]
    if steps[0] == "self":
        return module + steps[1:]
    while steps[:1] == ("super",):
        module, steps = module[:-1], steps[1:]
    return module + steps


@cache
def imports(module):
    uses = re.findall(r"^\s*(?:pub(?:\([\w :]+\))? )?use ([^;]+);", modules()[module], flags=re.MULTILINE)
    return [(name, absolute(module, steps)) for use in uses for name, steps in paths_in(use)]


def home(path):
    """The module that defines the item, behind any re-exports."""
    length = max(length for length in range(len(path) + 1) if path[:length] in modules())
    module, rest = path[:length], path[length:]
    for name, source in imports(module):
        if rest[:1] == (name,) and source != path:
            return home(source)
    return module


def dependencies():
    """For each file or folder, the siblings that it takes anything from."""
    found = defaultdict(set)
    for module, code in modules().items():
        written_out = re.findall(r"\b(?:crate|super)(?:::\w+)+", code)
        inline = [absolute(module, tuple(path.split("::"))) for path in written_out]
        for path in inline + [source for _, source in imports(module)]:
            target = home(path)
            for depth, (ours, theirs) in enumerate(zip(module, target, strict=False), start=1):
                if ours != theirs:
                    found["/".join(module[:depth])].add("/".join(target[:depth]))
                    break
    return found


def documented_folders():
    page = (ROOT / "docs/internals/architecture.md").read_text()
    return re.findall(r"^\| `([\w/]+)/` \|", page, flags=re.MULTILINE)


def test_there_is_no_import_circle():
    graph = dependencies()
    assert "zone" in graph["solver"]
    graphlib.TopologicalSorter(graph).prepare()


def test_imports_point_down_the_architecture_page():
    order = [folder for folder in documented_folders() if "/" not in folder]
    graph = dependencies()
    for place, folder in enumerate(order):
        assert graph[folder] <= set(order[place + 1 :]), folder


def test_the_checker_and_the_solver_share_no_code():
    assert "solver" not in dependencies()["rules"]
    assert "rules" not in dependencies()["solver"]


def test_the_architecture_page_names_each_folder():
    folders = {path.relative_to(SOURCE) for pattern in ("*/", "*/*/") for path in SOURCE.glob(pattern) if path.is_dir()}
    assert set(documented_folders()) == {str(folder) for folder in folders if folder.name != "tests"}


def test_no_line_is_too_long_for_rustfmt():
    """rustfmt passes over a whole statement, in silence, if a string in it does not fit."""
    files = [*SOURCE.rglob("*.rs"), *ROOT.glob("tests/end_to_end/**/*.rs"), *ROOT.glob("tests/fuzz/targets/*.rs")]
    lines = ((file, number, line) for file in files for number, line in enumerate(file.read_text().splitlines(), 1))
    assert [f"{file}:{number}" for file, number, line in lines if len(line) > MAX_COLUMNS] == []
