"""Which statements of a notebook a name depends on. It reads the code, and runs none of it."""

import ast
import dis
import warnings
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from types import CodeType

DEFINITIONS = ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef | ast.Import | ast.ImportFrom


@dataclass(frozen=True, eq=False)
class Statement:
    """One at the top level of a `cell`. It `changes` the x of `x[0] = 1` and of `x.append(1)`."""

    cell: str
    position: int
    node: ast.stmt
    binds: frozenset[str]
    changes: frozenset[str]
    uses: frozenset[str]

    @property
    def text(self) -> str:
        """Without its comments and its layout."""
        return ast.unparse(self.node)

    @property
    def defers(self) -> bool:
        """Has it code that reads its names only later, when that is called?"""
        return any(isinstance(node, ast.FunctionDef | ast.Lambda) for node in ast.walk(self.node))


def statements(cell: str, source: str) -> list[Statement]:
    """Raises what `compile` does."""
    found = []
    with warnings.catch_warnings(action="ignore"):
        for position, node in enumerate(ast.parse(source, cell).body):
            binds, uses = set[str](), set[str]()
            _read(compile(ast.Module([node], []), cell, "exec"), binds, uses)
            if isinstance(node, ast.ImportFrom) and node.names[0].name == "*":
                binds.add("*")
            changes = set(_changed(node)) & uses
            found.append(Statement(cell, position, node, *map(frozenset, (binds, changes, uses))))
    return found


def _read(code: CodeType, binds: set[str], uses: set[str]) -> None:
    """The global names of this code, and of the functions within it."""
    for step in dis.get_instructions(code):
        if step.opname in ("STORE_NAME", "STORE_GLOBAL") and code.co_name == "<module>":
            binds.add(step.argval)
        elif step.opname in ("LOAD_NAME", "LOAD_GLOBAL", "STORE_GLOBAL"):
            uses |= {step.argval} - binds
        elif isinstance(step.argval, CodeType):
            _read(step.argval, binds, uses)


def _changed(statement: ast.stmt) -> Iterator[str]:
    for node in ast.walk(statement):
        if isinstance(node, ast.Global):
            yield from node.names
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            target: ast.AST = node.value.func
        elif isinstance(getattr(node, "ctx", None), ast.Store | ast.Del):
            target = node
        else:
            continue
        while isinstance(target, ast.Attribute | ast.Subscript):
            if isinstance(target := target.value, ast.Name):
                yield target.id


def needed(
    names: Iterable[str], every: Sequence[Statement], unknown: Collection[Statement] = ()
) -> list[Statement]:
    """Those that make these names what they are once `every` one has run, in their order.

    Of an `unknown` statement nothing is assumed: it may change any data that it can reach.
    """
    defined = {s: s.binds for s in every if isinstance(s.node, DEFINITIONS)}
    imported = {n for s in defined if not hasattr(s.node, "body") for n in s.binds}
    data = {n for s in every for n in (s.changes if s in defined else s.binds)} - imported
    sets = {s: s.binds | (s.changes - imported) for s in every} | defined
    for statement in set(unknown).intersection(every).difference(defined):
        sets[statement] |= _closure(statement.uses, defined) & data
        if not hasattr(statement.node, "body"):  # a module's setting, such as `random.seed(1)`
            sets[statement] |= statement.changes
    at_the_end, size = {*names, "*"}, 0
    while size != (size := len(at_the_end)):
        live, kept = set(at_the_end), []
        for statement in reversed(every):
            if sets[statement] & live:
                kept.append(statement)
                if isinstance(statement.node, DEFINITIONS | ast.Assign):
                    live -= statement.binds - {"*"}
                live |= _closure(statement.uses, defined)
                if statement.defers:
                    at_the_end |= statement.uses
    return kept[::-1]


def _closure(names: Iterable[str], sets: dict[Statement, frozenset[str]]) -> set[str]:
    """These names, and those that the statements which set them use, and so on."""
    wanted, size = set(names), -1
    while size != (size := len(wanted)):
        for statement, own in sets.items():
            if own & wanted:
                wanted |= statement.uses
    return wanted
