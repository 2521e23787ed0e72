"""Builds the wheel with CMake. CMAKE_ARGS adds options, and CMAKE_BUILD_PARALLEL_LEVEL limits the compilers."""
import contextlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


def fetch_echarts() -> None:
    """As ./dev does. Without it, reports have tables in place of charts."""
    web = ROOT / "framework/web"
    if not os.environ.get("DUELFIELD_ECHARTS") and not (web / "node_modules/echarts").exists() and shutil.which("npm"):
        subprocess.call(["npm", "ci", "--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--fetch-retries=0",
                         "--fetch-timeout=30000"], cwd=web)


def cmake_options() -> list[str]:
    options = ["-DDUELFIELD_BUILD_PYTHON=ON", "-DDUELFIELD_BUILD_TESTS=OFF", "-DDUELFIELD_BUILD_BENCHMARKS=OFF",
               "-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_INSTALL_LIBDIR=lib", f"-DDUELFIELD_PYTHON={sys.executable}"]
    if shutil.which("ninja"):
        options.append("-GNinja")
    if shutil.which("ccache"):
        options += [f"-DCMAKE_{language}_COMPILER_LAUNCHER=ccache" for language in ("C", "CXX")]
    with contextlib.suppress(ImportError):
        import pybind11
        options.append(f"-DDUELFIELD_PYBIND11_FALLBACK={pybind11.get_include()}")
    return options + shlex.split(os.environ.get("CMAKE_ARGS", ""))


class BuildWithCMake(build_ext):
    def run(self) -> None:
        if self.inplace or getattr(self, "editable_mode", False):
            sys.exit("There is no editable install. Run ./dev python, and put build/python on PYTHONPATH.")
        if not shutil.which("cmake"):
            sys.exit("The build needs CMake and some libraries: run ./dev build once, or see docs/install.md.")
        fetch_echarts()
        module = Path(self.build_lib, "duelfield", "_core" + sysconfig.get_config_var("EXT_SUFFIX")).resolve()
        prefix = module.parent / "_prefix"
        shutil.rmtree(prefix, ignore_errors=True)
        environment = {"CMAKE_BUILD_PARALLEL_LEVEL": str(len(os.sched_getaffinity(0))), **os.environ,
                       "CCACHE_BASEDIR": str(ROOT)}
        # Right under the root, as `build` is, so that ccache sees the same relative paths as there.
        with tempfile.TemporaryDirectory(prefix=".wheel-", dir=ROOT) as build:
            for words in (["-S", str(ROOT), "-B", build, *cmake_options()], ["--build", build],
                          ["--install", build, "--prefix", str(prefix), "--strip"]):
                subprocess.check_call(["cmake", *words], env=environment)
            shutil.copy(Path(build, "python/duelfield", module.name), module)


setup(version=re.findall(r"project\(duelfield VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      ext_modules=[Extension("duelfield._core", [])], cmdclass={"build_ext": BuildWithCMake})
