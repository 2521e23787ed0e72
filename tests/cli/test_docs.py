"""The manual's commands and code work. CONTRIBUTING.md says how each kind of block is treated."""
import re
import shlex
import shutil

import pytest

from program import BUILD, PROGRAM, ROOT
from sdk import QUICK_BUILD, needs_plain_build, run

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)

FILE_NAME = re.compile(r"(?:#|//) ([\w/-]+\.\w+)\n")
LEFT_TO_THE_READER = re.compile(r"#\s(takes|needs)\b")
# The build under test exists already, and CI itself runs the other commands of ./dev.
DEV = '#!/bin/sh\nif [ "$1" = run ]; then exec duelfield "$@"; fi\n'


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(), re.M | re.S)


def script_step(language, text):
    if language in ("sh", "bash", "shell"):
        lines = text.replace("\\\n", " ").splitlines()
        return "\n".join(line for line in lines if not LEFT_TO_THE_READER.search(line))
    if language == "diff":
        return f"printf %s {shlex.quote(text)} | patch -p0"
    named = FILE_NAME.match(text)
    return f"printf %s {shlex.quote(text)} > {named[1]}" if named else ""


def make_checkout(folder):
    """As much of a built checkout as the manual uses."""
    shutil.copytree(ROOT / "configs", folder / "configs")
    (folder / "build").mkdir()
    for name in ("bin", "lib", "cmake_install.cmake", "CPackConfig.cmake"):
        (folder / "build" / name).symlink_to(BUILD / name)
    (folder / "dev").write_text(DEV)
    (folder / "dev").chmod(0o755)


@needs_plain_build
@pytest.mark.parametrize("page", [page for page in PAGES if "```sh" in page.read_text()], ids=lambda page: page.name)
def test_the_commands_run(page, tmp_path):
    make_checkout(tmp_path)
    script = "\n".join(script_step(*block) for block in blocks(page))
    environment = {**QUICK_BUILD, "HOME": str(tmp_path), "PATH": f"{PROGRAM.parent}:{QUICK_BUILD['PATH']}"}
    printed = run("bash", "-exo", "pipefail", "-c", script, cwd=tmp_path, env=environment)
    for language, text in blocks(page):
        if language == "output":
            assert set(text.splitlines()) <= set(printed.splitlines())


def test_excerpts_come_from_code_that_is_built():
    sources = [path for folder in ("framework/sdk", "framework/include", "plugins", "tests/sdk")
               for path in (ROOT / folder).rglob("*") if path.is_file()]
    code = " ".join(" ".join(path.read_text().split()) for path in sources)
    excerpts = [text for page in PAGES for language, text in blocks(page)
                if language in ("cpp", "cmake") and not FILE_NAME.match(text)]
    assert excerpts and [text for text in excerpts if " ".join(text.split()) not in code] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(), flags=re.S)
    for target, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose):
        path = page.parent / target if target else page
        assert path.exists() and (not anchor or anchor in anchors(path)), f"{target}#{anchor}"


def test_the_plugin_reference_lists_every_extension():
    header = (ROOT / "framework/include/duelfield/extensions.h").read_text()
    reference = (ROOT / "docs/plugins.md").read_text()
    assert set(re.findall(r"#define (DF_\w+)", header)) == set(re.findall(r"`(DF_\w+)`", reference))
