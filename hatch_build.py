"""Builds the wheel. In a checkout the folders import each other by their own names. Installed,
they are inside `trynet`, so that names such as `models` stay free for a user's own code.
"""

import ast
import re
import shutil
import tempfile
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_CODE = ("api.py", "app.py", "cli.py", "launch.py", "components", "models", "pages", "services")
_OWN = "|".join(name.removesuffix(".py") for name in _CODE)
_OWN_MODULE = re.compile(rf"({_OWN})(\.|$)")
# A dotted name that is not a file's, the start of one, or a line of code that imports.
_OWN_IN_TEXT = re.compile(
    rf"(?<![\w./])({_OWN})[.:](?!py\b)\w|^({_OWN})\.$|\bimport ({_OWN})\b|\bfrom ({_OWN}) import"
)
_IMPORTERS = ("import_module", "__import__", "find_spec", "run_module")


def within_trynet(source: str) -> str:
    lines = source.encode().split(b"\n")  # a node's column counts bytes
    imports = [n for n in ast.walk(ast.parse(source)) if isinstance(n, ast.Import | ast.ImportFrom)]
    for node in sorted(imports, key=lambda node: -node.col_offset):
        modules = _modules_named_by(node)
        if not modules or not all(map(_OWN_MODULE.match, modules)):
            continue
        line = lines[node.lineno - 1]
        before, statement = line[: node.col_offset], line[node.col_offset :]
        if isinstance(node, ast.ImportFrom):
            statement = re.sub(rb"^from +(?=\w)", b"from trynet.", statement)
        elif "." not in "".join(modules):
            statement = b"from trynet " + statement
        lines[node.lineno - 1] = before + statement
    return b"\n".join(lines).decode()


def _modules_named_by(node: ast.AST) -> list[str]:
    if isinstance(node, ast.Import):
        return [alias.name for alias in node.names]
    if isinstance(node, ast.ImportFrom) and not node.level:
        return [str(node.module)]
    if isinstance(node, ast.Call) and ast.unparse(node.func).endswith(_IMPORTERS):
        return [str(each.value) for each in node.args if isinstance(each, ast.Constant)]
    return []


def stray_lines(source: str) -> list[int]:
    """Those that name one of our modules as only a checkout has it."""
    nodes = list(ast.walk(ast.parse(source)))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    strays = [node for node in nodes if any(map(_OWN_MODULE.match, _modules_named_by(node)))]
    texts = [node for node in nodes if isinstance(node, ast.Constant) and node not in docstrings]
    strays += [node for node in texts if _OWN_IN_TEXT.search(str(node.value))]
    return sorted({node.lineno for node in strays})


class Nesting(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, dict[str, str]]) -> None:
        root, self._package = Path(self.root), Path(tempfile.mkdtemp())
        for name in (*_CODE, "assets", "data"):
            if (root / name).is_dir():
                spare = shutil.ignore_patterns("__pycache__", ".*")
                shutil.copytree(root / name, self._package / name, ignore=spare)
            else:
                shutil.copy(root / name, self._package)
        shutil.copy(root / "trynet.py", self._package / "__init__.py")
        (self._package / "py.typed").touch()
        strays = []
        for file in sorted(self._package.rglob("*.py")):
            source = within_trynet(file.read_text(encoding="utf-8"))
            file.write_bytes(source.encode())
            name = file.relative_to(self._package).as_posix()
            strays += [f"{name}:{line}" for line in stray_lines(source)]
        if strays:
            shutil.rmtree(self._package)
            raise ValueError(
                f"These would not find their modules once installed: {', '.join(strays)}. Write "
                "`from FOLDER.MODULE import NAME`, and build a name in text from __package__."
            )
        build_data["force_include"][str(self._package)] = "trynet"

    def finalize(self, version: str, build_data: object, artifact_path: str) -> None:
        shutil.rmtree(self._package)
