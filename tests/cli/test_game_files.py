"""The formats that the matrix game and the matching duel read, and the .nfg export."""
import json

import networkx as nx
import pytest

from program import ROOT, duelfield, solve, write_config

PAYOFFS = [[4, -1, 0.5], [1, 2, 3]]
ROWS, COLUMNS = ["no", "007"], ["null", "Zürich", "c"]


def game_of(folder, name, text, **keys):
    (folder / name).write_text(text, encoding="utf-8")
    if name.startswith("graph"):
        return {"type": "matching_duel", "graph": name, **keys}
    return {"type": "matrix", "file": name, **keys}


def read(folder, name, text, **keys):
    return solve(folder, game_of(folder, name, text, **keys))["game"]


@pytest.mark.parametrize("text, keys, rows, columns", [
    ("4,-1,0.5\n1,2,3\n", {}, None, None),
    ("Payoffs of 2024\n\n4;−1;0,5\n1;2;3\n", {}, None, None),
    ("null,Zürich,c\n4,-1,1/2\n1,2,3\n", {}, None, COLUMNS),
    ("no,4,-1,50%\n007,1,2,3\n", {}, ROWS, None),
    ("Title\n,null,Zürich,c\nno,4,-1,.5\n007,1,2,3\n", {}, ROWS, COLUMNS),
    ("Mine,null,Zürich,c\nup,4,-1,.5\ndown,1,2,3\n", {}, ["up", "down"], COLUMNS),
    ("Mine,null,Zürich,c\nno,4,-1,.5\n007,1,2,3\n", {}, ROWS, COLUMNS),
    ("null,Zürich,c\nno,4,-1,.5\n007,1,2,3\n", {}, ROWS, COLUMNS),
    (",0,1,2\n0,4,-1,.5\n1,1,2,3\n", {}, ["0", "1"], ["0", "1", "2"]),
    ("x\\y,1,2,3\n1,4,-1,.5\n2,1,2,3\n", {}, ["1", "2"], ["1", "2", "3"]),
    ("bid,10,20,30\n5,4,-1,.5\n15,1,2,3\n", {"labels": "both"}, ["5", "15"], ["10", "20", "30"]),
    ("a,a,b\n4,-1,.5\n1,2,3\n", {"row_names": ["u", "d"]}, ["u", "d"], ["a", "a (1)", "b"]),
])
def test_a_csv_matrix_with_or_without_labels(tmp_path, text, keys, rows, columns):
    game = read(tmp_path, "m.csv", text, **keys)
    assert (game["payoffs"], game.get("row_names"), game.get("column_names")) == (PAYOFFS, rows, columns)


PROLOGUE = 'NFG 1 R "A \\"title\\" {" { "Row" "Column" }\n'
NAMES = '{ { "no" "007" }\n{ "null" "Zürich" "c" } }\n'


@pytest.mark.parametrize("text, named", [
    (PROLOGUE + "{ 2 3 }\n4 -4 1 -1 -1 1 2 -2 1/2 -1/2 3 -3", False),
    (PROLOGUE + '{2 3} "Constant\nsum"\n+4 -3 1 0 -1 2 2.0 -1 .5 5e-1 3 -2\n', False),
    (PROLOGUE + NAMES + '""\n4 -4 1 -1 -1 1 2 -2 1/2 -1/2 3 -3\n', True),
    (PROLOGUE + NAMES + '{\n{ "" 3, -3 }\n{ "a" 2 -2 }{ "" 1,-1 }\n{ "unused" 9, 9 }\n{ "" 1/2, -1/2 }\n'
     '{ "" -1, 1 }\n{ "" 4, -4 }\n}\n7 3 6 2 5 1\n', True),
])
def test_both_versions_of_nfg(tmp_path, text, named):
    names = {"row_names": ROWS, "column_names": COLUMNS} if named else {}
    assert read(tmp_path, "m.NFG", text) == {"type": "matrix", "payoffs": PAYOFFS, **names}


