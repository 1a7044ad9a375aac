"""Reading released.txt, and finding the part and check names that it holds.

Each line of the file is `place: name name ...`. A place may have several lines, one for each release.
"""

import ast
import re
from pathlib import Path

RELEASED = Path(__file__).with_name("released.txt")
NOT_SOURCE = ("tests", "docs", "benchmarks", "build", "dist", "addon")
CALLS = {"checks": r"\b(passes|warns|fails|check|tell|say)$|\.warns\b", "parts": r"\b(add_part|Part)$"}
"""What a call is spelt like if its first argument names a check or a part."""


def released():
    """The set of released names at each place."""
    found = {}
    for line in RELEASED.read_text().splitlines():
        place, _, names = line.partition(": ")
        found.setdefault(place, set()).update(names.split())
    return found


def design_names(template, design):
    """The names of the parts and checks that a template generates, by place."""
    return {
        f"template {template} parts": list(design.parts),
        f"template {template} checks": [check.name for check in design.checks],
    }


def lost_names(template, design):
    """The released part and check names that a template no longer generates, by place."""
    promised = released()
    lost = {at: promised.get(at, set()) - set(names) for at, names in design_names(template, design).items()}
    return {at: names for at, names in lost.items() if names}


def append_names(places):
    """Add those of the (place, names) pairs' names that released.txt lacks, on new lines at its end."""
    known = released()
    with RELEASED.open("a") as file:
        for place, names in places:
            if new := [name for name in dict.fromkeys(names) if name not in known.get(place, ())]:
                file.write(f"{place}: {' '.join(new)}\n")


def source_names(root):
    """The part and check names that are spelt out in the source under `root`, by place.

    This covers checks that no template triggers. Prefixes such as "pinion." are dropped, and * stands for
    text that is only known at run time.
    """
    found = {sort: set() for sort in CALLS}
    for path in root.glob("[!.]*/**/*.py"):
        if path.relative_to(root).parts[0] in NOT_SOURCE:
            continue
        text = path.read_text(encoding="utf-8")
        if not re.search(r"\.(passes\(|warns|fails|check\(|add_part)|\bPart\(", text):
            continue
        for function in (node for node in ast.walk(ast.parse(text)) if isinstance(node, ast.FunctionDef)):
            for call in (node for node in ast.walk(function) if isinstance(node, ast.Call) and node.args):
                for sort, pattern in CALLS.items():
                    if re.search(pattern, ast.unparse(call.func)):
                        found[sort].update(_spellings(call.args[0], function))
    last_words = {sort: {name.rpartition(".")[2] for name in names} for sort, names in found.items()}
    return {
        f"{sort} in the source": sorted(name for name in names if re.fullmatch(r"[\w*-]*\w[\w*-]*", name))
        for sort, names in last_words.items()
    }


def _spellings(node, function):
    """The texts that an expression can give, following the local variables of `function`."""
    if isinstance(node, ast.Constant):
        return [str(node.value)]
    if isinstance(node, ast.IfExp):
        return _spellings(node.body, function) + _spellings(node.orelse, function)
    if isinstance(node, ast.BinOp):
        return _spellings(node.right, function)
    if isinstance(node, ast.JoinedStr):
        return ["".join(map(_piece, node.values))]
    if isinstance(node, ast.Name) and function:
        return [text for value in _assigned(node.id, function) for text in _spellings(value, None)]
    return []


def _piece(node):
    return node.value if isinstance(node, ast.Constant) else "." if "prefix" in ast.unparse(node) else "*"


def _assigned(name, function):
    for node in ast.walk(function):
        if isinstance(node, ast.Assign):
            target, value = node.targets[0], node.value
            unpacked = isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple)
            for left, right in zip(target.elts, value.elts, strict=False) if unpacked else [(target, value)]:
                if isinstance(left, ast.Name) and left.id == name:
                    yield right
