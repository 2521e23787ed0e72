"""Another project takes Duelfield from a git URL, and solves a bundled game."""
import shutil

import pytest

from program import ROOT
from sdk import needs_plain_build, run


@needs_plain_build
def test_a_build_from_a_git_url_solves_blotto(tmp_path):
    # A repository of the files as they are now, committed or not. Without tests and bench, a build
    # that reached for either would fail.
    repository = tmp_path / "repository"
    for folder in ("framework", "plugins"):
        shutil.copytree(ROOT / folder, repository / folder, ignore=shutil.ignore_patterns("node_modules"))
    shutil.copy(ROOT / "CMakeLists.txt", repository)
    git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    run(*git, "init", "--initial-branch=main")
    run(*git, "add", ".")
    run(*git, "commit", "--no-verify", "--no-gpg-sign", "--message=Test")

    project = shutil.copytree(ROOT / "tests/sdk/consumer", tmp_path / "consumer")
    build = tmp_path / "build"
    run("cmake", "-G", "Ninja", "-S", project, "-B", build, f"-DREPOSITORY={repository.as_uri()}",
        "-DCMAKE_CXX_FLAGS=")
    run("cmake", "--build", build, "--target", "consumer", "--parallel", 1)
    [blotto] = build.glob("**/plugins/blotto.so")
    assert float(run(build / "consumer", blotto)) == pytest.approx(4 / 9, abs=1e-5)