def test_nfg_has_a_null_outcome_and_sums_fractions(tmp_path):
    assert read(tmp_path, "m.nfg", PROLOGUE + '{ 1 2 } { { "" 2, -2 } } 0 1')["payoffs"] == [[0, 2]]
    assert read(tmp_path, "m.nfg", PROLOGUE + "{ 1 2 } 0.1 0.2 1/6 2/15")["payoffs"] == [[0.1, 1 / 6]]


EDGES = [["no", "007", 1], ["007", "Zürich", 0.001], ["Zürich", "a b", -2.5], ["a b", "no", 4]]


def graphml(body, direction="undirected"):
    return ('<?xml version="1.0"?>\n<graphml>\n<key id="w" for="edge" attr.name="weight" attr.type="double">'
            f'<default>1</default></key>\n<graph edgedefault="{direction}">\n{body}\n</graph></graphml>\n')


@pytest.mark.parametrize("name, text", [
    ("graph.csv", "no,007,1\n007,Zürich,0.001\nZürich,a b,-2.5\na b,no,4\n"),
    ("graph.csv", "Roads\n\nA;B;Length\nno;007;1\n007;Zürich;1e-3\nZürich;a b;-2,5\na b;no;4\nno;a b;4\n"),
    ("graph.tsv", "id\tWEIGHT\t To \tFrom\n1\t1\t007\tno\n2\t.001\tZürich\t007\n3\t-2.5\ta b\tZürich\n4\t4\tno\ta b\n"),
    ("graph.dot", '# made by hand\nstrict Graph G { edge [weight=1]; no -- 007 // a "comment\n'
     '007--Zürich [color=red; Weight=1e-3] /* { */ subgraph s { Zürich -- "a b" [weight=-2.5, label=<<b>x</b>>] }\n'
     '"a " + "b" -- { no } [weight="8/2"] }'),
    ("graph.graphml", graphml('<node id="a b"/><edge source="no" target="007"/><!-- <a> -->' + "".join(
        f'<edge source="{u}" target="{v}"><data key="w"> {w} </data></edge>' for u, v, w in EDGES[1:]))),
])
def test_every_format_gives_the_same_graph(tmp_path, name, text):
    assert read(tmp_path, name, text) == {"type": "matching_duel", "edges": EDGES}


def test_graphml_from_networkx_with_node_probabilities(tmp_path):
    graph = nx.Graph()
    graph.add_weighted_edges_from((u, v, float(w)) for u, v, w in EDGES)
    nx.set_node_attributes(graph, {"no": 0.25, "Zürich": 0.75}, "probability")
    text = "\n".join(nx.generate_graphml(graph))
    game = read(tmp_path, "graph.graphml", text)
    assert {(frozenset(e[:2]), e[2]) for e in game["edges"]} == {(frozenset(e[:2]), e[2]) for e in EDGES}
    assert game["probabilities"] == {"no": 0.25, "Zürich": 0.75}
    assert read(tmp_path, "graph.graphml", text, probabilities={"007": 1})["probabilities"] == {"007": 1}


SQUARE = [["a", "b", 1], ["c", "d", 6], ["a", "c", 2], ["b", "d", 4]]


def square_graphml(keys, node=lambda name: "", ids="abcd", **options):
    """With the weights under the key `w`."""
    named = dict(zip("abcd", ids))
    body = "".join(f'<node id="{named[name]}">{node(name)}</node>' for name in "abcd") + "".join(
        f'<edge source="{named[u]}" target="{named[v]}"><data key="w">{w}</data></edge>' for u, v, w in SQUARE)
    return graphml(body, **options).replace("<graph ", keys + "<graph ")


NAME_KEY = '<key id="n" for="node" attr.name="name"/>'
SQUARE_DOT = "a -- b [weight=1]; c -- d [weight=6]; a -- c [weight=2]; b -- d [weight=4]"


