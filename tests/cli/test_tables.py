"""No table is misread in silence: it is read rightly, or with a warning, or refused, and a key settles it."""
import json
import re

import pytest

from program import duelfield, write_config

MATRIX_ROUTES = {
    "file": lambda keys: {"type": "matrix", "file": "t.csv", **keys},
    "file with keys": lambda keys: {"type": "matrix", "file": {"file": "t.csv", **keys}},
    "payoffs": lambda keys: {"type": "matrix", "payoffs": {"file": "t.csv", **keys}},
}
EDGE_ROUTES = {
    "graph": lambda keys: {"type": "matching_duel", "perfect": False, "graph": "t.csv", **keys},
    "edges": lambda keys: {"type": "matching_duel", "perfect": False, "edges": {"file": "t.csv", **keys}},
}
BLOTTO = {"type": "blotto", "troops": [6, 6], "weights": [1, 2, 3]}
SURE, WARNED, REFUSED = "sure", "warned", "refused"


def weights_route(keys):
    return {"type": "blotto", "troops": [3, 2], "weights": {"file": "t.csv", **keys}}


def solved(folder, text, game, *arguments, expect=None):
    (folder / "t.csv").write_text(text, encoding="utf-8")
    return duelfield("solve", write_config(folder, game).name, *arguments, cwd=folder, expect=expect)


def check(folder, route, field, text, verdict, line, keys, right):
    """Unaided, the table gets the verdict, at that line; with the keys it is read rightly and in silence."""
    done = solved(folder, text, route({}), "--json", expect=2 if verdict == REFUSED else 0)
    if verdict != SURE:
        assert f"t.csv:{line}: " in done.stderr and ("warning" in done.stderr) == (verdict == WARNED)
        assert not keys or any(f"'{key}" in done.stderr for key in keys)
        if right is None:
            return
        done = solved(folder, text, route(keys), "--json", expect=0)
    assert (json.loads(done.stdout)["game"][field], done.stderr) == (right, "")


