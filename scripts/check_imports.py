"""Checks that no stage imports a later one, and that no files import each other in a ring.

A name is followed through re-exports to the file that defines it. A module and its own children may
import each other. Unit tests may import anything, so they are left out.
"""

import graphlib
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

# Each stage may import those before it. docs/architecture.md says what they do.
STAGES = (
    "numeric units error wheel envelope machine modal scan design input setup plan ground nc inspect "
    "solid milling stiffness fea chatter identify results output report jobs"
).split()

ModulePath = tuple[str, ...]


@dataclass
class Module:
    file: Path
    # What each name that a `use` brings in stands for, and the modules that are imported with `*`.
    names: dict[str, ModulePath]
    globs: list[ModulePath]
    # Every path into the crate that the file mentions.
    mentions: list[ModulePath]
    code: str


def product_code(file: Path) -> str:
    """The file without its comments, its strings and its test module."""
    text = re.split(r"#\[cfg\(test\)\]\s*(?:pub\S* )?mod \w+ \{", file.read_text())[0]
    return re.sub(r"""//[^\n]*|'\\?"'|"(?:\\.|[^"\\])*\"""", "", text, flags=re.DOTALL)


def leaves(tree: str) -> Iterator[str]:
    """Spells out `a::{b, c::{d, e}}` as `a::b`, `a::c::d` and `a::c::e`."""
    while group := re.search(r"((?:\w+::)+)\{([^{}]*)\}", tree):
        items = [group[1] + item.strip() for item in group[2].split(",") if item.strip()]
        tree = tree[: group.start()] + ",".join(items) + tree[group.end() :]
    return (leaf.strip() for leaf in tree.split(",") if leaf.strip())


def absolute(written: str, here: ModulePath, known: set[ModulePath]) -> ModulePath | None:
    """A path from the crate's root, or None if it leads out of the crate."""
    first, *rest = written.removesuffix("::self").split("::")
    if first == "crate":
        return tuple(rest)
    if first == "self":
        return (*here, *rest)
    if first == "super":
        return absolute("::".join(rest if rest[:1] == ["super"] else ["self", *rest]), here[:-1], known)
    return (*here, first, *rest) if (*here, first) in known else None


def read_module(file: Path, here: ModulePath, known: set[ModulePath]) -> Module:
    module = Module(file, {}, [], [], product_code(file))
    uses = re.compile(r"\buse ([^;]+);")
    for leaf in (leaf for tree in uses.findall(module.code) for leaf in leaves(tree)):
        written, _, alias = leaf.partition(" as ")
        path = absolute(written, here, known)
        if path and path[-1] == "*":
            module.globs.append(path[:-1])
        elif path:
            module.names[alias or path[-1]] = path
        module.mentions += [path] if path else []

    for written in re.findall(r"\b(?:crate|super)(?:::\w+)+", uses.sub("", module.code)):
        path = absolute(written, here, known)
        module.mentions += [path] if path else []
    return module


def read_crate(source: Path) -> dict[ModulePath, Module]:
    files = {}
    for file in sorted(source.rglob("*.rs")):
        parts = file.relative_to(source).with_suffix("").parts
        if parts[0] != "bin" and "tests" not in parts:
            files[parts[:-1] if parts[-1] in ("mod", "lib") else parts] = file
    return {path: read_module(file, path, set(files)) for path, file in files.items()}


def home(path: ModulePath, modules: dict[ModulePath, Module]) -> ModulePath:
    """The module that defines what a path names."""
    depth = max(depth for depth in range(len(path) + 1) if path[:depth] in modules)
    if depth == len(path):
        return path
    module, name = modules[path[:depth]], path[depth]
    if name in module.names:
        return home(module.names[name] + path[depth + 1 :], modules)
    for glob in module.globs:
        if glob in modules and re.search(rf"\bpub\S* \w+ {re.escape(name)}\b", modules[glob].code):
            return glob
    return path[:depth]


def faults(modules: dict[ModulePath, Module]) -> Iterator[str]:
    imports: dict[ModulePath, set[ModulePath]] = {}
    for path, module in modules.items():
        if path and path[0] not in STAGES:
            yield f"{module.file} is in no stage"
            continue
        for target in {home(mention, modules) for mention in module.mentions}:
            shared = min(len(path), len(target))
            if path[:shared] == target[:shared]:
                continue
            imports.setdefault(path, set()).add(target)
            if target[0] in STAGES and STAGES.index(target[0]) > STAGES.index(path[0]):
                yield f"{module.file} imports a later stage, {modules[target].file}"

    try:
        graphlib.TopologicalSorter(imports).prepare()
    except graphlib.CycleError as cycle:
        yield "these import each other: " + ", ".join(str(modules[path].file) for path in cycle.args[1])


def main() -> int:
    root = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parent.parent
    modules = read_crate(root / "src")
    found = list(faults(modules))
    print("\n".join(found) or f"the imports of {len(modules)} files run one way")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
