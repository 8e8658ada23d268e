"""Values as engineers write them. The program's own units are kip, inch, second and radian."""

import json
import math
from contextlib import suppress

import pint
import pytest
from fixtures import unit_sizes
from fixtures.projects import seeded
from hypothesis import given
from hypothesis import strategies as st

from copestone.core.errors import InputError
from copestone.core.model.edits import put
from copestone.core.model.unlikely import unlikely_values
from copestone.core.storage.examples import EXAMPLES, example
from copestone.core.units import dimensions as dim
from copestone.core.units.format import drawn_length, entered, exact, number, product_size, quantity, ratio, station
from copestone.core.units.parse import parse_value

KN = 1 / 4.4482216152605
METRE = 1 / 0.0254
DIMENSIONS = {name: value for name, value in vars(dim).items() if isinstance(value, dim.Dimension)}
# No field takes these two.
TYPED = [value for name, value in DIMENSIONS.items() if name not in ("INERTIA", "MONEY")]
systems = st.sampled_from(["US", "SI"])

SPELLINGS = [
    (dim.LENGTH, 32, ["2'-8\"", "2' 8\"", "2'8\"", "2’-8”", "2′–8″", "2'-8''", "2 ft 8 in", "2FT 8IN", "2 ft. 8 in."]),
    (dim.LENGTH, 32, ["2'-8", "2 feet, 8 inches", "32in", "32-inch", "812.8 mm", "81,28 cm", "0.8128 M", "2 2/3 ft"]),
    (dim.SIZE, 1.5, ["1 1/2 in", '1-1/2"', "1½″", "1 ½ in", "3/2 in", "1,5 in", "0'-1 1/2\"", "１.５ in", "15e-1 in"]),
    (dim.SIZE, -54.5, ["-4'-6½\"", "−4' 6 1/2\"", "– 54.5 in"]),
    (dim.SIZE, 1370.5 / 25.4, ["1 370,5 mm", "1,370.5 mm", "1.370,5 mm", "1\u202f370.5\u00a0mm"]),
    (dim.FORCE, 54, ["54 k", "54K", "54 kips", "54000 lb", "54 000 lbs", "54000#"]),
    (dim.FORCE, 240 * KN, ["240 kN", "240 KN", "240kn", "0.24 MN"]),
    (dim.MOMENT, 120, ["10 k-ft", "10 kip·ft", "10 ft-kips", "10 kip ft", "120 k-in", "10000 lb*ft", "10 kft"]),
    (dim.MOMENT, KN * METRE, ["1 kN·m", "1 kNm", "1 kN.m", "1 kN-m", "1e6 Nmm"]),
    (dim.MOMENT_PER_LENGTH, 14, ["14 k-ft/ft", "14 kip-ft per ft", "168 k-in/ft"]),
    (dim.UNIT_WEIGHT, 0.125 / 1728, ["125 pcf", "125 PCF", "125 lb/ft³", "125 lb/ft^3", "125 lbs/cu ft", "0.125 kcf"]),
    (dim.UNIT_WEIGHT, 20 * KN / METRE**3, ["20 kN/m3", "20 kN/m³", "20 kN m⁻³", "20,0 kn/m**3"]),
    (dim.STRESS, 4, ["4 ksi", "4000 psi", "4000 lb/sq in"]),
    (dim.STRESS, 28e3 * KN / METRE**2, ["28 MPa", "28 mpa", "28 N/mm²"]),
    (dim.PRESSURE, 2 / 144, ["2000 psf", "2 ksf", "1 tsf"]),
    (dim.AREA_PER_LENGTH, 0.22 / 12, ["0.22 in²/ft", ".22 sq in/ft"]),
    (dim.ANGLE, math.pi / 6, ["30°", "30º", "30 deg", "30 Degrees", "30°00'00\""]),
    (dim.ANGLE, math.atan(0.5), ["2H:1V", "1V:2H", "2h : 1v", "1 V to 2 H", "2H:1"]),
    (dim.STATION, 1030.5 * 12, ["10+30.5", "Sta. 10+30.50", "1030.5 ft"]),
    (dim.STATION, 1030.5 * METRE, ["1+030.5", "1+030,5", "10+30.5 m"]),
    (dim.COATING, 0.086 / 25.4, ["86 µm", "86 μm", "86 um", "86 microns"]),
    (dim.PRICE_PER_VOLUME, 450 / 36**3, ["$450/yd³", "450 per cy", "450 /CY"]),
]


