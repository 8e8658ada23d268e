"""What is highlighted on the section when a check is chosen."""

from copestone.core.calc.subjects import Subject


def concerned(subject: Subject) -> set[str]:
    """The tags of what a check is about. A cut, a hinge or a slip surface is tagged with its check's id."""
    if subject.layer:
        return {f"layer.{subject.layer}"}
    shows = subject.component.shows if subject.mode.shows is None else subject.mode.shows
    return {subject.id, *shows}
