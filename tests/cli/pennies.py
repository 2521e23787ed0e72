"""Builds pennies.c, a small plugin that can be broken to order."""
import subprocess

from program import ROOT


def build_pennies(folder, *flags, file="pennies.so"):
    folder.mkdir(exist_ok=True)
    source = ROOT / "tests/cli/pennies.c"
    include = ROOT / "framework/include"
    subprocess.run(["gcc", "-w", "-shared", "-fPIC", f"-I{include}", *flags, source, "-o", folder / file], check=True)
    return folder / file
