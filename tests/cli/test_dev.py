"""`./dev` as a user without root meets it. Its tools are stand-ins that note their arguments."""
import os
import pty
import subprocess

import pytest
from program import ROOT

TOOLS = {"id": "echo 1000", "dpkg-query": "exit 1", "apt-get": "exit 1", "sudo": 'echo "$*" >> "$0.log"'}


@pytest.mark.parametrize("typed, installs", [("y\n", True), ("\n", False), (None, True)])
def test_sudo_is_explained_and_on_a_terminal_needs_consent(tmp_path, typed, installs):
    for name, script in TOOLS.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    ours, theirs = pty.openpty()
    os.write(ours, (typed or "").encode())
    subprocess.run([ROOT / "dev", "format", "no such file"], stdin=theirs if typed else subprocess.DEVNULL,
                   stderr=theirs, env={**os.environ, "PATH": f"{tmp_path}:{os.environ['PATH']}"},
                   check=True, timeout=60)
    os.write(theirs, b"END")
    shown = b""
    while not shown.endswith(b"END"):
        shown += os.read(ours, 1 << 16)
    assert b"missing: git clang-format" in shown and b"needs root" in shown
    assert (b"[y/N]" in shown) == (typed is not None)
    log = tmp_path / "sudo.log"
    assert (log.exists() and "apt-get install" in log.read_text()) == installs
