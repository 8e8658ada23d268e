"""Files as people really have them open, and all others are refused with their cause and left untouched."""

import codecs
import re
import sqlite3
from contextlib import closing

import pytest
from fixtures.projects import FOLDER, SMALL, changed, small

from copestone.core.engine.outcomes import Outcome, OutcomeKey
from copestone.core.errors import InputError
from copestone.core.storage import design_file, files, project_file, toml_text
from copestone.core.version import FORMAT


@pytest.fixture
def database(tmp_path):
    path = tmp_path / "wall.copestone"
    path.write_bytes(project_file.to_bytes(small(), {OutcomeKey("section", "A", ""): Outcome("", "fail", None)}))
    return path


@pytest.fixture
def design(tmp_path):
    def write(content):
        path = tmp_path / "wall.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


def refusal(path):
    before = {item: item.read_bytes() for item in path.parent.iterdir()}
    with pytest.raises(InputError) as caught:
        files.read(path)
    assert {item: item.read_bytes() for item in path.parent.iterdir()} == before
    assert path.name in caught.value.place
    return str(caught.value)


def alter(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        (f"PRAGMA user_version = {FORMAT + 1}", "from a newer Copestone"),
        ("PRAGMA user_version = 0", "states no format"),
        ("PRAGMA application_id = 7", "another program's database"),
        ("CREATE TABLE anchorage (id INTEGER)", "newer Copestone.*no table “anchorage”"),
        ("ALTER TABLE parts ADD COLUMN batter FLOAT", "newer Copestone.*“batter” in “parts”"),
        ("UPDATE points SET first = first + 1", "does not hold what was saved"),
        ("UPDATE results SET status = 'pass'", "does not hold what was saved"),
        ("DELETE FROM parts WHERE field = 'layers'", "does not hold what was saved"),
        ("DROP TABLE about", "damaged"),
        ("CREATE VIEW walls AS SELECT * FROM parts", "database code"),
        ("CREATE TRIGGER tidy AFTER INSERT ON parts BEGIN DELETE FROM points; END", "database code"),
        ("ALTER TABLE points ADD COLUMN twice FLOAT AS (2 * first)", "database code"),
    ],
)
@pytest.mark.parametrize("older", [False, True], ids=["today's format", "format 1"])
def test_an_altered_project_file_is_refused(database, older, script, cause):
    if older:
        database.write_bytes((FOLDER / "format-1.copestone").read_bytes())
    alter(database, script)
    assert re.search(cause, refusal(database))


@pytest.mark.parametrize(
    "script", ["VACUUM", "PRAGMA journal_mode = WAL", "PRAGMA page_size = 4096; VACUUM", "ANALYZE"]
)
def test_a_project_that_a_database_tool_has_only_tidied_still_opens(database, script):
    alter(database, script)
    assert files.read(database).project == small()


@pytest.mark.parametrize("length", [7, 99, 1024, -1])
def test_a_file_that_is_cut_short_says_so(database, length):
    database.write_bytes(database.read_bytes()[:length])
    assert "cut short" in refusal(database)


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"", "it is empty"), (b"%PDF-1.4", "not a Copestone project"), (bytes(5000), "not a Copestone project")],
    ids=["empty", "PDF", "zeros"],
)
def test_a_foreign_file_says_so(database, data, cause):
    database.write_bytes(data)
    assert cause in refusal(database)


def test_a_project_file_is_known_by_its_content(database):
    assert files.read(database.rename(database.with_suffix(".bak"))).project == small()


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_a_design_file_opens_in_any_usual_encoding(design, encoding, newline):
    project = files.read(design(SMALL.replace("\n", newline).encode(encoding))).project
    assert project == small()
    assert project.name == "Brücke “7”"


@pytest.mark.parametrize(("name", "encoding"), [("Подпорная стена", "cp1251"), ("擁壁の設計", "euc-jp")])
def test_another_code_page_is_refused_rather_than_garbled(design, name, encoding):
    assert "save it as UTF-8" in refusal(design(f'format = 1\nname = "{name}"'.encode(encoding)))


def test_half_a_utf_16_letter_is_damage(design):
    assert "damaged UTF-16" in refusal(design(codecs.BOM_UTF16_LE + SMALL.encode("utf-16-le")[:-1]))


def test_no_break_spaces_from_an_email_are_spaces_except_in_names(design):
    text = SMALL.replace(" = ", "\u00a0=\u00a0")
    assert files.read(design(text)).project == small()
    notes = 'format = 1\n[title_block]\nfirm = "A\u00a0B"'
    assert files.read(design(notes)).project.title_block.firm == "A\u00a0B"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("format = 1\n", "", ["not a Copestone design file"]),
        ("format = 1", f"format = {FORMAT + 1}", ["newer Copestone"]),
        pytest.param("format = 1", "format = 0x" + "f" * 5000, ["format: must be a whole number"], id="endless format"),
        (
            'length = "30 ft"',
            'lenght = "30 ft"',
            ["“Test wall” › moment_slab", "“lenght”", "nearest known one is “length”"],
        ),
        ('length = "30 ft"', "length = 30", ["moment_slab › length", "has no unit"]),
        ('length = "30 ft"', 'length = "30 kip"', ["length", "wrong kind of unit"]),
        ('length = "30 ft"', "length = 30 ft", ["line 14", "need quotes"]),
        ('length = "30 ft"', "length = “30 ft”", ["line 14", "straight quotes"]),
        ('length = "30 ft"', 'length = "30\'-0""', ["line 14", "inch mark"]),
        ('length = "30 ft"', 'length = "1,500 mm"', ["1500", "1.500"]),
        ('length = "30 ft"', 'length = "30 ft"\nlength = "20 ft"', ["line 15", "given twice"]),
        ('base = "rough"', 'base = "gritty"', ["base", "not one of rough, smooth"]),
        ('depth = "3 ft"', 'depth = "9 ft"', ["Layer 1", "below the base of the wall"]),
        ('product = "Strip"', 'product = "Stripe"', ["Layer 1", "no product named “Stripe”"]),
        ("[66, -24], [66, -15]", "[66, -15], [66, -24]", ["Slab outline", "crosses itself"]),
        ("[[20, -24], [66", "[[15, -24], [66", ["overlap"]),
    ],
)
def test_a_slip_in_a_design_file_is_named_with_its_place(design, old, new, words):
    message = refusal(design(changed(SMALL, old, new)))
    assert [word for word in words if word not in message] == []


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a = " + "[" * 5000 + "]" * 5000, "nested too deeply"),
        ("a" + ".a" * 50_000 + " = 1", "nested too deeply"),
        ("a = [" + "1," * (toml_text.MAX_VALUES + 1) + "]", "limit of 500000 values"),
        ("\n" * (toml_text.MAX_VALUES + 1), "limit of 500000 lines"),
        ("[[sections]]\n" * 501, "the limit is 500"),
    ],
    ids=["lists", "keys", "values", "lines", "sections"],
)
def test_a_design_file_beyond_the_limits_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        design_file.from_text("format = 1\n" + text)


def test_a_huge_file_is_refused_unread(tmp_path):
    with (path := tmp_path / "survey.copestone").open("wb") as file:
        file.truncate(files.LARGEST_FILE + 1)
    with pytest.raises(InputError, match="limit of 100 MB"):
        files.read(path)
