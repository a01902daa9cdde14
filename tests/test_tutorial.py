"""Follows docs/tutorial.md: writes its files, makes its changes, and runs its commands."""

import re
import shlex

from tests.support.client import ROOT

BLOCKS = re.findall(r"^```(\w+) ?(.*)\n((?s:.*?))^```", (ROOT / "docs/tutorial.md").read_text("utf-8"), re.MULTILINE)


def changed(text, diff):
    old, new = ("".join(line[1:] for line in diff.splitlines(keepends=True) if line[0] == sign) for sign in "-+")
    assert old in text
    return text.replace(old, new) if old else text + new


def test_each_command_prints_what_the_tutorial_shows(cli, write, tmp_path):
    commands = []
    for language, name, text in BLOCKS:
        if language == "console":
            command, shown = text.split("\n", 1)
            commands.append((words := shlex.split(command.removeprefix("$ asp-lsp ")))[0])
            done = cli(*words)
            pattern = ".*".join(map(re.escape, re.split(r"\.\.\.\n?", shown)))
            assert re.fullmatch(pattern, done.out + done.err, re.DOTALL), (command, done.out + done.err)
        else:
            write(name, changed((tmp_path / name).read_text(), text) if language == "diff" else text)
    assert set(commands) == {"run", "check", "why", "trace", "profile", "rewrite"}
    assert cli("check", "party.lp").returncode == 0
