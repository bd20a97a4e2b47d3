"""A wheel for Windows, compiled here by the command that an install on Windows gives Zig."""

import shutil
import subprocess
import sys
from contextlib import chdir
from pathlib import Path

from compiling import engine, zig
from tests.windows.wine import FOLDER, ROOT, TARGET, VERSION

TAG = f"cp{VERSION.replace('.', '')}"


def build(compiler: Path) -> Path:
    source, wheels = FOLDER / "source", FOLDER / "dist"
    for folder in (source / "src", source / "build" / "lib", wheels):
        shutil.rmtree(folder, ignore_errors=True)
    # The copy keeps each file's time, so only what has changed is translated and compiled again.
    litter = shutil.ignore_patterns("*.so", "__pycache__", "*.egg-info")
    shutil.copytree(ROOT / "src", source / "src", ignore=litter)
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    with chdir(source):
        extensions = list(engine.modules([]))
        engine.translate(extensions)
        sources = {_path_of(k.name): k.sources[0] for k in extensions}
        zig.compile_all(compiler, TARGET, sources, FOLDER)
    # The copy has no setup.py, so the modules are packed as they are.
    (source / "MANIFEST.in").write_text("recursive-include src *.pyd\n")
    tags = f"-C--build-option=--python-tag={TAG} --plat-name=win_amd64"
    pack = [sys.executable, "-m", "build", "--wheel", "--no-isolation", tags]
    subprocess.run([*pack, "--outdir", wheels, source], stdout=subprocess.DEVNULL, check=True)
    [wheel] = wheels.iterdir()
    return wheel


def _path_of(module: str) -> Path:
    return Path("src", *module.split(".")).with_suffix(f".{TAG}-win_amd64.pyd")
