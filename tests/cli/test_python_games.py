"""Games written in Python: their values against enumeration, their faults, and the command line."""
import itertools
import json
import pickle
import signal
from fractions import Fraction

import numpy as np
import program
import pytest
import scipy.sparse
from program import write_config
from pytest import approx
from python_package import command, duelfield
from python_games import Battle, FullBattle, Guess
from scipy.optimize import linear_sum_assignment, linprog

GAMES = program.ROOT / "tests/cli/python_games.py"
PENNIES = """
import duelfield, numpy
print("loading")

class Coins(duelfield.Game):
    parameters = [duelfield.Parameter("prize", float, default=1)]
    def dimension(self, player): return 2
    def embed(self, player, action): return {action[0]: 1}
    def build_payoff(self, matrix):
        matrix.range(0, 9)
        matrix.block(numpy.diag([self.prize, 1]))
    def best_response(self, player, objective):
        print("thinking")
        return objective.argmax()
    def read_action(self, player, written): return [[0], [1]].index(written)
"""


def best_row(vertices):
    return lambda objective: vertices[(vertices @ objective).argmax()]


def value_of(table):
    count = len(table)
    return -linprog([0] * count + [-1], np.column_stack([-table.T, np.ones(table.shape[1])]), np.zeros(table.shape[1]),
                    [[1] * count + [0]], [1], [(0, None)] * count + [(None, None)]).fun


def best_ranking(objective):
    size = round(len(objective) ** 0.5)
    chosen = np.zeros((size, size))
    chosen[linear_sum_assignment(objective.reshape(size, size), maximize=True)] = 1
    return chosen.ravel()


def ranking_payoff(size):
    return np.kron(np.diag(1 / np.arange(1, size + 1)), np.sign(np.arange(size) - np.arange(size)[:, None]))


