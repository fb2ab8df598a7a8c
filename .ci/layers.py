#!/usr/bin/env python3
"""Checks that no crate has an import cycle among its top-level modules, and that the manual lists those of the core."""

import re
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CORE = ROOT / "mops-core/src"
MOST_CORE_MODULES = 12


def modules(source: Path) -> list[str]:
    """The modules that a crate's root declares."""
    return re.findall(r"^(?:pub(?:\(crate\))? )?mod (\w+);", (source / "lib.rs").read_text(), re.MULTILINE)


def imports(file: Path, source: Path) -> set[str]:
    """The first segments of the paths from the crate's root in a file, without its comments and its unit tests."""
    code = re.sub(r"//.*", "", file.read_text().partition("#[cfg(test)]\nmod tests {")[0])
    depth = len(file.relative_to(source).parts) - (file.name == "mod.rs")
    root = rf"(?<![$\w:])(?:crate::|{'super::' * depth})"
    listed = (name for names in re.findall(root + r"\{(.*?)\}", code, re.DOTALL) for name in re.findall(r"\w+", names))
    return {*re.findall(root + r"(\w+)", code), *listed}


def cycle(source: Path) -> list[str]:
    """A cycle among the top-level modules of a crate, or nothing."""
    names = modules(source)
    graph: dict[str, set[str]] = {}
    for name in names:
        files = [*source.glob(f"{name}.rs"), *source.glob(f"{name}/**/*.rs")]
        graph[name] = {other for file in files for other in imports(file, source) if other in names} - {name}
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return list(reversed(error.args[1]))
    return []


def faults() -> list[str]:
    """All that is wrong, in words."""
    sources = [lib.parent for lib in [*ROOT.glob("src/lib.rs"), *ROOT.glob("*/src/lib.rs")]]
    found = [f"{source.relative_to(ROOT)}: {' imports '.join(names)}" for source in sources if (names := cycle(source))]
    if len(modules(CORE)) > MOST_CORE_MODULES:
        found.append(f"the core has more than {MOST_CORE_MODULES} top-level modules")
    manual = (ROOT / "docs/architecture.md").read_text()
    return found + [
        f"docs/architecture.md has no row for `{name}`" for name in modules(CORE) if f"| `{name}` |" not in manual
    ]


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or 0)
