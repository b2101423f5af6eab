"""What the package offers to Python callers, one name a line. At a release, from the checkout's root:

    python -m tests.promises.surface > tests/promises/VERSION.txt

A line is `module:name`, then a callable's parameters in Python's notation, with `=...` for any default.
"""

import ast
import inspect
import pkgutil
from importlib import import_module
from inspect import Parameter, Signature
from pathlib import Path

import tianjian

_POSITIONAL = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
_GATHERING = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def _defined(body, imports_too=False):
    for node in body:
        match node:
            case ast.FunctionDef() | ast.AsyncFunctionDef():
                yield node.name
            case ast.ClassDef():
                yield node.name
                members = [*_defined(node.body), *_set_on_self(node)]
                yield from (f"{node.name}.{member}" for member in members)
            case ast.Assign() | ast.AnnAssign():
                for target in getattr(node, "targets", None) or [node.target]:
                    names = target.elts if isinstance(target, ast.Tuple) else [target]
                    yield from (name.id for name in names if isinstance(name, ast.Name))
            case ast.ImportFrom():
                for alias in node.names:
                    if alias.asname == alias.name or (imports_too and node.module.startswith("tianjian")):
                        yield alias.asname or alias.name


def _set_on_self(class_node):
    for node in ast.walk(class_node):
        match node:
            case ast.Attribute(value=ast.Name(id="self"), ctx=ast.Store()):
                yield node.attr


def _signature(thing):
    """None for what is not one of the package's own functions or classes."""
    is_ours = str(getattr(thing, "__module__", "")).startswith("tianjian")
    if not (is_ours and (inspect.isclass(thing) or inspect.isroutine(inspect.unwrap(thing)))):
        return None
    try:
        parameters = inspect.signature(thing).parameters.values()
    except ValueError:  # A TypedDict. Its keys are listed as its members.
        return None
    return Signature(
        [Parameter(p.name, p.kind, default=p.empty if p.default is p.empty else ...) for p in parameters]
    )


def _find(module, name):
    """Raises AttributeError. A field, which has no value on its class, is found as None."""
    *path, last = name.split(".")
    owner = module
    for step in path:
        owner = getattr(owner, step)
    if not path or hasattr(owner, last):
        return getattr(owner, last)
    for base in owner.__mro__:
        is_ours = base.__module__.startswith("tianjian")
        if last in inspect.get_annotations(base) or (
            is_ours and last in _set_on_self(ast.parse(inspect.getsource(base)))
        ):
            return None
    raise AttributeError(name)


def offered():
    for found in pkgutil.walk_packages(tianjian.__path__, "tianjian."):
        if "._" in found.name or ".migrations." in found.name:
            continue
        module = import_module(found.name)
        yield f"{found.name}:"
        body = ast.parse(Path(module.__file__).read_bytes()).body
        for name in dict.fromkeys(_defined(body, imports_too=found.ispkg and hasattr(module, "__all__"))):
            if "._" not in f".{name}":
                signature = _signature(_find(module, name))
                yield f"{found.name}:{name}{signature or ''}".replace("Ellipsis", "...")


def calls_broken(old, new):
    """Why a call that `old` took might fail, or mean something else, under `new`."""
    before, after = old.parameters, new.parameters
    places = [p.name for p in after.values() if p.kind in _POSITIONAL]
    for place, was in enumerate(before.values()):
        now = after.get(was.name)
        if was.kind in _GATHERING:
            if not any(p.kind == was.kind for p in after.values()):
                yield f"{was} is gone"
        elif now is None:
            yield f"{was.name} is gone"
        elif was.kind in _POSITIONAL and places[place : place + 1] != [was.name]:
            yield f"{was.name} has moved"
        elif now.kind == Parameter.POSITIONAL_ONLY != was.kind:
            yield f"{was.name} can no longer be named"
        elif was.default is not was.empty and now.default is now.empty:
            yield f"{was.name} has lost its default"
    for now in after.values():
        if now.name not in before and now.default is now.empty and now.kind not in _GATHERING:
            yield f"{now.name} is new and has no default"


def parsed(parameters):
    return inspect.signature(eval(f"lambda {parameters}: None"))


def broken(line):
    """How today's package fails one line of a release's list."""
    place, bracket, parameters = line.removesuffix(")").partition("(")
    module_name, _, name = place.partition(":")
    try:
        module = import_module(module_name)
        thing = _find(module, name) if name else module
    except (ImportError, AttributeError):
        return [f"{place} is gone"]
    if not bracket:
        return []
    if not callable(thing):
        return [f"{place} cannot be called"]
    old, new = parsed(parameters), inspect.signature(thing)
    faults = list(calls_broken(old, new))
    if tuple in getattr(thing, "__mro__", ()) and len(thing._fields) != len(old.parameters):
        faults.append("the tuple no longer unpacks as it did")
    return [f"{place}: {fault}" for fault in faults]


if __name__ == "__main__":
    print(*offered(), sep="\n")
