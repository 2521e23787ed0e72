"""Plugins of ABI version 1 keep working."""
import json
import re

import pytest

from program import ROOT, duelfield, write_config
from sdk import check_plugin, sdk_plugin

FROZEN = sdk_plugin("frozen")


def declarations(header):
    """The macros, types and enumerations of a C header, without comments or spacing."""
    text = re.sub(r"/\*.*?\*/", "", header.read_text(), flags=re.S)
    found = re.findall(r"^#define .*|^(?:typedef|struct|enum|DF_EXPORT) [^{;]*(?:\{[^}]*\})?[^;]*;", text, re.M)
    return {"".join(declaration.split()) for declaration in found}


@pytest.mark.parametrize("name", ["plugin.h", "extensions.h"])
def test_nothing_published_has_changed(name):
    frozen = declarations(ROOT / "tests/sdk/abi_v1/duelfield" / name)
    assert len(frozen) > 15
    assert frozen - declarations(ROOT / "framework/include/duelfield" / name) == set()


@pytest.mark.parametrize("method", ["auto", "relax_and_cut", "double_oracle"])
def test_a_frozen_plugin_with_an_unknown_extension_solves(tmp_path, method):
    config = write_config(tmp_path, {"type": "frozen"}, solver={"method": method})
    result = json.loads(duelfield("solve", config, "--json", "--plugin-path", FROZEN.parent).stdout)
    assert result["value"] == pytest.approx(7 / 4)
    plays = {play["action"]: play["probability"] for play in result["players"][0]["strategy"]}
    assert plays == pytest.approx({"left": 1 / 4, "right": 3 / 4})


def test_a_frozen_plugin_passes_the_checks():
    assert "all 2 and all 2 actions" in check_plugin(FROZEN).stdout