@pytest.mark.parametrize("seed", range(8))
def test_a_bilinear_game_is_worth_its_table(seed):
    random = np.random.default_rng(seed)
    rows, columns = random.integers(-2, 3, (12, 5)), random.random((9, 7)).round(seed % 2 * 3)
    payoff = random.normal(size=(5, 7)) * (random.random((5, 7)) < (0.3, 1)[seed % 2])
    factor = (1, 1e-9, 1e12)[seed % 3]
    given = (np.asarray, scipy.sparse.coo_matrix)[seed // 4](payoff * factor)
    result = duelfield.solve_bilinear(given, best_row(rows), best_row(columns))
    table = rows @ payoff @ columns.T
    assert result.status == "optimal" and result.value / factor == approx(value_of(table), abs=1e-6)
    assert 0 < result.scale / factor <= np.ptp(table) / 2 * (1 + 1e-9)
    first = result.players[0]
    assert all(action.tolist() in rows.tolist() for action in first.actions)
    assert first.marginals == approx(first.probabilities @ first.actions)
    assert (first.marginals @ payoff @ columns.T).min() == approx(result.lower_bound / factor, abs=1e-9)


def test_a_bilinear_result_saves_pickles_and_is_verified_by_its_oracles(tmp_path):
    def game():
        return duelfield.BilinearGame(ranking_payoff(4), lambda gains: best_ranking(gains), best_ranking)

    result = duelfield.solve(game())
    result.save(tmp_path / "result.json")
    for copy in (duelfield.load(tmp_path / "result.json"), pickle.loads(pickle.dumps(result))):
        assert copy.players[0].marginals == approx(result.players[0].marginals)
        assert copy.to_frame(1)["marginal"].sum() == approx(4) and copy._repr_html_()
        assert duelfield.verify(copy, plugins=game())
        with pytest.raises(ValueError, match="needs the game 'bilinear'"):
            duelfield.verify(copy)
    forged = result.to_dict()
    forged["players"][0]["strategy"][0]["action"]["coordinates"] = [0, 4, 8, 12]
    (tmp_path / "forged.json").write_text(json.dumps(forged))
    assert "outside the hull" in duelfield.verify(tmp_path / "forged.json", plugins=game()).faults[0]
    found = duelfield.evaluate(game(), [np.eye(4).ravel()])
    assert found.guarantee == approx(np.eye(4).ravel() @ ranking_payoff(4) @ found.best_response)
    assert found.guarantee < 0
    assert duelfield.check(game()).failures == []


def test_a_python_game_gets_the_learnt_relaxation():
    payoff, objectives = ranking_payoff(12), set()

    def oracle(objective):
        objectives.add((type(objective), objective.dtype, objective.shape))
        return best_ranking(objective)

    result = duelfield.solve_bilinear(payoff, oracle, oracle, method="learnt_relaxation")
    gains = payoff @ result.players[1].marginals
    assert result.status == "optimal" and gains @ best_ranking(gains) == approx(0, abs=1e-7)
    assert objectives == {(np.ndarray, np.dtype(float), (144,))}


def failing_after(calls, fault):
    count = itertools.count()
    return lambda objective: best_ranking(objective) if next(count) < calls else fault(objective)


@pytest.mark.parametrize("calls", [0, 6, 30])
@pytest.mark.parametrize("kind", [KeyError, ValueError, MemoryError, SystemExit, duelfield.InputError])
def test_what_an_oracle_raises_reaches_the_caller_as_itself(kind, calls):
    error = kind("mine")

    def fault(objective):
        raise error

    with pytest.raises(kind) as caught:
        duelfield.solve_bilinear(ranking_payoff(8), best_ranking, failing_after(calls, fault), payoff_range=(-3, 3))
    assert caught.value is error and caught.traceback[-1].name == "fault"


@pytest.mark.parametrize("answer, message", [
    (np.ones(3), r"second_oracle must have the shape \(64,\), but has \(3,\)"), (np.eye(8), r"has \(8, 8\)"),
    (np.full(64, np.nan), "second_oracle holds a NaN"), (None, "must be real numbers, but is None"),
    ("text", "real numbers"), ([[1], [1, 2]], "real numbers"), (np.ones(64, complex), "real numbers")])
@pytest.mark.filterwarnings("ignore")
def test_a_bad_answer_is_named(answer, message):
    with pytest.raises(duelfield.PluginError, match=message):
        duelfield.solve_bilinear(ranking_payoff(8), best_ranking, failing_after(20, lambda objective: answer))


@pytest.mark.parametrize("payoff", [np.ones(3), [[np.inf]], np.ones((0, 2)), "text"])
def test_a_bad_payoff_is_bad_input(payoff):
    with pytest.raises(duelfield.InputError, match="payoff"):
        duelfield.solve_bilinear(payoff, best_ranking, best_ranking)


@pytest.mark.parametrize("calls", [0, 25, 60])
def test_ctrl_c_inside_an_oracle_leaves_the_best_answer_so_far(calls):
    def fault(objective):
        signal.default_int_handler(signal.SIGINT, None)

    payoff = ranking_payoff(12)
    with pytest.raises(duelfield.Interrupted) as caught:
        duelfield.solve_bilinear(payoff, best_ranking, failing_after(calls, fault))
    result = caught.value.result
    assert (result is None) == (calls == 0)
    if result:
        losses = result.players[0].marginals @ payoff
        assert result.status == "interrupted" and result.lower_bound == approx(losses @ best_ranking(-losses))


def test_an_oracle_may_itself_solve_a_python_game():
    def oracle(objective):
        row = duelfield.solve_bilinear(objective[:, None], best_row(np.eye(2)), lambda gains: [1])
        return row.players[0].actions[0]

    assert duelfield.solve_bilinear([[4, 1], [1, 2]], oracle, best_row(np.eye(2))).value == approx(7 / 4)


@pytest.mark.parametrize("kind, method", [(Battle, "auto"), *itertools.product(
    [FullBattle], ["auto", "relax_and_cut", "extended_formulation"])])
def test_a_class_has_the_known_value(kind, method):
    result = duelfield.solve(kind(troops=[6, 5]), method=method)
    assert (result.status, result.value) == ("optimal", approx(4 / 9))
    assert result.game == {"type": kind.name, "troops": [6, 5], "weights": [1, 1, 1]}
    assert duelfield.verify(pickle.loads(pickle.dumps(result)))


def test_every_extension_reaches_the_checks():
    passed = set()
    for game in (FullBattle([3, 3], [2, 1, 1]), Guess()):
        findings = duelfield.check(game)
        assert findings, findings
        passed |= {name for name, verdict, _ in findings.checks if verdict == "ok"}
    assert {name for name, _, _ in findings.checks} - passed == set()


def test_extensions_reach_the_analyses():
    game = FullBattle(troops=[6, 2])
    result = duelfield.solve(game)
    assert list(result.to_frame().columns) == ["player", "hill", "troops", "probability"]
    assert list(result.players[0].to_frame().columns) == ["probability", "hill 0", "hill 1", "hill 2"]
    bundled = duelfield.ranges({"type": "blotto", "troops": [6, 2], "battlefields": 3}).to_frame()
    assert duelfield.ranges(game).to_frame()[["least", "most"]].values == approx(bundled[["least", "most"]].values,
                                                                                 abs=0.012)
    assert duelfield.evaluate(game, action="all_in").guarantee == -1
    endless = duelfield.solve(Guess(count=7))
    assert endless.value == approx(1 / 7) and endless.players[1].marginals == approx([1 / 7] * 7)


@pytest.mark.parametrize("weight", [1, 0.1, Fraction(1, 3)])
def test_a_python_game_can_be_exact(weight, tmp_path):
    result = duelfield.solve(FullBattle([6, 5], [weight] * 3), exact=True)
    assert result.exact_value == Fraction(4, 9) * Fraction(str(weight))
    result.save(tmp_path / "result.json")
    assert duelfield.verify(tmp_path / "result.json", plugins=FullBattle)


def test_an_exact_payoff_takes_no_rounded_number():
    class Rounded(FullBattle):
        def build_exact_payoff(self, matrix, parameters):
            self.build_payoff(matrix)

    with pytest.raises(duelfield.PluginError, match="rounded 0.1"):
        duelfield.solve(Rounded([3, 2], [0.1, 1]), exact=True)
    with pytest.raises(duelfield.InputError, match="no exact arithmetic"):
        duelfield.solve(Battle([3, 2]), exact=True)


def test_an_approximate_oracle_widens_the_bounds():
    class Rough(Battle):
        def approximate_response(self, player, objective, accuracy):
            return self.best_response(player, objective), 0.25

    result = duelfield.solve(Rough(troops=[3, 2]), method="double_oracle")
    exact = duelfield.solve(Battle(troops=[3, 2])).value
    assert result.status == "stalled" and result.lower_bound <= exact - 0.249 < exact + 0.249 <= result.upper_bound


def test_parameters_are_checked_and_may_hide_a_method_or_a_bundled_name(tmp_path):
    with pytest.raises(ValueError, match=r"game.troops\[1\]: must be at least 0"):
        Battle(troops=[1, -1])
    with pytest.raises(ValueError, match="troops: is missing"):
        Battle()

    class Blotto(FullBattle):
        parameters = [*Battle.parameters, duelfield.Parameter("payoff", str, default="sign")]

    (tmp_path / "weights.csv").write_text("weight\n2\n1\n")
    game = Blotto(troops=np.array([2, 1]), weights={"file": tmp_path / "weights.csv", "column": "weight"})
    assert game.weights.tolist() == [1, 2] and game.troops.dtype == int and game.payoff == "sign"
    assert duelfield.check(game).failures == []
    assert duelfield.solve(game, overrides={"game.troops": [1, 1]}).value == approx(0)


@pytest.mark.parametrize("method, body, message", [
    ("embed", lambda *_: {99: 1}, "Faulty.embed must be whole numbers from 0 to"),
    ("dimension", lambda *_: 2.5, "Faulty.dimension must return an int"),
    ("build_payoff", lambda *_: None, "must call matrix.range"),
    ("build_payoff", lambda _, matrix: matrix.block(np.ones((2, 2)), row=-1), "does not fit"),
    ("best_response", lambda *_: [0.5, 1, 1], "does not fit its action_type"),
    ("write_action", lambda *_: object(), "write_action failed: expected numbers"),
    ("orbits", lambda *_: [], "needs spread too"),
    ("relax", lambda _, player, constraints: constraints.equal(np.ones(2), 1), "have 2 columns")])
def test_a_broken_contract_is_named(method, body, message):
    with pytest.raises(duelfield.PluginError, match=message):
        duelfield.solve(type("Faulty", (Battle,), {method: body})(troops=[6, 5]),
                        method="relax_and_cut" if method == "relax" else None)


def test_the_checks_find_a_wrong_oracle_and_say_where_code_raised():
    class Greedy(FullBattle):
        def best_response(self, player, objective):
            return super().best_response(player, abs(objective))

    class Careless(Battle):
        def coordinate_name(self, player, coordinate):
            return 1 / 0

    assert [each.name for each in duelfield.check(Greedy([3, 2])).failures][0] == "oracle, negative"
    [failure] = duelfield.check(Careless([3, 2])).failures
    assert f"ZeroDivisionError: division by zero ({__file__}:" in failure.detail


@pytest.fixture
def script(tmp_path):
    (tmp_path / "coins.py").write_text(PENNIES)
    return tmp_path / "coins.py"


def test_the_commands_take_a_python_file(script, tmp_path):
    config, out = write_config(tmp_path, {"type": "coins", "prize": 3}), tmp_path / "result.json"
    done = command("solve", config, "--plugin", script, "--json", "--out", out)
    assert json.loads(done.stdout)["value"] == approx(3 / 4) and "thinking" in done.stderr
    command("--plugin", script, "verify", out)
    assert duelfield.verify(out, plugins=script)
    assert " 0 failed" in command("check-plugin", "--plugin", script, config).stdout
    assert " 0 failed" in command("check-plugin", script, "game.prize=2").stdout
    assert "several games" in command("check-plugin", "--plugin", GAMES, expect=2).stderr
    assert "Python package" in program.duelfield("solve", config, "--plugin", script, expect=2).stderr
    script.write_text(PENNIES.replace("objective.argmax()", "objective[7]"))
    assert f"({script}:14)" in command("solve", config, "--plugin", script, expect=4).stderr
    assert "IndexError" in command("check-plugin", "--plugin", script, expect=1).stdout
    script.write_text("import duelfield\nclass Half(duelfield.Game): pass\n")
    assert "must define build_payoff" in command("games", "--plugin", script, expect=4).stderr
    script.write_text("def (")
    assert "SyntaxError" in command("games", "--plugin", script, expect=4).stderr


def test_a_files_contents_count_in_a_jobs_identity(script, tmp_path):
    config = write_config(tmp_path, {"type": "coins"}, sweep={"game.prize": [1, 3]})
    words = ["run", config, "--out", tmp_path / "out", "--plugin", script]
    assert "2 to run" in command(*words).stderr
    ended = []
    frame = duelfield.run(config, tmp_path / "out", plugins=script, progress=ended.append)
    assert list(frame["value"]) == approx([1 / 2, 3 / 4]) and ended == []
    script.write_text(PENNIES.replace("[self.prize, 1]", "[self.prize, 3]"))
    assert list(duelfield.run(config, tmp_path / "out", plugins=script)["value"]) == approx([3 / 4, 3 / 2])
    with pytest.raises(ValueError, match="name the .py file"):
        duelfield.run({"game": Guess()}, tmp_path / "other")


def test_no_file_runs_unless_it_is_named(script, tmp_path):
    result = duelfield.solve({"type": "coins"}, plugins=script)
    result.save(tmp_path / "result.json")
    script.write_text(PENNIES + f"\nopen({str(tmp_path / 'ran')!r}, 'w')\n")
    for game in ({"type": "coins"}, {"type": "coins.py"}, {"type": "coins", "plugin": "coins.py"}):
        command("solve", write_config(tmp_path, game), "--plugin-path", tmp_path, cwd=tmp_path, expect=2)
        with pytest.raises(ValueError, match="game.type"):
            duelfield.solve(game, plugins=tmp_path)
    command("verify", "result.json", "--plugin-path", ".", cwd=tmp_path, expect=2)
    assert not (tmp_path / "ran").exists()
    command("verify", "result.json", "--plugin", "coins.py", cwd=tmp_path)
    assert (tmp_path / "ran").exists()
