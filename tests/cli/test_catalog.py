"""Finding and loading plugins, and which folders are trusted."""
import json
import os
import shutil
import subprocess

import pytest

from pennies import build_pennies
from program import ROOT, duelfield, write_config

BLOTTO = {"type": "blotto", "troops": [6, 5], "battlefields": 3}


def names(*arguments, **options):
    return [line.split()[0] for line in duelfield("games", *arguments, **options).stdout.splitlines()]


def with_path(value):
    return {**os.environ, "DUELFIELD_PLUGIN_PATH": str(value)}


@pytest.fixture
def config(tmp_path):
    return write_config(tmp_path, {"type": "pennies"})


def test_a_folder_comes_from_the_flag_or_the_environment(tmp_path, config):
    folder = build_pennies(tmp_path / "my plugins").parent
    assert "pennies" not in names()
    assert "pennies" in names(env=with_path(f"{tmp_path}/absent:{folder}"))
    assert "pennies" in names("--plugin-path", folder, "--plugin-path", f"{folder}/.", env=with_path(folder))
    assert "a whole number. default: 1" in duelfield("--plugin-path", folder, "describe", "pennies").stdout.lower()
    assert "50.00%  true" in duelfield("solve", config, "--plugin-path", folder).stdout
    assert "is not a folder" in duelfield("games", "--plugin-path", tmp_path / "absent", expect=2).stderr


@pytest.mark.parametrize("flag, cause", [
    ("-DEDIT=table.abi_version = 2, table.name = (char*)1", "ABI version 2"),
    ("-Dduelfield_plugin=other", "does not export the symbol duelfield_plugin"),
    ("-DON_CREATE=absent_function()", "undefined symbol: absent_function"),
    ("-DEDIT=return NULL", "returned null"),
    ("-DEDIT=abort()", "crashed"),
    ("-DEDIT=exit(0)", "while loading"),
    ("-DEDIT=table.best_response = NULL", "best_response is null"),
    ("-DEDIT=table.name = NULL", "its name"),
    ('-DEDIT=table.name = "Two Words"', "its name"),
    ("-DEDIT=table.parameters = NULL", "counts 5 parameters"),
    ("-DEDIT=parameters[1].name = NULL", "parameter 2 needs a name"),
    ('-DEDIT=parameters[1].name = "rounds"', "declared twice"),
    ('-DEDIT=parameters[1].name = "type"', "names the game"),
    ("-DEDIT=parameters[0].type = 99", "unknown type 99"),
    ("-DEDIT=parameters[0].flags = 6, parameters[0].minimum = 1", "no number meets"),
    ('-DEDIT=parameters[0].default_json = "[1"', "bad default: not valid JSON"),
    ('-DEDIT=parameters[0].default_json = "0.5"', "bad default: expected a whole number"),
])
def test_a_broken_library_is_named_and_stops_no_other_game(tmp_path, config, flag, cause):
    library = build_pennies(tmp_path / "plugins", flag)
    error = duelfield("solve", config, "--quiet", "--plugin-path", library.parent, expect=4).stderr
    assert str(library) in error and cause in error
    other = duelfield("solve", write_config(tmp_path, BLOTTO), "--json", "--plugin-path", library.parent)
    assert json.loads(other.stdout)["value"] == pytest.approx(4 / 9) and cause in other.stderr


def test_files_that_are_not_libraries(tmp_path):
    library = build_pennies(tmp_path)
    (tmp_path / "cut.so").write_bytes(library.read_bytes()[:3000])
    (tmp_path / "text.so").write_text("not a library\n" * 20)
    (tmp_path / "dangling.so").symlink_to("absent")
    done = duelfield("games", "--plugin-path", tmp_path)
    assert "pennies" in done.stdout and "blotto" in done.stdout
    assert all(name in done.stderr for name in ["cut.so", "text.so", "dangling.so", "invalid ELF header"])
    assert "Bad file descriptor" not in done.stderr


def test_neither_of_two_plugins_of_one_name_is_used(tmp_path):
    library = build_pennies(tmp_path, '-DEDIT=table.name = "blotto"')
    error = duelfield("solve", write_config(tmp_path, BLOTTO), "-q", "--plugin-path", tmp_path, expect=4).stderr
    assert "plugin 'blotto'" in error and str(library) in error and "plugins/blotto.so" in error
    assert set(names()) - set(names("--plugin-path", tmp_path)) == {"blotto"}


def test_cpp_classes_of_one_name_stay_apart_or_are_refused(tmp_path):
    starter = (ROOT / "framework/sdk/starter/game.cpp").read_text()
    with_static = starter.replace("    matrix.range(0, ", '    static const std::string own = "@NAME@";\n'
                                                          "    matrix.range(own.size() * 0.0, ")
    for name, source in (("first", with_static), ("second", starter), ("third", with_static)):
        subprocess.run(["g++", "-shared", "-fPIC", f"-I{ROOT}/framework/include", "-xc++", "-", "-o",
                        tmp_path / f"{name}.so"], input=source.replace("@NAME@", name), text=True, check=True)
    assert set(names("--plugin-path", tmp_path)) - set(names()) == {"first", "second"}
    error = duelfield("describe", "third", "-q", "--plugin-path", tmp_path, expect=4).stderr
    assert "first.so" in error and "-fvisibility=hidden" in error


def test_a_plugins_printing_does_not_spoil_the_result(tmp_path, config):
    build_pennies(tmp_path, '-DON_CREATE=puts("chatter")')
    done = duelfield("solve", config, "--json", "--plugin-path", tmp_path)
    assert json.loads(done.stdout)["status"] == "optimal" and "chatter" in done.stderr


@pytest.mark.parametrize("crash", ["raise(SIGSEGV)", "abort()", "create(parameters, game, out)"])
def test_a_crash_names_the_plugin(tmp_path, config, crash):
    build_pennies(tmp_path, f"-DON_CREATE={crash}")
    error = duelfield("solve", config, "--plugin-path", tmp_path, expect=4).stderr
    assert "crashed while running plugin 'pennies'" in error


def test_nothing_is_loaded_because_a_file_or_the_current_folder_says_so(tmp_path, config):
    marker = tmp_path / "loaded"
    library = build_pennies(tmp_path, f'-DEDIT=fclose(fopen("{marker}", "w"))')
    result = json.loads(duelfield("solve", config, "--json", "--plugin-path", tmp_path).stdout)
    marker.unlink()
    shutil.copytree(tmp_path, tmp_path / "plugins")
    # An empty entry in the program's run path would find these in the current folder.
    for name in ["libduelfield.so.1", "libstdc++.so.6"]:
        shutil.copy(library, tmp_path / name)
    for name in ["pennies", "./pennies.so", str(library)]:
        result["game"]["type"] = name
        (tmp_path / "result.json").write_text(json.dumps(result))
        for command in [("verify", "result.json"), ("solve", config, f"game.type={name}"), ("describe", name)]:
            assert "unknown game" in duelfield(*command, cwd=tmp_path, env=with_path("::"), expect=2).stderr
    assert not marker.exists()