@pytest.mark.parametrize("name, text, keys, probabilities", [
    ("graph.dot", "strict graph { edge [weight=7]; a -- b; c -- d; c -- d [weight=9]; " + SQUARE_DOT + " } // end",
     {}, None),
    ("graph.dot", "graph { a, b [probability=2]; " + SQUARE_DOT + " }", {}, {"a": 2, "b": 2}),
    ("graph.dot", "digraph { b -> b; " + SQUARE_DOT.replace("--", "->").replace("weight", "km") + "; b -> a [km=1] }",
     {"undirected": True, "weight": "km", "skip_loops": True}, None),
    ("graph.dot", "graph { 1 [label=a]; 2 [label=b]; 3 [label=c]; 4 [label=d]; 1 -- 2; 3 -- 4 [weight=6]\n"
     "1 -- 3 [weight=2]; 2 -- 4 [weight=4] }", {"node_name": "label", "default_weight": 1}, None),
    ("graph.graphml", square_graphml('<key id="p" for="all" attr.name="probability"><default>1</default></key>',
                                     lambda name: '<data key="p">3</data>' * (name == "a")),
     {}, {"a": 3, "b": 1, "c": 1, "d": 1}),
    ("graph.graphml", square_graphml(NAME_KEY, '<data key="n">{}</data>'.format, ["n0", "n1", "n2", "n3"]), {}, None),
    ("graph.graphml", square_graphml(NAME_KEY, '<data key="n">Dr {}</data>'.format), {}, None),
    ("graph.graphml", square_graphml("", '<data key="g"><y:Shape><y:NodeLabel>{}</y:NodeLabel></y:Shape></data>'.format,
                                     "pqrs", direction="directed"), {"undirected": True, "node_name": "label"}, None),
])
def test_graphs_as_their_tools_read_them(tmp_path, name, text, keys, probabilities):
    game = read(tmp_path, name, text, **keys)
    assert (game["edges"], game.get("probabilities")) == (SQUARE, probabilities)


def test_a_network_needs_no_perfect_matching(tmp_path):
    text = "graph { hub -- {a b c} [weight=1]; hermit }"
    config = write_config(tmp_path, game_of(tmp_path, "graph.dot", text))
    assert "'perfect: false'" in duelfield("solve", config, expect=2).stderr
    duelfield("solve", config, "game.perfect=false", "--out", tmp_path / "r.json")
    duelfield("verify", tmp_path / "r.json")
    # The empty matching loses both ends of one edge, of five nodes.
    (tmp_path / "mine.txt").write_text("[]\n")
    done = duelfield("evaluate", config, "game.perfect=false", "--strategies", tmp_path / "mine.txt", "--json")
    assert json.loads(done.stdout)["guarantee"] == pytest.approx(-2 / 5)


def test_the_matching_oracle_admits_what_it_rounds_away(tmp_path):
    """The second square matters far less than the oracle's unit, so only its error keeps the bound true."""
    edges = SQUARE + [[u.upper(), v.upper(), w] for u, v, w in SQUARE]
    game = {"type": "matching_duel", "edges": edges, "probabilities": {"a": 1, "A": 1e-30}}
    for pairs in "[A, B], [C, D]", "[A, C], [B, D]":
        (tmp_path / "mine.txt").write_text(f"[[a, c], [b, d], {pairs}]\n")
        done = duelfield("evaluate", write_config(tmp_path, game), "--strategies", tmp_path / "mine.txt", "--json")
        assert json.loads(done.stdout)["guarantee"] == pytest.approx(-1e-30 * ("[A, B]" in pairs), abs=1e-40)


def many(prefix):
    return "{" + " ".join(f"{prefix}{n}" for n in range(2000)) + "}"


