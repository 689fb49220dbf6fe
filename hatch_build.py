"""Builds the wheel. In a checkout the folders import each other by their own names. Installed,
they are inside `trynet`, so that names such as `models` stay free for a user's own code.
"""

import re
import shutil
import tempfile
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_CODE = ("api.py", "app.py", "cli.py", "launch.py", "components", "models", "pages", "services")
_OWN = "|".join(name.removesuffix(".py") for name in _CODE)


def within_trynet(source: str) -> str:
    source = re.sub(rf"(?m)^( *)from ({_OWN})\b(?=[\w.]* import )", r"\1from trynet.\2", source)
    return re.sub(rf"(?m)^( *)import ({_OWN})$", r"\1from trynet import \2", source)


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
        for file in self._package.rglob("*.py"):
            file.write_bytes(within_trynet(file.read_text(encoding="utf-8")).encode())
        build_data["force_include"][str(self._package)] = "trynet"

    def finalize(self, version: str, build_data: object, artifact_path: str) -> None:
        shutil.rmtree(self._package)