M = [[5, 2], [3, 6]]
MATRICES = [
    # Indices and numbers as labels.
    ("id,left,right\n0,5,2\n1,3,6\n", SURE, 0, {}, M),
    ("Unnamed: 0,x,y\n4,5,2\n9,3,6\n", SURE, 0, {}, M),
    (",Unnamed: 0,x,y\n0,0,5,2\n1,1,3,6\n", SURE, 0, {}, M),
    (",name,x,y\n0,up,5,2\n1,down,3,6\n", SURE, 0, {}, M),
    ('"V1" "V2"\n"1" 5 2\n"2" 3 6\n', SURE, 0, {}, M),
    ("   0  1\n0  5  2\n1  3  6\n", SURE, 0, {}, M),
    ("mine\\theirs,10,20\n10,5,2\n20,3,6\n", SURE, 0, {}, M),
    ("1,5,2\n2,3,6\n3,0,0\n", WARNED, 1, {"labels": True}, M + [[0, 0]]),
    ("mine,l,r\n1,5,2\n2,3,6\n3,0,0\n", REFUSED, 2, {"labels": 1}, M + [[0, 0]]),
    ("price,low,high\n10,5,2\n20,3,6\n", WARNED, 2, {"labels": True}, M),
    ("season,low,high\n2023,5,2\n2024,3,6\n", WARNED, 2, {"labels": True}, M),
    ("n,a,b\n5,5,2\n6,3,6\n7,0,0\n", WARNED, 2, {"labels": True}, M + [[0, 0]]),
    ('"","X","V1","V2"\n"1",1,5,2\n"2",2,3,6\n"3",3,0,0\n', WARNED, 2, {"labels": 2}, M + [[0, 0]]),
    # Numbers as a header.
    ("speed,0.5,1.5,2.5\nslow,5,2,0\n", WARNED, 1, {"header": True}, [[5, 2, 0]]),
    ("Defence,5,10,25\nwall,50,20,0\n", WARNED, 1, {"header": True}, [[50, 20, 0]]),
    ("0,10,20,30\n10,5,2,0\n20,3,6,0\n", WARNED, 1, {"header": True, "labels": True}, [[5, 2, 0], [3, 6, 0]]),
    ("%%MatrixMarket matrix coordinate real general\n2 2 4\n1 1 5\n1 2 2\n2 1 3\n2 2 6\n", REFUSED, 2,
     {"skip": 2, "pairs": [1, 2, 3], "header": False}, M),
    (",L,,R,\nU,5,-5,2,-2\n", WARNED, 1, {"header": True}, [[5, -5, 2, -2]]),
    ("plan,2023,2024\nhold,5,2\nraid,3,6\n", WARNED, 1, {"header": True}, M),
    ("Defence,20,50\nwall,5,2\nmoat,3,6\n", WARNED, 1, {"header": True}, M),
    ("0,1\n5,2\n3,6\n", WARNED, 1, {"header": True}, M),
    ("0,1\n5,2\n3,6\n", WARNED, 1, {"header": False}, [[0, 1]] + M),
    ("2 2\n5 2\n3 6\n", WARNED, 1, {"skip": 1}, M),
    ("2 2\n\n5 2\n3 6\n\n-5 -2\n-3 -6\n", REFUSED, 1, {"skip": 1, "last_line": 4}, M),
    ("5 2\n3 6\n\n5 8\n7 4\n", REFUSED, 4, {"last_line": 2}, M),
    # Broken numbers.
    ("1O,2\n3,6\n", REFUSED, 1, {}, None),
    ("5*,2*\n3,6\n", REFUSED, 1, {}, None),
    ("up,NA,NA\ndown,3,6\n", REFUSED, 1, {}, None),
    ("NA,EU\n5,2\n3,6\n", SURE, 0, {}, M),
    ("1a,1b\n5,2\n3,6\n", WARNED, 1, {"header": True}, M),
    ("(3),1\n(1.25),4\n", SURE, 0, {}, [[-3, 1], [-1.25, 4]]),
    ('"(1,234.5)",1\n2,4\n', SURE, 0, {}, [[-1234.5, 1], [2, 4]]),
    (',"(1,2)","(2,1)"\n"(1,2)",5,2\n"(2,1)",3,6\n', SURE, 0, {}, M),
    (',L,R\nU,"3,7","6,4"\nD,"8,2","1,9"\n', WARNED, 2, {"decimal": "comma"}, [[3.7, 6.4], [8.2, 1.9]]),
    ("1.250;2\n3;6\n", REFUSED, 1, {"decimal": "comma"}, [[1250, 2], [3, 6]]),
    # Spaces, comments and other marks.
    ("Rock 5 2\nPaper 3 6\n", SURE, 0, {}, M),
    ("# payoffs, in dollars, 2024\n% draft\nL R\nU 5 2 # best\n# old 1 1\nD 3 6\n", SURE, 0, {}, M),
    ("#,x,y\n#1,5,2\n#2,3,6\n", SURE, 0, {}, M),
    ("up,5,2\n# old,1,1\ndown,3,6\n", WARNED, 2, {"comments": "#"}, M),
    ("up,5,2\n#old,1,1\ndown,3,6\n", WARNED, 2, {"comments": "#"}, M),
    ("Iron Man 5 2\nThor 3 6\n", SURE, 0, {}, M),
    ("L R\nThor 5 2\nThe Iron Man 3 6\n", SURE, 0, {}, M),
    ("5 200\n3 6\n", SURE, 0, {}, [[5, 200], [3, 6]]),
    ("5 200\n3 600\n", WARNED, 1, {"delimiter": "space"}, [[5, 200], [3, 600]]),
    # Totals.
    ("deck,games,a,b,c\na,90,0,1,-2\nb,80,-1,0,3\nc,70,2,-3,0\n", WARNED, 1, {"totals": "drop"},
     [[0, 1, -2], [-1, 0, 3], [2, -3, 0]]),
    (",x,y,Moyenne\np,5,2,3.5\nq,3,6,4.5\n", REFUSED, 1, {"totals": "drop"}, M),
    (",a,b,Overall\na,5,2,9\nb,3,6,9\n", REFUSED, 1, {"totals": "drop"}, M),
    (",x,y,All\np,5,2,7\nq,3,6,9\nAll,8,8,16\n", REFUSED, 4, {"totals": "drop"}, M),
    (",x,y\nMean,4,4\np,5,2\nq,3,6\n", REFUSED, 2, {"totals": "drop"}, M),
    (",x,y\np,5,2\nq,3,6\n,8,8\n", WARNED, 4, {"totals": "drop"}, M),
    (",x,y,Row min\np,5,2,2\nq,3,6,3\n", WARNED, 1, {"totals": "drop"}, M),
    (",x,y\nlimited war,5,2\ntotal war,3,6\n", WARNED, 3, {"totals": "keep"}, M),
    ("low,average,high\n5,2,-1\n", SURE, 0, {}, [[5, 2, -1]]),
    # Diagonals and pairs.
    (",ant,bee\nant,,40\nbee,60,\n", REFUSED, 2, {"diagonal": 50}, [[50, 40], [60, 50]]),
    (",B,A\nA,3,-\nB,-,-3\n", REFUSED, 2, {"diagonal": 0}, [[3, 0], [0, -3]]),
    (",3\n-3,\n", REFUSED, 1, {"diagonal": 0}, [[0, 3], [-3, 0]]),
    ("row,col,payoff\n1,1,6\n0,1,2\n1,0,3\n0,0,5\n", REFUSED, 1, {"pairs": ["row", "col", "payoff"]}, M),
    ("0,0,5\n0,1,2\n1,0,3\n1,1,6\n", WARNED, 1, {"pairs": [1, 2, 3], "header": False}, M),
    ("me,you,games,won\nA,B,9,60\nA,C,8,35\nB,A,9,40\nB,C,7,55\nC,A,8,65\nC,B,7,45\n", REFUSED, 1,
     {"pairs": ["me", "you", "won"], "diagonal": 50}, [[50, 60, 35], [40, 50, 55], [65, 45, 50]]),
    ("x,y,z\n-0.5,0.1,5\n-0.5,0.2,2\n0.5,0.1,3\n0.5,0.2,6\n", WARNED, 1, {"pairs": ["x", "y", "z"]}, M),
    ("me,you,won\nSO,SO,5\nSO,NA,2\nNA,SO,3\nNA,NA,6\n", REFUSED, 1, {"pairs": ["me", "you", "won"]}, M),
    ("c1,c2,fold\n1,0,5\n0,1,3\n1,1,2\n", WARNED, 1, {"labels": False}, [[1, 0, 5], [0, 1, 3], [1, 1, 2]]),
    # Plain games raise no doubt.
    ("up,1,2,7\ndown,4,0,3\n", SURE, 0, {}, [[1, 2, 7], [4, 0, 3]]),
    ("0,-1,1\n1,0,-1\n-1,1,0\n", SURE, 0, {}, [[0, -1, 1], [1, 0, -1], [-1, 1, 0]]),
    ("a,b,c,d\n1,1,1,1\n1,0,1,0\n1,1,0,0\n1,0,0,1\n", SURE, 0, {},
     [[1, 1, 1, 1], [1, 0, 1, 0], [1, 1, 0, 0], [1, 0, 0, 1]]),
]


