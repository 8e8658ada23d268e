import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from copestone.core.errors import InputError
from copestone.core.text import decode, read_bytes

TEXT = "name = “Brücke 7”\nangle = 30°\n"


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_every_unicode_encoding_and_line_end_gives_the_same_text(encoding, mark, end):
    text = TEXT + "壁一 = 1\n"
    assert decode((mark + text.replace("\n", end)).encode(encoding)) == text


def test_windows_1252_and_a_dos_end_mark():
    assert decode(TEXT.encode("cp1252") + b"\x1a") == TEXT


@pytest.mark.parametrize(
    "data",
    [
        b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
        bytes(64),
        b"a = 1\nb = 22222222\0\nc = 3\n",
        TEXT.encode("utf-16")[:-1],
        b"\x81",
    ],
)
def test_binary_and_damaged_files_are_refused(data):
    with pytest.raises(InputError, match="text"):
        decode(data)


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.binary(max_size=40))
def test_any_bytes_give_clean_text_or_an_input_error(data):
    try:
        text = decode(data)
    except InputError as error:
        assert error.cause
    else:
        assert not {"\r", "\0"} & set(text)


def test_read_bytes_names_what_is_wrong(tmp_path):
    path = tmp_path / "a.txt"
    with pytest.raises(InputError, match="no such file"):
        read_bytes(path, 10)
    with pytest.raises(InputError, match="folder"):
        read_bytes(tmp_path, 10)
    path.write_bytes(b"0123456789")
    assert read_bytes(path, 10) == b"0123456789"
    with pytest.raises(InputError, match=r"a\.txt: is larger than the limit of 9 bytes"):
        read_bytes(path, 9)
    with pytest.raises(InputError, match=r"cannot be read|no such file"):
        read_bytes(path / "below", 10)
