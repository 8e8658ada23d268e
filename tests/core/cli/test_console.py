"""Pipes, encodings and wildcards, which Windows handles in its own way."""

import os
import subprocess
import sys

import pytest
from fixtures.projects import SMALL, changed

from copestone.core import cli
from copestone.core.cli.console import expanded
from copestone.core.storage.examples import example_path

PROGRAM = [sys.executable, "-m", "copestone.app"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    (tmp_path / "a [1].toml").write_bytes(example_path("bridge-deck").read_bytes())
    (tmp_path / "b.toml").write_text(changed(SMALL, '"Test wall"', '"A → B − φ"'), encoding="utf-8")
    return tmp_path


def test_a_pipe_gets_utf_8_whatever_the_code_page():
    plain = {**os.environ, "LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    assert "A → B − φ" in subprocess.run([*PROGRAM, "check", "b.toml"], capture_output=True, env=plain).stdout.decode()


@pytest.mark.parametrize("more", [[], ["--json"]])
def test_a_closed_pipe_ends_it_quietly_and_never_as_a_pass(more):
    with subprocess.Popen(
        [*PROGRAM, "check", "a [1].toml", *more], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", cli.FAIL)


def test_wildcards_expand_to_files_but_not_in_an_options_value():
    assert expanded(["check", "*.toml"]) == ["check", "a [1].toml", "b.toml"]
    assert expanded(["check", "--json", "a [?].toml"]) == ["check", "--json", "a [1].toml"]
    assert expanded(["fix", "?.toml", "--section", "*"]) == ["fix", "b.toml", "--section", "*"]
    assert expanded(["check", "*.absent"]) == ["check", "*.absent"]


@pytest.mark.skipif(sys.platform != "win32", reason="other systems' shells expand them")
def test_the_program_expands_wildcards_on_windows():
    assert b"== b.toml ==" in subprocess.run([*PROGRAM, "check", "*.toml"], capture_output=True).stdout


def test_several_files_are_all_checked_and_give_the_worst_status(capsys):
    assert cli.run(["check", "a [1].toml", "a [1].toml"]) == cli.PASS
    assert cli.run(["check", "b.toml", "a [1].toml"]) == cli.FAIL
    capsys.readouterr()
    assert cli.run(["check", "absent.toml", "b.toml"]) == cli.BAD_INPUT
    printed = capsys.readouterr()
    assert "absent.toml: there is no such file" in printed.err
    assert "== b.toml ==\nSection “A → B" in printed.out
    assert cli.run(["check", "b.toml", "b.toml", "--json"]) == cli.BAD_INPUT
