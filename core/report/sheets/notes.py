"""The designer's notes, each put under the heading or the check that it names."""

from collections.abc import Sequence

from reportlab.platypus import Flowable

from copestone.core.model.sheet_notes import SheetNote
from copestone.core.report.page import blocks
from copestone.core.report.page.references import Anchor


def _plain(name: str) -> str:
    return " ".join(name.split()).casefold()


def note_story(note: SheetNote, stray: bool = False) -> list[Flowable]:
    label = f"Designer's note on “{note.part}”" if stray and note.part.strip() else "Designer's note"
    paragraphs = [paragraph for paragraph in note.text.splitlines() if paragraph.strip()]
    return [
        blocks.text(paragraph if index else f"{label}: {paragraph}", hue="accent", before=2, after=3)
        for index, paragraph in enumerate(paragraphs)
    ]


def with_notes(story: Sequence[Flowable], notes: Sequence[SheetNote]) -> tuple[list[Flowable], list[SheetNote]]:
    """The story with each note after the title of its part, and the notes whose part it does not have."""
    waiting, noted, due = list(notes), list[Flowable](), list[SheetNote]()
    for item in story:
        noted += [item, *(line for note in due for line in note_story(note))]
        due = []
        if waiting and isinstance(item, Anchor):
            names = set(map(_plain, item.names))
            due = [note for note in waiting if _plain(note.part) in names]
            waiting = [note for note in waiting if _plain(note.part) not in names]
    return noted, waiting


def parts_in(story: Sequence[Flowable]) -> dict[str, str]:
    """The key and the title of each part that can take a note."""
    return {item.names[0]: item.names[-1] for item in story if isinstance(item, Anchor) and item.names}