@pytest.mark.parametrize("case", MATRICES, ids=lambda case: case[0][:24])
@pytest.mark.parametrize("route", ["file", "payoffs"])
def test_matrices(tmp_path, route, case):
    check(tmp_path, MATRIX_ROUTES[route], "payoffs", *case)


W = [5, 3, 7]


@pytest.mark.parametrize("case", [
    ("north,NA\nmid,3\nsouth,7\n", REFUSED, 1, {}, None),
    ("north,5*\nmid,3\nsouth,7\n", REFUSED, 1, {}, None),
    ("north,TBD\nmid,3\nsouth,7\n", REFUSED, 1, {}, None),
    ("north,#SPILL!\nmid,3\nsouth,7\n", REFUSED, 1, {}, None),
    ("north,N/D\nmid,3\nsouth,7\n", REFUSED, 1, {}, None),
    ("north,l2\nmid,3\nsouth,7\n", WARNED, 1, {"header": True}, [3, 7]),
    ("canton,2022\nnorth,2500\nmid,1800\n", WARNED, 1, {"header": True}, [2500, 1800]),
    ("New York 5\nOhio 3\nNorth Dakota 7\n", SURE, 0, {}, W),
    ("1 200\n30\n", SURE, 0, {}, [1200, 30]),
    ("5x\n3\n7\n", REFUSED, 1, {}, None),
    ("1O,3,7\n", REFUSED, 1, {}, None),
    ("north,5 votes\nmid,3\nsouth,7\n", WARNED, 1, {"header": True}, [3, 7]),
    ("north,1\nmid,3\nsouth,7\n", SURE, 0, {}, [1, 3, 7]),
    ("state,2022\nnorth,5\nmid,3\nsouth,7\n", WARNED, 1, {"header": True}, W),
    ("canton,2022\nnorth,5\nmid,3\nsouth,7\n", WARNED, 1, {"header": True}, W),
    ("0\n5\n3\n7\n", WARNED, 1, {"header": True}, W),
    (",0\n0,5\n1,3\n2,7\n", SURE, 0, {}, W),
    ("north 5\nmid 3\nsouth 7\n", SURE, 0, {}, W),
    ("state,votes\nnorth,5\nmid,3\nsouth,7\nUnion,15\n", WARNED, 5, {"totals": "drop"}, W),
], ids=lambda case: case[0][:24])
def test_lists(tmp_path, case):
    check(tmp_path, weights_route, "weights", *case)


