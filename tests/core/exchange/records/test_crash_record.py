import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from copestone.core.errors import InputError
from copestone.core.exchange.records.crash_record import analyze_record
from copestone.core.exchange.records.record_columns import RecordColumns, guess_record
from copestone.core.exchange.records.signals import cfc_filter, moving_mean
from copestone.core.exchange.tables.table import pasted_table

METRE = 1000 / 25.4
G = 9.80665 * METRE
TIME = np.arange(801) / 2000
PULSE = np.sin(np.pi * np.clip((TIME - 0.02) / 0.1, 0, 1))
STEADY = np.ones_like(TIME)
HEADER = "Time (s),ax (g),ay (g),Yaw (deg)"


def record(*channels, header=HEADER):
    rows = (",".join(f"{value:.12g}" for value in row) for row in zip(*channels, strict=True))
    return "\n".join([",".join(header.split(",")[: len(channels)]), *rows])


def analyze(text, degrees=90, weight=5, **changes):
    table = pasted_table(text)
    return analyze_record(table, replace(guess_record(table, 0.4).columns, **changes), weight, math.radians(degrees))


def noted(result, words):
    return any(words in note for note in result.notes)


@pytest.mark.parametrize("rate", [600, 1000, 10_000])
def test_the_filter_stays_in_the_sae_j211_corridor_with_no_phase_shift(rate):
    impulse = np.zeros(10 * rate)
    impulse[5 * rate] = 1
    response = np.fft.rfft(np.roll(cfc_filter(impulse, rate, 60), -5 * rate))
    assert np.abs(response.imag).max() < 1e-9
    hertz = np.arange(1, len(response)) / 10
    octaves, gain = np.log2(hertz), 20 * np.log10(np.abs(response[1:]) + 1e-30)
    # Class 60 has corners at 0.1, 60 and 100 Hz, and then falls by 9 to 24 dB an octave.
    beyond = np.maximum(octaves - np.log2(100), 0)
    upper = np.maximum(0.5 - 9 * beyond, -40)
    lower = np.interp(octaves, np.log2([0.1, 60, 100]), [-0.5, -1, -4]) - 24 * beyond
    assert (gain <= upper).all()
    # Close to half the sampling rate any digital filter falls faster.
    assert (gain >= lower)[(hertz <= max(100, rate / 10)) & (lower > -40)].all()


def test_the_mean_spans_50_ms_even_between_samples():
    time = np.arange(400) / 730
    mean = moving_mean(np.sin(20 * time), 730, 0.05)
    assert mean[30:-30] == pytest.approx(np.sin(20 * time[30:-30]) * math.sin(0.5) / 0.5, abs=2e-4)


def test_a_half_sine_on_a_bogie():
    result = analyze(record(TIME, -10 * PULSE))
    assert result.peak_force == pytest.approx(50 * math.sin(math.pi / 4) / (math.pi / 4), rel=1e-3)
    assert (result.peak_time, result.sampling_rate) == pytest.approx((0.07, 2000))
    time, force = np.array(result.history).T
    assert (time[0], force.max()) == (0, result.peak_force)
    assert np.trapezoid(force, time) == pytest.approx(50 * 0.2 / math.pi, rel=1e-3)
    assert result.notes == ()


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(
    ("heading", "yaw"),
    [
        ("Yaw (deg)", 100 * TIME),
        ("Yaw (rad)", np.radians(100 * TIME)),
        ("Yaw rate (deg/s)", 100 * STEADY),
        ("Yaw rate (rad/s)", np.radians(100 * STEADY)),
        ("Yaw (deg)", 25 - 100 * TIME),
        ("Yaw (deg)", (355 + 100 * TIME) % 360),
    ],
)
def test_equation_6_1_on_either_side_with_any_kind_of_yaw(side, heading, yaw):
    text = record(TIME, -6 * STEADY, side * 15 * STEADY, side * yaw, header=HEADER.replace("Yaw (deg)", heading))
    time, force = np.array(analyze(text, 25).history).T
    for moment in (0.05, 0.15, 0.35):
        angle = math.radians(25 - 100 * moment)
        assert np.interp(moment, time, force) == pytest.approx(5 * (6 * math.sin(angle) + 15 * math.cos(angle)), 1e-4)


