"""The scripts, joined for the browser.

Panel loads a component as one module, with no way to import its neighbours. So the modules are joined here,
each in a scope of its own, with no build step. A JSON file exports its keys.
Files are named by their paths within `explorer`.
"""

import posixpath
import re
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parents[1]

_IMPORT = re.compile(r'^import (\{[^}]*\}) from "(\.[\w./-]+\.js(?:on)?)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async function|function|class|const) (\w+))", re.MULTILINE)


@cache
def web_text(*paths: str) -> str:
    return "\n".join((PACKAGE / path).read_text(encoding="utf-8") for path in paths)


def script(*entries: str) -> str:
    """One script, which leaves each module's exports in `modules[path]`."""
    done: dict[str, str] = {}

    def add(path: str) -> str:
        def imported(line: re.Match[str]) -> str:
            return f"const {line[1]} = {add(posixpath.normpath(f'{path}/../{line[2]}'))};"

        if path.endswith(".json"):
            done[path] = f'modules["{path}"] = {web_text(path)};'
        elif path not in done:
            source = _IMPORT.sub(imported, web_text(path))
            exported = ", ".join(found[1] for found in _EXPORT.findall(source))
            body = _EXPORT.sub(r"\1", source)
            done[path] = f'modules["{path}"] = (() => {{\n{body}\nreturn {{ {exported} }};\n}})();'
        return f'modules["{path}"]'

    for entry in entries:
        add(entry)
    return "\n".join(['"use strict";', "const modules = {};", *done.values()])