@pytest.mark.parametrize("case", [
    ("state,votes\nnorth,5\nmid,3\nsouth,7\nTotal votes,15\n", REFUSED, 5, {"totals": "drop"}, W),
    ("state,votes\nTotal,15\nnorth,5\nmid,3\nsouth,7\n", REFUSED, 2, {"totals": "drop"}, W),
    ("state,votes\nnorth,5\nmid,3\nSubtotal,8\nsouth,7\n", WARNED, 4, {"totals": "drop"}, W),
    (",votes\n0,5\n1,3\n2,7\n3,1\n", SURE, 0, {}, W + [1]),
    ("state votes\nnorth 5\nmid 3\nsouth 7\n", SURE, 0, {}, W),
    ("# votes,year\n5,1\n3,1\n7,1\n", SURE, 0, {}, W),
], ids=lambda case: case[0][:24])
def test_named_columns(tmp_path, case):
    check(tmp_path, lambda keys: weights_route({"column": "votes", **keys}), "weights", *case)


E = [["1", "2", 3], ["3", "4", 5]]
TREES = [["ash", "elm", 3], ["fir", "oak", 5]]


@pytest.mark.parametrize("case", [
    ("ash elm 3\nfir oak 5\n", SURE, 0, {}, TREES),
    ("% sym posweighted\n% 2 4 4\n1 2 3 1700000000\n3 4 5 1700000001\n", SURE, 0, {}, E),
    ("# Undirected graph: roads, 2024\n# Nodes: 4 Edges: 2\n# FromNodeId\tToNodeId\tKm\n1\t2\t3\n3\t4\t5\n",
     SURE, 0, {}, E),
    ("1 2 {'weight': 3, 'color': 'red'}\n3 4 {'color': 'blue', 'weight': np.float64(5.0)}\n", SURE, 0, {}, E),
    ("1,2,{'weight': 3, 'a': 1}\n3,4,{'weight': 5}\n", SURE, 0, {}, E),
    ("1 100 200\n3 4 5\n", SURE, 0, {}, [["1", "100", 200], E[1]]),
    ("1 2 3\n#1 3 9\n3 4 5\n", WARNED, 2, {"comments": "#"}, E),
    ("cost,src,dst\n3,1,2\n5,3,4\n", SURE, 0, {}, E),
    ("cost,a,b\n3,1,2\n5,3,4\n", WARNED, 1, {"columns": ["a", "b", "cost"]}, E),
    ("from,to,edge\n1,2,0\n3,4,1\n", WARNED, 1, {"weight": "edge"}, [["1", "2", 0], ["3", "4", 1]]),
    ("km,from,to\n3,1,2\n5,3,4\n", SURE, 0, {}, E),
    (",a,b,km\n0,1,2,3\n1,3,4,5\n", SURE, 0, {}, E),
    ("Source,Target,Type,Id,Label,Weight\n1,2,Undirected,0,,3\n3,4,Undirected,1,,5\n", SURE, 0, {}, E),
    ("#ash,#elm,3\nfir,oak,5\n", SURE, 0, {}, [["#ash", "#elm", 3], TREES[1]]),
    ("from,to,km,toll\n1,2,3,0\n3,4,5,0\n", REFUSED, 1, {"weight": "km"}, E),
    ("9,1,2,3\n9,3,4,5\n", REFUSED, 1, {"columns": [2, 3, 4], "header": False}, E),
    ("0,1,2\nash,elm,3\nfir,oak,5\n", WARNED, 1, {"header": True}, TREES),
    ("a,b,2024\n1,2,3\n3,4,5\n", WARNED, 1, {"header": True}, E),
    ("ash,elm,NA\nfir,oak,5\n", REFUSED, 1, {}, None),
    ("% bip unweighted\n1 1 1\n2 2 1\n", REFUSED, 1, {}, None),
    ("1,2.0,3\n3,4.0,5\n2,3.0,1\n", WARNED, 3, {"spellings": "merge"}, E + [["2", "3", 1]]),
    ("Zo\u00e9,Al,1\nCy,Di,6\nZoe\u0301,Cy,2\n", WARNED, 3, {"spellings": "merge"},
     [["Zo\u00e9", "Al", 1], ["Cy", "Di", 6], ["Zo\u00e9", "Cy", 2]]),
    ("7,a,1\n007,b,2\n", WARNED, 2, {"spellings": "keep"}, [["7", "a", 1], ["007", "b", 2]]),
], ids=lambda case: case[0][:24])
@pytest.mark.parametrize("route", EDGE_ROUTES)
def test_edge_lists(tmp_path, route, case):
    check(tmp_path, EDGE_ROUTES[route], "edges", *case)