BAD_FILES = [
    ("m.csv", "1,2\n3,x\n", "m.csv:2: column 2: expected a number, got 'x'"),
    ("m.csv", "1,x,3\n4,5,6\n", "m.csv:1: column 2"),
    ("m.csv", "x,2\n3,4\n", "m.csv:1: column 1"),
    ("m.csv", "NaN,NaN\n3,4\n", "m.csv:1: column 1"),
    ("m.csv", "1,2,3\n4,5\n", "m.csv:2: column 3: expected a number, but the cell is empty"),
    ("m.csv", "high,1,2,3\nlow,4,5,6\n", "m.csv:1: this row could hold labels or payoffs"),
    ("m.csv", "mine,a\n1,4\n2,4\n3,5\n", "the first column could hold labels or payoffs"),
    ("m.csv", "a,b\n", "m.csv:1"),
    ("m.csv", ",-1,2\n1,0,-1\n-1,1,0\n", "m.csv:1: the first cell is empty"),
    ("m.csv", ",a,b\nu,1,2\nd,3,4\nTotal,4,6\n", "m.csv:4: the last row, 'Total', looks like a total"),
    ("m.csv", "a,b,SUM\n1,2,3\n3,4,7\n", "m.csv:1: the last column, 'SUM', looks like a total"),
    ("m.json", "[[1]]", "must end in"),
    ("m.nfg", 'EFG 2 R "" { }', "m.nfg:1: expected NFG"),
    ("m.nfg", 'NFG 2 R "" { }', "version"),
    ("m.nfg", 'NFG 1 R "" { "a" "b" "c" } { 1 1 1 } 0 0 0', "must have two players, but has 3"),
    ("m.nfg", PROLOGUE + "{ 2 1 }\n1 -1\n1 1", "m.nfg:4: the game is not constant-sum"),
    ("m.nfg", PROLOGUE + '{ 1 2 } { { "" 1, 1 } } 1 0', "not constant-sum"),
    ("m.nfg", PROLOGUE + "{ 2 1 }\n1 -1\n", "m.nfg:3: expected a payoff, got the end of the file"),
    ("m.nfg", PROLOGUE + "{ 1 1 } 1 -1 2 -2", "expected the end of the file"),
    ("m.nfg", PROLOGUE + "{ 1 1 } 1/0 0", "got '1/0'"),
    ("m.nfg", PROLOGUE + "{ 1 1 } nan 0", "got 'nan'"),
    ("m.nfg", PROLOGUE + "{ 1 1 } 0,5 -0,5", "got ','"),
    ("m.nfg", PROLOGUE + '{ 1 1 } { { "" 1, 1 } } 2', "an outcome's number from 0 to 1"),
    ("m.nfg", PROLOGUE + '{ { "a', "m.nfg:2: this quotation is never closed"),
    ("m.nfg", PROLOGUE + "{ 1000000 1000000 }", "past the limit of 5000000 entries"),
    ("graph.csv", "a,b,1\nc,d,heavy\n", "graph.csv:2: column 3"),
    ("graph.csv", "a,b,heavy\nb,c,1\nc,d,1\nd,a,1\n", "graph.csv:1: column 3"),
    ("graph.csv", "a,b,1\nb,a,2\n", "graph.csv:2: 'b' and 'a' are joined twice"),
    ("graph.csv", "1,2\n3,4\n", "graph.csv:1: the weight of the edge '1' -- '2' is missing"),
    ("graph.csv", "source,target,weight\n", "no edges"),
    ("graph.csv", "a,b,1\nb,c,1\n", "graph.csv: the graph has no perfect matching"),
    ("graph.dot", "digraph { a -> b }", "directed"),
    ("graph.dot", "graph { a -- b }", "the weight of the edge 'a' -- 'b' is missing"),
    ("graph.dot", "graph { a -- b [weight=1]; c; d }", "no perfect matching: 'c' has no edge"),
    ("graph.dot", "graph {\na -- b [weight=1]\nc -- ]\n}\n", "graph.dot:3: not valid DOT"),
    ("graph.dot", "graph {\na -- b [weight=1,5] }", "graph.dot:2: not valid DOT"),
    ("graph.dot", 'graph {\n"a -- b }', "graph.dot:2: not valid DOT"),
    ("graph.dot", "graph {" + "{" * 100_000, "limit of 100 levels"),
    ("graph.dot", "graph { 2a -- b [weight=1] }", "graph.dot:1: not valid DOT"),
    ("graph.dot", "graph { a -- b [weight=1] } graph { c -- d }", "must hold one graph"),
    ("graph.dot", "graph { a -- b [weight=1] } /* open", "must hold one graph"),
    ("graph.dot", "graph { a [" + "".join(f"k{n}=1 " for n in range(1000)) + "] }", "100 kinds of attribute"),
    ("graph.dot", f"graph {{ {many('a')} -- {many('b')} }}", "past the limit of 500000 edges"),
    ("graph.dot", f"graph {{ subgraph s {many('a')} subgraph s {{}} -- subgraph s {{}} }}", "500000 edges"),
    ("graph.dot", "graph {" + "".join(map(many, "abcd")) + " unread ]", "past the limit of 5000 nodes"),
    ("graph.graphml", graphml("".join(f'<node id="{n}"/>\n' for n in range(5001))),
     ":5005: the graph is past the limit of 5000 nodes"),
    ("graph.graphml", graphml('<edge source="a" target="b"/>', "directed"), "directed"),
    ("graph.graphml", graphml('<edge source="a"/>'), "not valid GraphML"),
    ("graph.graphml", graphml('<edge source=a/>'), "graph.graphml:5: not valid XML"),
    ("graph.graphml", graphml('<node id="a"><graph/></node>'), "nested graphs are not supported"),
    ("graph.graphml", graphml("<a>" * 100_000), "nest past the limit of 100"),
    ("graph.graphml", "<html/>", "not valid GraphML"),
]


