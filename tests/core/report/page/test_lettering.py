"""Breaking text into lines."""

import io
from unittest.mock import MagicMock, patch

from fixtures.projects import seeded
from hypothesis import given
from hypothesis import strategies as st
from reportlab.pdfgen.canvas import Canvas

from copestone.core.report.page import lettering
from copestone.core.report.page.blocks import marked_up
from copestone.core.report.page.lettering import SIZE, runs_of, text_width, width_of


def test_markup_gives_raised_and_lowered_runs():
    runs = runs_of("M<sub>c</sub> &lt; L<sup>2</sup>")
    assert [run.words for run in runs] == ["M", "c", " < L", "2"]
    assert runs[1].rise < runs[2].rise == 0 < runs[3].rise


def test_figures_can_be_lined_up_with_spaces():
    assert {round(text_width(words), 1) for words in (*"0123456789", "  ", ". ")} == {round(text_width("0"), 1)}


@seeded(60)
@given(
    st.lists(st.sampled_from([" ", "\n", "kip", "W" * 40, "壁壁", "<sub>max</sub>", "×\u00a02"])), st.floats(40, 300)
)
def test_no_line_overruns_and_no_letter_is_lost(pieces, width):
    words, lines = marked_up("".join(pieces), hang=12), []
    words.wrap(width, 1e6)
    with patch.object(lettering, "write", lambda _, runs, x, *__: lines.append((x, runs))):
        words.paint(Canvas(io.BytesIO()), 0, 0)
    assert all(x + width_of(runs, SIZE) <= width + 1e-6 for x, runs in lines)
    assert "".join("".join(run.words for _, runs in lines for run in runs).split()) == "".join(words.plain.split())


def test_hebrew_and_arabic_are_set_from_the_right_and_joined():
    canvas = MagicMock()
    lettering.write(canvas, [lettering.TextRun("Wall (קיר 12) باب")], 0, 0, SIZE)
    (printed,) = (call.args[0] for call in canvas.beginText().textOut.call_args_list)
    assert printed.startswith("Wall ")
    assert "12 ריק" in printed
    # Beh alone, alef joined to what precedes it, and beh at the start of a word.
    assert "\ufe8f\ufe8e\ufe91" in printed


@seeded(200)
@given(st.text(st.characters() | st.sampled_from("אב\u064e\u0628 (1\t\u2067\u2069\u202b\u200d")))
def test_any_text_from_the_right_can_be_measured(words):
    assert text_width(words + "א") > 0
