"""Input past a limit is refused, by the limit's name, within a cap on memory."""
import os
import resource

import pytest

from program import duelfield, write_config

FROM_FILE = {"type": "blotto", "troops": [1, 1], "weights": {"file": "w.csv"}}


def refusal(*arguments, megabytes=2048):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))

    # A threaded BLAS reserves address space for every core.
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    return duelfield(*arguments, expect=2, preexec_fn=cap, env=environment).stderr


def alias_bomb(first):
    return f"a0: &a0 {first}\n" + "".join(f"a{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * 9)}]\n" for i in range(12))


@pytest.mark.parametrize("make, limit", [
    (lambda: "game: " + "[" * 100_000, "limit of 64 levels"),
    (lambda: "game: " + "[" * 20_000_000, "limit of 2000000 values"),
    (lambda: "- " * 1_000_000 + "x", "limit of 64 levels"),
    (lambda: "game: [" + "1," * 3_000_000 + "]", "limit of 2000000 values"),
    (lambda: alias_bomb("x"), "limit of 2000000 values"),
    (lambda: alias_bomb("x" * 100_000), "32 MB"),
    (lambda: "game: {type: blotto, troops: [1e12, 1], battlefields: 2}", "limit"),
    (lambda: "game: {type: blotto, troops: [1, 1], battlefields: 1e9}", "limit"),
    (lambda: "game: {type: blotto, troops: [100000, 100000], battlefields: 10000}", "limit"),
])
def test_configs(tmp_path, make, limit):
    (tmp_path / "c.yaml").write_text(make())
    assert limit in refusal("solve", tmp_path / "c.yaml")


@pytest.mark.parametrize("make, limit", [
    (lambda: "1,2,3,4,5,6\n" * 1_000_000, "limit of 5000000 cells"),
    (lambda: "1\n" * 3_000_000, "limit of 2000000 rows"),
    (lambda: "1," * 10_000 + "\n" + "1,1\n" * 100_000, "limit of 5000000 cells"),
])
def test_tables(tmp_path, make, limit):
    (tmp_path / "w.csv").write_text(make())
    assert limit in refusal("solve", write_config(tmp_path, FROM_FILE))


def test_results(tmp_path):
    (tmp_path / "r.json").write_text("[" * 1_000_000)
    assert "limit of 64 levels" in refusal("verify", tmp_path / "r.json")


def test_only_memory_limits_a_result(tmp_path):
    out = tmp_path / "r.json"
    duelfield("solve", write_config(tmp_path, {"type": "matrix", "payoffs": [[1]]}), "--out", out)
    out.write_text('{"notes": [' + "0," * 13_000_000 + "0]," + out.read_text()[1:])
    duelfield("verify", out)
    assert "out of memory" in refusal("verify", out, megabytes=400)


def test_file_sizes(tmp_path):
    huge = tmp_path / "w.csv"
    with open(huge, "wb") as file:
        file.truncate(3 << 30)
    assert "limit of 32 MB" in refusal("solve", huge)
    assert "limit of 32 MB" in refusal("solve", "/dev/zero")
    assert "limit of 1024 MB" in refusal("verify", huge)
    assert "limit of 256 MB" in refusal("solve", write_config(tmp_path, FROM_FILE))


def test_running_out_of_memory_keeps_the_earlier_result(tmp_path):
    (tmp_path / "w.csv").write_text("1.0,1.0\n" * 1_900_000)
    out = tmp_path / "r.json"
    out.write_text("old")
    assert "out of memory" in refusal("solve", write_config(tmp_path, FROM_FILE), "--out", out, megabytes=400)
    assert out.read_text() == "old"