@pytest.mark.parametrize("name, text, message", BAD_FILES, ids=[message for _, _, message in BAD_FILES])
def test_a_bad_file_is_refused_with_its_place_and_cause(tmp_path, name, text, message):
    assert message in duelfield("solve", write_config(tmp_path, game_of(tmp_path, name, text)), expect=2).stderr


def test_the_export_is_in_gambits_order(tmp_path):
    game = {"type": "matrix", "payoffs": [[1e-7, 0, 1 / 3], [2, 3, 4]], "row_names": ['say "hi"', "back\\"]}
    assert duelfield("export", write_config(tmp_path, game)).stdout.split("\n") == [
        'NFG 1 R "matrix" { "Player 1" "Player 2" }', "",
        "{", '{ "say \\"hi\\"" "back/" }', '{ "column 0" "column 1" "column 2" }', "}", '"Exported by Duelfield."', "",
        "0.0000001 -0.0000001 2 -2", "0 0 3 -3", "0.333333333333333 -0.333333333333333 4 -4", ""]


def test_exported_labels_keep_to_gambits_rules(tmp_path):
    names = [" a  b\t", "a b", "Z\u00fcrich\u00a0\u2013 \u4e2d", "", "Zurich - U+4E2D"]
    game = {"type": "matrix", "payoffs": [[1]] * len(names), "row_names": names}
    assert ('{ "a b" "a b (1)" "Zurich - U+4E2D" "(3)" "Zurich - U+4E2D (4)" }'
            in duelfield("export", write_config(tmp_path, game)).stdout)


def test_exported_blotto_has_its_known_value(tmp_path):
    config = write_config(tmp_path, {"type": "blotto", "troops": [12, 10], "battlefields": 3})
    duelfield("export", config, "--out", tmp_path / "blotto.nfg")
    assert solve(tmp_path, {"type": "matrix", "file": "blotto.nfg"})["value"] == pytest.approx(62 / 129, abs=3e-8)


@pytest.mark.parametrize("arguments, message", [
    (["swing_states.yaml"], "past the export's limit of 10000 actions"),
    (["ranking_duel.yaml", "game.names=[a,b,c,d,e,f,g]", "game.probabilities=[1,1,1,1,1,1,1]"], "5040 by 5040"),
    (["polytope.yaml"], "cannot list its actions"),
])
def test_what_cannot_be_exported(arguments, message):
    assert message in duelfield("export", *arguments, expect=2, cwd=ROOT / "configs").stderr


def test_the_export_does_not_overwrite_its_input(tmp_path):
    text = PROLOGUE + "{ 1 1 } 1 0"
    duelfield("export", write_config(tmp_path, game_of(tmp_path, "m.nfg", text)), "--out", tmp_path / "m.nfg", expect=2)
    assert (tmp_path / "m.nfg").read_text() == text