@pytest.mark.parametrize(("along", "across"), [(10, 2), (4, -9)])
def test_flail_space_under_steady_acceleration(along, across):
    result = analyze(record(TIME, -along * STEADY, across * STEADY), 25)
    contact = min(math.sqrt(2 * 0.6 * METRE / (along * G)), math.sqrt(2 * 0.3 * METRE / (abs(across) * G)))
    assert result.impact_velocity == pytest.approx((along * G * contact, abs(across) * G * contact), rel=1e-4)
    assert result.ridedown == pytest.approx((along * G, abs(across) * G))


def test_ridedown_counts_only_what_follows_the_contact():
    later = np.sin(np.pi * np.clip((TIME - 0.3) / 0.04, 0, 1))
    result = analyze(record(TIME, -10 * PULSE - 4 * later))
    assert result.impact_velocity == pytest.approx((10 * G * 0.2 / math.pi, 0), rel=1e-3)
    assert result.ridedown == pytest.approx((4 * G * math.sin(math.pi / 8) / (math.pi / 8), 0), rel=2e-3)


def test_a_gentle_impact_never_reaches_the_interior():
    result = analyze(record(TIME, -1.5 * PULSE))
    assert (result.impact_velocity, result.ridedown) == (None, None)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (record(TIME * 1000, -10 * 9.80665 * PULSE, header="time_ms,acc_x [m/s2]"), None),
        (record(TIME, -10 * G / 12 * PULSE, header="t (sec),Longitudinal (ft/s²)"), None),
        (record(TIME * 1000, -10 * PULSE, header="t,a"), "“a” states no unit, and was read in g"),
        (record(TIME, 10 * PULSE), "slowing down"),
        (record(TIME + 12, -10 * PULSE), "starts at 12 s"),
        (record(np.r_[TIME[:200] - 0.1, TIME], np.r_[np.zeros(200), -10 * PULSE]), "moment of impact"),
        (record(np.delete(TIME, [99, 100]), np.delete(-10 * PULSE, [99, 100])), "1.5 ms, before row 101"),
        (record(TIME + 5e-5 * (np.arange(801) % 2), -10 * PULSE), "uneven"),
    ],
    ids=range(8),
)
def test_the_same_impact_recorded_in_other_ways(text, note):
    result, plain = analyze(text), analyze(record(TIME, -10 * PULSE))
    assert (result.peak_force, result.peak_time) == pytest.approx((plain.peak_force, plain.peak_time), rel=1e-3)
    assert result.impact_velocity == pytest.approx(plain.impact_velocity, rel=1e-3)
    assert noted(result, note) if note else not result.notes


def test_a_yaw_of_the_wrong_sign_is_noted():
    assert noted(analyze(record(TIME, -6 * PULSE, 15 * PULSE, -100 * TIME), 25), "wrong sign")


def test_a_long_noisy_record_is_thinned_and_keeps_its_peak():
    time = np.arange(20_000) / 1000
    result = analyze(
        record(time, np.random.default_rng(1).normal(size=len(time)) - 10 * np.exp(-((time - 1) ** 2) * 400))
    )
    assert len(result.history) == 2000
    assert (result.peak_time, result.peak_force) in result.history


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (record(np.r_[TIME[:5], TIME[4:-1]], -PULSE), {}, "row 7, column A.*repeats that of row 6"),
        (record(np.r_[TIME[:400], TIME[:401]], -PULSE), {}, "row 402.*goes back"),
        (record(np.r_[TIME[:400], TIME[400:] + 0.01], -PULSE), {}, "row 402.*10.5 ms of the record is missing"),
        (record(TIME * 10, -PULSE), {}, "sampling rate is 200 Hz"),
        (record(TIME[:50], -PULSE[:50]), {}, "less than the 50 ms mean"),
        (record(TIME, -PULSE) + "\n0.4005,", {}, "row 803, column B.*is empty"),
        (record(TIME, 0 * PULSE), {}, "zero throughout"),
        (record(TIME, -PULSE), {"degrees": 25}, "needs the lateral"),
        (record(TIME, -PULSE), {"degrees": 0}, "Impact angle"),
        (record(TIME, -PULSE), {"weight": math.nan}, "Vehicle weight"),
        (record(TIME, -PULSE), {"acceleration_unit": "m/s²"}, "headed g, but the unit chosen is m/s²"),
    ],
    ids=range(11),
)
def test_refusals(text, options, message):
    with pytest.raises(InputError, match=message):
        analyze(text, **options)


