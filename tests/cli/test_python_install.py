"""A wheel and a git URL each install a package that needs nothing from the checkout.

Both are compiled from a copy of the sources. With the main build's flags, nearly all of that comes from ccache.
"""
import json
import os
import re
import shutil
import sys

import pytest
import python_package  # noqa: F401
from program import BUILD, ROOT, write_config
from sdk import run

CACHE = (BUILD / "CMakeCache.txt").read_text()
ECHARTS = ROOT / "framework/web/node_modules/echarts/dist/echarts.min.js"
ENVIRONMENT = {
    **({"DUELFIELD_ECHARTS": str(ECHARTS)} if ECHARTS.exists() else {}),
    **{name: value for name, value in os.environ.items() if name != "PYTHONPATH"},
    "CMAKE_ARGS": "-D" + re.search(r"^DUELFIELD_WARNINGS_AS_ERRORS:.*", CACHE, re.M)[0],
    "PIP_NO_INDEX": "1", "PIP_NO_CACHE_DIR": "1", "PIP_DISABLE_PIP_VERSION_CHECK": "1"}
USE = """
import duelfield, numpy, pathlib, sys
from python_games import Battle
package = pathlib.Path(duelfield.__file__).parent
assert package.is_relative_to(sys.prefix) and (package / "py.typed").exists() and (package / "_core.pyi").exists()
assert abs(duelfield.solve({"type": "blotto", "troops": [6, 5], "weights": numpy.ones(3)}).value - 4 / 9) < 1e-7
assert abs(duelfield.solve(Battle(troops=[6, 5])).value - 4 / 9) < 1e-7
ours = [line for line in open("/proc/self/maps") if "duelfield" in line]
assert ours and all(sys.prefix in line for line in ours), ours
"""


@pytest.fixture
def sources(tmp_path):
    """The files as they are now, committed or not, but for the tests and the benchmarks."""
    folder = tmp_path / "sources"
    for name in ("framework", "plugins", "configs", "docs"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("node_modules", "*.egg-info"))
    for name in ("CMakeLists.txt", "pyproject.toml", "setup.py", "MANIFEST.in", "README.md"):
        shutil.copy(ROOT / name, folder)
    return folder


def as_wheel(pip, sources):
    run(*pip, "wheel", "--no-build-isolation", "--no-deps", "--wheel-dir", sources.parent, sources, env=ENVIRONMENT)
    [wheel] = sources.parent.glob("duelfield-*.whl")
    return wheel


def as_git_url(pip, sources):
    git = ["git", "-C", sources, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    run(*git, "init", "--initial-branch=main")
    run(*git, "add", ".")
    run(*git, "commit", "--no-verify", "--no-gpg-sign", "--message=Test")
    return f"git+{sources.as_uri()}"


@pytest.mark.parametrize("offer", [as_wheel, as_git_url])
def test_a_fresh_environment_solves_a_bundled_game_and_a_python_one(offer, sources, tmp_path):
    venv = tmp_path / "venv"
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", venv)
    pip = [venv / "bin/python", "-m", "pip"]
    run(*pip, "install", "--no-build-isolation", offer(pip, sources), env=ENVIRONMENT)
    shutil.rmtree(sources)

    shutil.copy(ROOT / "tests/cli/python_games.py", tmp_path)
    here = {"cwd": tmp_path, "env": ENVIRONMENT}
    run(venv / "bin/python", "-c", USE, **here)
    program = venv / "bin/duelfield"
    for game, plugin in (({"type": "blotto", "battlefields": 3}, []),
                         ({"type": "battle"}, ["--plugin", "python_games.py"])):
        config = write_config(tmp_path, {**game, "troops": [6, 5]})
        run(program, "run", config, "--out", game["type"], *plugin, **here)
        [result] = tmp_path.glob(f"{game['type']}/jobs/*/result.json")
        assert json.loads(result.read_text())["value"] == pytest.approx(4 / 9)
    assert "Requires: numpy\n" in run(*pip, "show", "duelfield", **here)
