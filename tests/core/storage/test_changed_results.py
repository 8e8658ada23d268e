"""How today's results are compared with those that were saved."""

from copestone.core.engine.outcomes import OVERALL, Outcome, OutcomeKey, differences


def outcomes(**results):
    return {
        OutcomeKey("section", "A", OVERALL if name == "overall" else name): Outcome(name, *result)
        for name, result in results.items()
    }


def test_the_most_serious_differences_come_first_and_in_plain_words():
    passes, fails, incomplete = ("pass", 0.5), ("fail", 1.5), ("incomplete", None)
    before = outcomes(moved=passes, gone=fails, fixed=fails, doubted=passes, broken=passes, overall=("pass", None))
    after = outcomes(moved=("pass", 0.6), fixed=passes, doubted=incomplete, broken=fails, overall=("fail", None))
    after |= outcomes(harmless=passes, found=fails)
    assert [(change.title, change.words, change.changes_verdict) for change in differences(before, after)] == [
        ("Overall verdict", "Passed, now fails", True),
        ("broken", "Passed, now fails", True),
        ("found", "Was not checked, now fails", True),
        ("doubted", "Passed, now incomplete", True),
        ("fixed", "Failed, now passes", True),
        ("gone", "Failed, now not checked", True),
        ("moved", "Still passes", False),
        ("harmless", "Was not checked, now passes", False),
    ]


def test_new_wording_or_a_trace_of_rounding_is_no_difference():
    key = OutcomeKey("section", "A", "barrier.height")
    before, after = Outcome("Least height", "pass", 0.8), Outcome("Minimum height", "pass", 0.8001)
    assert differences({key: before}, {key: after}) == []


def test_a_small_change_is_shown_with_enough_digits_to_see_it():
    (change,) = differences(outcomes(moved=("pass", 0.2181)), outcomes(moved=("pass", 0.219)))
    assert change.texts == ("0.2181 pass", "0.2190 pass")
