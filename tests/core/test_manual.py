"""The manual's pages on files, values and commands say what the program does."""

import re
import shutil

import pytest
from fixtures import design_keys

from copestone.core import api, cli
from copestone.core.errors import InputError
from copestone.core.storage import design_file
from copestone.core.storage.examples import example_path
from copestone.core.units import dimensions as dim
from copestone.core.units.parse import parse_value


def read(name):
    return design_keys.PAGE.with_name(f"{name}.md").read_text(encoding="utf-8")


def fenced(name):
    return re.search(r"```\w+\n(.*?)```", read(name), re.DOTALL)[1]


def test_the_list_of_keys_is_the_models():
    assert read("design-file") == design_keys.page(), "run tests/fixtures/design_keys.py"


def test_the_design_file_example_passes():
    assert api.check(design_file.from_text(fenced("design-file")))["sections"][0]["status"] == "pass"


def test_the_python_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copy(example_path("bridge-deck"), "wall.toml")
    exec(fenced("command-line"), {})
    assert capsys.readouterr().out == "Rail on the deck pass\n"
    assert sorted(path.suffix for path in tmp_path.iterdir()) == [".copestone", ".pdf", ".toml"]


IMPORTS = ("import profile", "import barrier", "import record")


@pytest.mark.parametrize("command", [*(name for name in cli.COMMANDS if name != "import"), *IMPORTS])
def test_every_command_is_listed_with_its_options(command, capsys):
    with pytest.raises(SystemExit):
        cli.run([*command.split(), "--help"])
    usage = capsys.readouterr().out.partition("\n\n")[0]
    listed = " ".join(re.findall(rf"\| `copestone {command} (.*?)`", read("command-line")))
    if command in IMPORTS:  # Their many flags have a table of their own.
        assert set(re.findall(r"--[a-z-]+", usage)) <= set(re.findall(r"--[a-z-]+", read("command-line")))
    else:
        assert set(re.findall(r"-+[a-z]+", usage)) - {"-h", "--units"} == set(re.findall(r"-+[a-z]+", listed))


def test_the_values_shown_are_read_or_refused_as_the_page_says():
    kinds = {"Length": dim.LENGTH, "Station": dim.STATION, "Force": dim.FORCE, "Moment": dim.MOMENT}
    kinds |= {"Force per length": dim.TENSION, "Stress": dim.STRESS, "Unit weight": dim.UNIT_WEIGHT, "Angle": dim.ANGLE}
    rows = dict(re.findall(r"(?m)^\| (.*?) \| (.*) \|$", read("values")))
    for kind, dimension in kinds.items():
        assert min(parse_value(text, dimension) for text in re.findall("`(.*?)`", rows[kind])) > 0
    refused = [text.strip("`") for text in rows if text.startswith("`")]
    for text, dimension in zip(refused, (dim.SIZE, dim.ANGLE, dim.FORCE), strict=True):
        with pytest.raises(InputError, match="could mean"):
            parse_value(text, dimension)