@pytest.mark.parametrize("text", [
    '"","from","to"\n"1",1,2\n"2",3,4\n', ",source,target\n0,1,2\n1,3,4\n", "Source,Target,Id\n1,2,0\n3,4,1\n",
    "X,from,to\n1,1,2\n2,3,4\n", "eid,node1,node2\n0,1,2\n1,3,4\n",
    "index,a,b\n0,1,2\n1,3,4\n", "# FromNodeId\tToNodeId\n1\t2\n3\t4\n", "1 2 {}\n3 4 {}\n"])
@pytest.mark.parametrize("route", EDGE_ROUTES)
def test_an_index_is_no_weight(tmp_path, route, text):
    game = EDGE_ROUTES[route]({})
    assert "'default_weight'" in solved(tmp_path, text, game, expect=2).stderr
    done = solved(tmp_path, text, {**game, "default_weight": 7}, "--json", expect=0)
    assert json.loads(done.stdout)["game"]["edges"] == [["1", "2", 7], ["3", "4", 7]]


def test_two_spellings_in_a_config_are_warned_of(tmp_path):
    (tmp_path / "c.yaml").write_text("game:\n  type: matching_duel\n  edges:\n  - [1, 2, 1]\n  - [2.0, 3, 1]\n")
    assert "warning: c.yaml:5: '2' and '2.0'" in duelfield("solve", "c.yaml", cwd=tmp_path).stderr


@pytest.mark.parametrize("route", MATRIX_ROUTES)
def test_with_every_key_nothing_is_guessed(tmp_path, route):
    keys = {"skip": 2, "header": True, "labels": 2, "delimiter": ":", "decimal": "comma", "last_line": 6,
            "comments": "!"}
    text = '9:9:9:9\n"\n0:1:2:3\n1:1:1.500:2,5\n!:1:1:1\n2:2:3:6\n7:7:7:7\n'
    done = solved(tmp_path, text, MATRIX_ROUTES[route](keys), "--json", expect=0)
    assert (json.loads(done.stdout)["game"]["payoffs"], done.stderr) == ([[1500, 2.5], [3, 6]], "")