def test_columns_are_guessed_among_other_channels():
    header = "Sample,Roll (deg/s),YawRate (rad/s),Z accel (g),Y accel (g),X velocity (m/s),X accel (g),Time (ms)"
    table = pasted_table(f"{header}\n1,0,0,0,0,0,0,0\n2,0,0,0,0,0,0,0.1")
    assert guess_record(table, 0.4).columns == RecordColumns(7, 6, 4, 2, "ms", "g", "rad/s")


ALONG, ACROSS, TRAVEL = -8 * PULSE, 14 * PULSE, 20 * TIME


@pytest.mark.parametrize(
    ("header", "channels", "note"),
    [
        ("Time (s),Ch1 (g),Ch2 (g)", (ALONG, ACROSS), "“Ch2 (g)” is taken for the lateral"),
        ("", (ALONG, ACROSS), "column 3 is taken for the lateral"),
        ("t,A1,A2,A3", (ALONG, ACROSS, PULSE), "“A1” is taken for the longitudinal"),
        ("t,Long. (g),Ch2 (g)", (ALONG, ACROSS), "“Ch2 (g)” is taken for the lateral"),
        ("t,ax (mm/s^2),ay (mm/s^2)", (ALONG * 9806.65, ACROSS * 9806.65), None),
        ("t,ax [mm/ms2],ay [in/s/s]", (ALONG * 0.00980665, ACROSS * G), None),
        ("t,X (m),Y (m),X (g),Y (g)", (TRAVEL, TRAVEL, ALONG, ACROSS), None),
        ("t,x,y,acc_y,acc_x", (TRAVEL, TRAVEL, ACROSS, ALONG), None),
        ("t,posX,vx,Longitudinal,Lateral", (TRAVEL, 27 - TRAVEL, ALONG, ACROSS), None),
        ("Time,10VEHCCG0000ACZP,10VEHCCG0000ACYP,10VEHCCG0000ACXP", (PULSE, ACROSS, ALONG), None),
        ("t,X 50 ms avg (g),X (g),Y (g)", (PULSE, ALONG, ACROSS), "and not “X 50 ms avg (g)”"),
    ],
)
def test_channels_as_laboratories_and_solvers_name_them(header, channels, note):
    table = pasted_table(record(TIME, *channels, header=header))
    guess = guess_record(table, math.radians(25))
    assert not guess.doubts
    assert noted(guess, note) if note else not guess.notes
    steady = 5 * (8 * math.sin(math.radians(25)) + 14 * math.cos(math.radians(25)))
    peak = analyze_record(table, guess.columns, 5, math.radians(25)).peak_force
    assert peak == pytest.approx(steady * math.sin(math.pi / 4) / (math.pi / 4), rel=1e-3)


@pytest.mark.parametrize(
    ("header", "channels", "choice"),
    [
        ("t,Ch1 (g),Ch2 (g)", (ACROSS, ALONG), "longitudinal"),
        ("t,Ch1,Ch2,Ch3,Ch4", (ALONG, ACROSS, PULSE, PULSE), "longitudinal"),
        ("t,x,y", (TRAVEL, TRAVEL), "longitudinal"),
        ("t,x (m),y (m)", (PULSE, PULSE), "longitudinal"),
        ("t,ax,ay", (ALONG * 9.81, ACROSS * 9.81), "acceleration-unit"),
        ("t,ax (counts),ay (counts)", (ALONG * 800, ACROSS * 800), "acceleration-unit"),
    ],
)
def test_channels_that_are_in_doubt(header, channels, choice):
    guess = guess_record(pasted_table(record(TIME, *channels, header=header)), math.radians(25))
    assert guess.doubts[0].choice == choice


SHORT = record(TIME[:200:2], *(np.round(size * PULSE[:200:2], 2) for size in (-6, 15, 9)))


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(
    st.lists(st.tuples(st.integers(0, len(SHORT)), st.integers(0, 9), st.text("09.,-e\n g", max_size=4)), max_size=3)
)
def test_mutated_input_raises_only_input_errors(edits):
    text = SHORT
    for at, cut, insert in edits:
        text = text[:at] + insert + text[at + cut :]
    try:
        result = analyze(text, 25)
    except InputError as error:
        assert error.place
    else:
        assert np.isfinite(result.history).all()
