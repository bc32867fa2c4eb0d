"""Opens and verifies the JSON files and pickles named, with the solver's compiled code disabled.

It prints a line for each: whether it was confirmed, and which of ejcore's packages `verify` ran,
apart from those through which the result writes itself down.
"""

import json
import pickle
import sys
from importlib import import_module
from pathlib import Path

import ejcore

PACKAGE = Path(ejcore.__file__).parent
SOURCE = Path(__file__).parents[2] / "src" / "ejcore"
KINDS = {"plan": ejcore.Plan, "placed": ejcore.Placed, "cover": ejcore.Cover, "rule": ejcore.Rule}


class Disabled(BaseException):
    """No handler of ordinary errors can hide this one."""


def disabled(name):
    def refuse(*_, **__):
        raise Disabled(name)

    return type(name, (), {"__new__": refuse})


def disable_compiled_code():
    """Every function and class goes, under every name. Only the checker's own extensions stay."""
    sources = [path.relative_to(SOURCE) for path in SOURCE.rglob("*.pyx")]
    names = [".".join(["ejcore", *path.with_suffix("").parts]) for path in sources]
    compiled = {name for name in names if not name.startswith("ejcore.certificate.")}
    assert "ejcore._cover" in compiled
    for name in compiled:
        import_module(name)
    for module in [module for name, module in sys.modules.items() if name.startswith("ejcore")]:
        for name, value in list(vars(module).items()):
            if callable(value) and getattr(value, "__module__", None) in compiled:
                setattr(module, name, disabled(name))


def opened(path):
    if path.suffix != ".json":
        return pickle.loads(path.read_bytes())
    text = path.read_text("utf-8")
    return KINDS[json.loads(text)["format"].removeprefix("ejcore-").split("/")[0]].from_json(text)


def checked(result):
    files, writing = set(), []

    def note(frame, event, _):
        if writing:
            if event == "return" and frame is writing[0]:
                writing.clear()
        elif event == "call" and frame.f_code.co_name in ("to_json", "from_json", "_as_stated"):
            writing.append(frame)
        else:
            files.add(frame.f_code.co_filename)

    sys.setprofile(note)
    try:
        verdict = ejcore.verify(result)
    finally:
        sys.setprofile(None)
    ours = [path for path in map(Path, files) if path.is_relative_to(PACKAGE)]
    return verdict.confirmed, sorted({path.relative_to(PACKAGE).parts[0] for path in ours})


if __name__ == "__main__":
    import_module("ejcore.certificate")
    disable_compiled_code()
    for path in map(Path, sys.argv[1:]):
        print(json.dumps(checked(opened(path))))
