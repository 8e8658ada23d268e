"""Long names on a small screen."""

import pytest

from copestone.app.tables import on_two_lines


@pytest.mark.parametrize(
    ("head", "broken"),
    [
        ("x, in", "x, in"),
        ("Station", "Station"),
        ("Wall face, ft²", "Wall face,\nft²"),
        ("Strips and mats, ft", "Strips and\nmats, ft"),
        ("End vertical bars", "End vertical\nbars"),
    ],
)
def test_a_column_head_breaks_before_its_unit_unless_its_name_is_long(head, broken):
    assert on_two_lines(head) == broken