@pytest.mark.parametrize(
    ("text", "dimension", "value"),
    [pytest.param(text, dimension, value, id=text) for dimension, value, texts in SPELLINGS for text in texts],
)
def test_a_spelling_is_read(text, dimension, value):
    assert parse_value(text, dimension) == pytest.approx(value, rel=1e-12)


def test_a_bare_number_takes_the_fields_unit():
    assert [parse_value("4.5", dim.LENGTH, system) for system in ("US", "SI")] == pytest.approx([54, 4.5 * METRE])


@pytest.mark.parametrize(
    ("text", "dimension", "words"),
    [
        ("1,500 mm", dim.SIZE, "could mean 1500 or 1.500"),
        ("2:1", dim.ANGLE, "could mean 2H:1V or 2V:1H"),
        ("5 ton", dim.FORCE, "short ton .* or a tonne"),
        ("5 mN", dim.FORCE, "meganewtons or millinewtons"),
        ("4.5", dim.LENGTH, "“4.5 ft” or “4.5 m”"),
        ("4 kip", dim.LENGTH, "this is a length, such as ft or m"),
        ("30 %", dim.ANGLE, "wrong kind of unit"),
        ("0.22 in", dim.AREA_PER_LENGTH, "wrong kind of unit"),
        ("2'-14\"", dim.LENGTH, "12 or more inches"),
        ("2.5'-3\"", dim.LENGTH, "part of a foot"),
        ("1 3/2 in", dim.SIZE, "proper fraction"),
        ("1/0 in", dim.SIZE, "divides by zero"),
        ("10⁶ lb", dim.FORCE, "not a force"),
        ("4 6 ft", dim.LENGTH, "not a length"),
        ("4-6 ft", dim.LENGTH, "not a length"),
        ("1.2.3 ft", dim.LENGTH, "not a number"),
        ("1e999 ft", dim.LENGTH, "too large"),
        ("nan", dim.NUMBER, "not a plain number"),
        ("4 furlongs", dim.LENGTH, "not a known unit"),
        ("10+3", dim.STATION, "two digits after the plus"),
        (" ", dim.LENGTH, "is empty"),
        pytest.param("1" * 101, dim.NUMBER, "at most 100 characters", id="long"),
    ],
)
def test_what_is_wrong_or_could_mean_two_things_is_refused(text, dimension, words):
    with pytest.raises(InputError, match=words):
        parse_value(text, dimension)


def test_every_unit_has_the_size_that_pints_full_list_gives():
    full = pint.UnitRegistry()
    for definition in ("psf = lbf/ft**2", "ksf = kip/ft**2", "pcf = lbf/ft**3"):
        full.define(definition)
    for dimension in DIMENSIONS.values():
        own = "kip**{} * inch**{} * s**{}".format(*dimension.powers)
        for unit in (dimension.us, dimension.si):
            assert unit.size == pytest.approx(full.Quantity(1.0, unit.code).m_as(own), rel=1e-12), unit


@seeded(400)
@given(st.sampled_from(TYPED), systems, st.floats(1e-6, 1e9), st.sampled_from([1, -1]))
def test_what_we_show_reads_back_to_its_last_figure(dimension, system, figure, sign):
    size = dimension.unit(system).size
    back = parse_value(quantity(sign * figure * size, dimension, system), dimension) / size
    rounding = {"abs": 0.00501} if dimension is dim.STATION else {"rel": 5.001e-4}
    assert back == pytest.approx(sign * figure, **rounding)


@seeded(400)
@given(st.sampled_from([item for item in TYPED if item.us.code]), systems, st.floats(-1e9, 1e9))
def test_what_we_write_reads_back_to_the_last_bit(dimension, system, value):
    assert parse_value(exact(value, dimension, system), dimension) == value


@seeded(300)
@given(st.integers(0, 20_000))
def test_a_drawn_length_in_sixteenths_reads_back_exactly(sixteenths):
    assert parse_value(drawn_length(sixteenths / 16, "US"), dim.LENGTH) == sixteenths / 16


@seeded(500)
@given(
    st.sampled_from([(text, dimension) for dimension, _, texts in SPELLINGS for text in texts]),
    st.integers(0, 14),
    st.integers(0, 2),
    st.text("0123456789.,/-+:^*()e '\"°½²⁻٣hvkm%$", max_size=3) | st.text(max_size=2),
)
def test_a_mistyped_value_is_finite_or_an_input_error(spelling, start, cut, junk):
    text, dimension = spelling
    with suppress(InputError):
        assert math.isfinite(parse_value(text[:start] + junk + text[start + cut :], dimension, "US"))


