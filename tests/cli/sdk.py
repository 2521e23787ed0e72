"""Helpers for the tests of plugins, packages and the manual."""
import os
import re
import subprocess

import pytest

from program import BUILD, duelfield

# What is built here has no sanitizer, and so cannot load a solver library that has one.
needs_plain_build = pytest.mark.skipif(
    not re.search(r"^DUELFIELD_SANITIZERS:STRING=$", (BUILD / "CMakeCache.txt").read_text(), re.M),
    reason="the build has sanitizers")

# For projects that the tests build: quick, and with warnings as errors.
STRICT = "-Wall -Wextra -Wpedantic -Wshadow -Werror"
QUICK_BUILD = {**os.environ, "CMAKE_BUILD_TYPE": "Unoptimised", "CFLAGS": STRICT, "CXXFLAGS": STRICT}


def run(*command, **options):
    """Run another program, which must succeed, and return its standard output."""
    options.setdefault("env", QUICK_BUILD)
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=1500, **options)
    assert done.returncode == 0, f"{command}: exit {done.returncode}\n{done.stdout}\n{done.stderr}"
    return done.stdout


def sdk_plugin(name):
    """A library of tests/sdk, alone in its folder."""
    return BUILD / "tests" / "sdk" / name / f"{name}.so"


def check_plugin(*arguments, **options):
    return duelfield("check-plugin", *arguments, **options)


def failures(done):
    """Each check that failed, with its counter-example on one line."""
    found = re.findall(r"^FAILED +(.*)\n((?: .*\n)*)", done.stdout, re.M)
    return {check: " ".join(text.split()) for check, text in found}