@pytest.mark.parametrize("keys, message", [
    ({"heder": True}, "did you mean 'header'"),
    ({"header": "maybe"}, "header: expected true or false, got 'maybe'"),
    ({"skip": -1}, "skip: expected a number of lines"),
    ({"labels": 5}, "labels but no numbers"),
    ({"pairs": ["a", "b"]}, "expected three columns"),
    ({"pairs": ["a", "b", "c"]}, "no row gives the pair 'x', 'w'"),
])
def test_a_bad_key_is_refused(tmp_path, keys, message):
    assert message in solved(tmp_path, "a,b,c\nx,y,1\nz,w,2\n", MATRIX_ROUTES["payoffs"](keys), expect=2).stderr


def test_every_command_says_what_it_read(tmp_path):
    text = "Census\n\nstate,votes\n# provisional\nnorth,5\nmid,3\nsouth,7\nUnion,15\n"
    game = {**weights_route({"column": "votes"}), "names": {"file": "t.csv", "column": "state"}}
    line = ("Read t.csv: 4 rows of '(votes|state)', 4 rows of '(votes|state)'; header on line 3; "
            "left out 1 comment, 1 title")
    assert not solved(tmp_path, text, game, "--quiet", expect=0).stderr
    (tmp_path / "mine.csv").write_text("3,0,0,0\n")
    for command in ["solve"], ["evaluate", "--strategies", "mine.csv"], ["run", "--out", "run"]:
        done = duelfield(command[0], "config.yaml", *command[1:], cwd=tmp_path)
        assert len(re.findall(line, done.stdout + done.stderr)) == 1
        assert done.stderr.count("warning: t.csv:8: the last row, 'Union', is read as data") == 1


def evaluated(folder, text, *arguments, game=BLOTTO):
    (folder / "t.csv").write_text(text)
    done = duelfield("evaluate", write_config(folder, game), "--strategies", "t.csv", "--json", *arguments, cwd=folder)
    answer = json.loads(done.stdout)
    return answer["rows"], answer["guarantee"], re.findall(r"warning: t.csv:(\d+)", done.stderr)


@pytest.mark.parametrize("text, arguments", [
    ("[3, 2, 1]\n[0, 3, 3]\n", []),
    ("(3,2,1)\n(0,3,3)\n", []),
    ("[3 2 1]\n[0 3 3]\n", []),
    ("who,plan,probability\nAnn,[3, 2, 1],1/2\nBob,[0, 3, 3],1/2\n", []),
    ("# mine\nAnn 3 2 1\nBob 0 3 3\n", []),
    ("1,2,3\n3,2,1\n0,3,3\n", ["--header", "true"]),
    ("9:9\n1:3:2:1\n3:0:3:3\n", ["--skip", 1, "--delimiter", ":", "--labels", 1]),
])
def test_strategies(tmp_path, text, arguments):
    assert evaluated(tmp_path, text, *arguments) == (2, -2, [])


def test_doubtful_strategies_are_warned_of(tmp_path):
    ranking = {"type": "ranking_duel", "probabilities": [3, 2, 1], "names": ["a", "b", "c"]}
    assert evaluated(tmp_path, "0,1,2\n2,1,0\n", game=ranking)[::2] == (2, ["1"])
    assert evaluated(tmp_path, "0,1,2\n2,1,0\n", "--header", "true", game=ranking)[::2] == (1, [])
    assert evaluated(tmp_path, "[c, b, a]\n('a', 'c', 'b')\n", game=ranking)[::2] == (2, [])
    assert evaluated(tmp_path, "[3, 2, 1], 0.9\n[0, 3, 3], 0.1\n")[2] == ["1"]
    assert evaluated(tmp_path, "Ann,4,2,0\nBob,0,2,4\nAverage,2,2,2\n")[2] == ["3"]


def test_a_pipeline_takes_table_keys_for_its_strategies(tmp_path):
    (tmp_path / "t.csv").write_text("0,1,2\n2,1,0\n")
    config = write_config(tmp_path, {"type": "ranking_duel", "probabilities": [3, 2, 1]}, steps=["solve", "evaluate"],
                          evaluate={"strategies": "t.csv"})
    assert re.search(r"warning: \S*t.csv:1", duelfield("run", config, "--out", tmp_path / "a").stderr)
    assert "warning" not in duelfield("run", config, "evaluate.header=true", "--out", tmp_path / "b").stderr
    [evaluation] = (tmp_path / "b").glob("jobs/*/evaluation.json")
    assert json.loads(evaluation.read_text())["rows"] == 1