def test_figures_are_rounded_as_a_checker_would():
    assert [number(value) for value in (56.1234, 123456.7, -0.00123456, 9.99996, 2.5, -1e-15)] == [
        *("56.12", "123457", "−0.001235", "10", "2.5", "0")
    ]
    assert [ratio(value) for value in (0.996, 1.0, 1.0001, 250, None)] == ["1.00", "1.00", "1.01", ">99", "—"]
    assert [drawn_length(value, "US") for value in (64.5, 32, 0.375)] == ["5'-4½\"", '32"', '3/8"']
    assert [drawn_length(value, "US") for value in (7.87, 47.24, 47.999)] == ['7.87"', "3'-11.24\"", "4'-0\""]
    assert [station(1099.999 * 12, "US"), station(1030.5 * METRE, "SI")] == ["11+00", "1+030.500"]


@pytest.mark.parametrize(
    ("path", "typed", "dimension", "meant"),
    [
        (("wall", "reinforced_fill", "unit_weight"), "20 pcf", dim.UNIT_WEIGHT, "20 kN/m³"),
        (("wall", "reinforced_fill", "unit_weight"), "125 kN/m3", dim.UNIT_WEIGHT, "125 pcf"),
        (("moment_slab", "length"), "30 in", dim.LENGTH, "30 ft"),
        (("barrier", "concrete_strength"), "28 ksi", dim.STRESS, "28 MPa"),
        (("wall", "traffic_surcharge"), "250 kPa", dim.PRESSURE, "250 psf"),
    ],
)
def test_an_unlikely_value_suggests_the_unit_meant(path, typed, dimension, meant):
    (warning,) = unlikely_values(put(example("barrier-on-a-wall").sections[0], path, parse_value(typed, dimension)))
    assert warning.text("US").endswith(f"Was {meant} meant?")


def test_no_example_draws_such_a_warning():
    parts = [part for project in map(example, EXAMPLES) for part in (*project.sections, *project.products)]
    assert [warning for part in parts for warning in unlikely_values(part)] == []


def test_the_kept_sizes_are_pints_own():
    kept = json.loads(unit_sizes.PATH.read_text(encoding="utf-8"))
    assert kept == {
        code: [pytest.approx(size, rel=1e-14), powers] for code, (size, powers) in unit_sizes.sizes().items()
    }


@pytest.mark.parametrize(
    ("typed", "dimension", "system", "shown"),
    [
        ("20 in", dim.LENGTH, "US", "1'-8\""),
        ("8 in", dim.LENGTH, "US", "0'-8\""),
        ("30 in", dim.LENGTH, "US", "2'-6\""),
        ("30 ft", dim.LENGTH, "US", "30'-0\""),
        ("42 in", dim.SIZE, "US", '42"'),
        ("-3.5 in", dim.SIZE, "US", '−3½"'),
        ("0.0625 in", dim.SIZE, "US", '1/16"'),
        ("0.157 in", dim.SIZE, "US", '0.157"'),
        ("25.64 ft", dim.LENGTH, "US", "25'-7.68\""),
        ("20 in", dim.LENGTH, "SI", "0.508 m"),
        ("60 ksi", dim.STRESS, "SI", "413.7 MPa"),
        ("12 kip", dim.FORCE, "SI", "53.38 kN"),
        ("1.60 /ft", dim.PRICE_PER_LENGTH, "SI", "5.25 /m"),
        ("413.75 MPa", dim.STRESS, "SI", "413.75 MPa"),
    ],
)
def test_an_input_is_shown_as_it_would_be_written_and_reads_back(typed, dimension, system, shown):
    value = parse_value(typed, dimension)
    assert entered(value, dimension, system) == shown
    assert parse_value(shown, dimension) == pytest.approx(value, rel=2e-4)


@pytest.mark.parametrize("typed", ["50 mm", "4 mm", "4.5 mm", '2"', '5"', '0.157"'])
def test_a_product_keeps_its_own_units_in_a_us_project(typed):
    assert product_size(parse_value(typed, dim.SIZE), "US") == typed


@pytest.mark.parametrize(
    ("inches", "dimension", "text"),
    [
        (12, dim.SIZE, '12"'),
        (0.625, dim.SIZE, '5/8"'),
        (180, dim.LENGTH, "15'-0\""),
        (55.4321, dim.LENGTH, "4'-7.43\""),
        (23.999, dim.LENGTH, "2'-0\""),
        (-6.5, dim.SIZE, '−6½"'),
    ],
)
def test_a_length_reads_the_same_in_a_sentence_as_in_its_field(inches, dimension, text):
    assert quantity(inches, dimension, "US") == entered(inches, dimension, "US") == text
