"""Runs the built program as a user would."""
import json
import os
import subprocess
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("DUELFIELD_BUILD", ROOT / "build"))
PROGRAM = BUILD / "bin" / "duelfield"


def duelfield(*arguments, expect=0, **options):
    """Run a command and check its exit code; expect=None accepts any."""
    options.setdefault("timeout", 300)
    done = subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, text=True, **options)
    assert expect is None or done.returncode == expect, f"exit {done.returncode}\n{done.stdout}\n{done.stderr}"
    return done


def write_config(folder, game, name="config.yaml", **sections):
    path = folder / name
    path.write_text(yaml.safe_dump({"game": game, **sections}, sort_keys=False))
    return path


def solve(folder, game, expect=0, **solver):
    """The result of solving `game`, a config's game section."""
    config = write_config(folder, game, **({"solver": solver} if solver else {}))
    return json.loads(duelfield("solve", config, "--json", expect=expect).stdout)
