"""The command line, `solve`, and what happens to its output."""
import json
import os
import resource
import signal
import subprocess

import pytest

from program import PROGRAM, duelfield, write_config

SMALL = {"type": "blotto", "troops": [6, 5], "battlefields": 3}
# Double oracle needs hours for this.
ENDLESS = {"type": "blotto", "troops": [500, 400], "weights": list(range(1, 41))}


@pytest.fixture
def config(tmp_path):
    return write_config(tmp_path, SMALL)


@pytest.fixture
def endless(tmp_path):
    return write_config(tmp_path, ENDLESS, "endless.yaml", solver={"method": "double_oracle"})


def test_every_command_has_help():
    listing = duelfield("--help").stdout.split("Commands\n")[1].split("\n\n")[0]
    commands = [line.split()[0] for line in listing.splitlines() if line[2] != " "]
    assert {"solve", "verify", "games", "describe"} <= set(commands)
    for command in commands:
        assert duelfield(command, "--help").stdout.startswith(f"usage: duelfield {command}")
    assert duelfield("help", "solve").stdout == duelfield("solve", "-h").stdout
    assert duelfield("--version").stdout.startswith("duelfield 1.")


@pytest.mark.parametrize("words, message", [
    ("", "usage: duelfield COMMAND"),
    ("slove", "did you mean 'solve'"),
    ("solve", "CONFIG is missing"),
    ("solve a.yaml --jsno", "did you mean '--json'"),
    ("solve a.yaml --js", "unknown option"),
    ("solve a.yaml --out", "--out"),
    ("solve a.yaml --out --json", "--out"),
    ("solve a.yaml --out a --out b", "more than once"),
    ("solve absent.yaml", "absent.yaml: cannot be read: No such file"),
    ("solve .", "Is a directory"),
    ("verify a b", "unexpected argument 'b'"),
    ("describe bloto", "did you mean 'blotto'"),
])
def test_bad_usage(tmp_path, words, message):
    done = duelfield(*words.split(), cwd=tmp_path, expect=2)
    assert message in done.stderr and done.stdout == ""


def test_describe_comes_from_the_declarations():
    text = duelfield("describe", "blotto").stdout
    assert "A list of 2 whole numbers" in text and "Required" in text and "One of sign, ratio" in text


def test_the_result_has_its_fields_on_standard_output_and_in_the_file(tmp_path, config):
    out = tmp_path / "result.json"
    done = duelfield("solve", config, "game.troops=[12,10]", "--json", "solver.method=double_oracle", "--out", out)
    result = json.loads(done.stdout, parse_constant=pytest.fail)
    assert out.read_text() == done.stdout
    assert (result["format"], result["status"], result["scale"]) == (1, "optimal", 3)
    assert result["value"] == pytest.approx(62 / 129, abs=1e-7)
    assert result["game"]["troops"] == [12, 10]
    assert (result["solver"]["method"], result["solver"]["tolerance"]) == ("double_oracle", 1e-8)
    assert result["solver"]["history"][-1]["lower_bound"] == pytest.approx(result["lower_bound"])
    assert set(result["versions"]) == {"duelfield", "plugin"}
    assert sorted(os.listdir(tmp_path)) == ["config.yaml", "result.json"]


def test_the_summary_is_for_people(tmp_path):
    text = duelfield("solve", write_config(tmp_path, {**SMALL, "names": ["Zürich", "東京", "\x1b[2J"]})).stdout
    assert "optimal" in text and "0.444444444" in text and "Expected troops" in text and "%  [" in text
    assert "Zürich" in text and "東京" in text and "\x1b" not in text


def test_a_large_summary_does_not_flood_the_terminal(tmp_path):
    game = {"type": "blotto", "troops": [20, 0], "battlefields": 2000}
    lines = duelfield("solve", write_config(tmp_path, game, solver={"time_limit": 0}), expect=None).stdout.splitlines()
    assert "    and 1980 more rows" in lines and len(lines) < 100 and max(map(len, lines)) <= 100


def test_a_time_limit_leaves_a_result_that_verifies(tmp_path, endless):
    done = duelfield("solve", endless, "solver.time_limit=0.1", "--out", tmp_path / "r.json", expect=3)
    assert "time_limit" in done.stdout
    duelfield("verify", tmp_path / "r.json")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_progress_shows_and_an_interrupt_leaves_a_result_that_verifies(tmp_path, endless, number):
    out = tmp_path / "r.json"
    command = [PROGRAM, "solve", endless, "solver.time_limit=120", "--json", "--out", out]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        header = process.stderr.readline()
        process.send_signal(number)
        printed, _ = process.communicate()
    assert "lower bound" in header and "gap" in header
    assert process.returncode == 130 and json.loads(printed)["status"] == "interrupted"
    duelfield("verify", out)


@pytest.mark.parametrize("out", ["absent/r.json", ".", "endless.yaml/r.json", "x" * 300, "endless.yaml"])
def test_a_bad_output_is_found_before_the_solve(tmp_path, endless, out):
    before = endless.read_text()
    assert out in duelfield("solve", endless, "--out", out, cwd=tmp_path, expect=2).stderr
    assert endless.read_text() == before and os.listdir(tmp_path) == [endless.name]


def test_a_failed_write_keeps_the_old_file_and_still_prints_the_result(tmp_path, config):
    out = tmp_path / "r.json"
    out.write_text("old")
    done = duelfield("solve", config, "--json", "--out", out, expect=2,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
    assert "cannot be written" in done.stderr and json.loads(done.stdout)["status"] == "optimal"
    assert out.read_text() == "old" and sorted(os.listdir(tmp_path)) == ["config.yaml", "r.json"]


def test_output_follows_a_link_and_keeps_permissions(tmp_path, config):
    real, link = tmp_path / "real.json", tmp_path / "link.json"
    real.touch(0o600)
    link.symlink_to(real.name)
    duelfield("solve", config, "--out", link)
    assert link.is_symlink() and json.loads(real.read_text())["format"] == 1 and real.stat().st_mode & 0o777 == 0o600


def test_a_closed_pipe_is_no_error(tmp_path, config):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([PROGRAM, "solve", config, "--out", tmp_path / "r.json"],
                          stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")
    duelfield("verify", tmp_path / "r.json")


def test_a_full_standard_output_is_an_error(config):
    with open("/dev/full", "w") as full:
        done = subprocess.run([PROGRAM, "solve", config], stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2 and "No space left" in done.stderr
