import math

import pytest

from copestone.core.errors import InputError
from copestone.core.sketch.drafting.typed_points import Pointing, read_point
from copestone.core.units.registry import MM

UP_AND_LEFT = Pointing((10.0, 0.0), (7.0, 20.0))
ROOT_37 = math.sqrt(37)


@pytest.mark.parametrize(
    ("text", "point"),
    [
        ("10.5, -12", (10.5, -12)),
        ("10.5,-12", (10.5, -12)),
        ("18,0", (18, 0)),
        ("(3; −20)", (3, -20)),
        ("10,5; -12,25", (10.5, -12.25)),
        ("10,5, -12", (10.5, -12)),
        ("x = 3, y = 4", (3, 4)),
        ("1'-6\", 2 3/4", (18, 2.75)),
        ("1’ 6”,-1½", (18, -1.5)),
        ("254 mm, 0.508 m", (10, 20)),
        ("@3,4", (13, 4)),
        ("@ -1', 6", (-2, 6)),
        ("12<90", (10, 12)),
        ("@12<180", (-2, 0)),
        ("2,5<-90°", (10, -2.5)),
        ("1'-0\"<30", (10 + 6 * math.sqrt(3), 6)),
        (f"{ROOT_37}<6:1", (9, 6)),
        (f"{ROOT_37}<1:6", (9, 6)),
        (f"{ROOT_37}<6H:1V", (4, 1)),
        ("y=36", (10, 36)),
        ("x 0", (0, 0)),
        ("@y=-2", (10, -2)),
    ],
)
def test_a_point_is_read_as_a_drafter_means_it(text, point):
    assert read_point(text, UP_AND_LEFT, "US").point == pytest.approx(point)


def test_a_length_goes_toward_the_mouse_and_squares_up_near_an_axis():
    assert read_point("5", Pointing((0, 0), (30, 40)), "US").point == (3, 4)
    assert read_point("3'", Pointing((0, 0), (-30, 1)), "US").point == (-36, 0)
    assert read_point("500", Pointing((0, 0), (0, 1)), "SI").point == pytest.approx((0, 500 * MM))


def test_a_slope_locks_the_direction_and_the_mouse_chooses_among_its_readings():
    locked = UP_AND_LEFT._replace(lock=read_point("7:36", UP_AND_LEFT, "US").lock)
    assert read_point("y=36", locked, "US").point == (3, 36)
    assert read_point("x=46", locked._replace(cursor=(40, -5)), "US").point == (46, -7)


@pytest.mark.parametrize(
    ("text", "decimal_comma", "words"),
    [
        ("10,5", True, "the point 10, 5 or the length 10.5"),
        ("1,500", False, "the point 1, 500 or the length 1500"),
        ("1,5 m", False, "the length 1.5 m"),
        ("@1,5 m", False, "the length 1.5 m"),
        ("10,5,12", False, "more than two numbers"),
        ("3,", False, "y: is empty"),
        ("3 kip, 4", False, "wrong kind of unit"),
        ("0:0", False, "not a slope"),
        ("1e9, 0", False, "check the unit"),
    ],
)
def test_what_is_ambiguous_or_wrong_is_refused_with_its_reason(text, decimal_comma, words):
    with pytest.raises(InputError, match=words):
        read_point(text, UP_AND_LEFT, "SI", decimal_comma)


def test_a_comma_separates_wherever_a_length_cannot_be_meant():
    assert read_point("10,5", Pointing(), "US", decimal_comma=True).point == (10, 5)
    assert read_point("@3,4", UP_AND_LEFT, "US", decimal_comma=True).point == (13, 4)


@pytest.mark.parametrize(("pointing", "words"), [(Pointing(), "no last point"), (Pointing((0, 0)), "point the mouse")])
def test_a_length_needs_a_start_and_a_direction(pointing, words):
    with pytest.raises(InputError, match=words):
        read_point("12", pointing, "US")
