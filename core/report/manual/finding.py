"""Finding text by the words that people use for it."""

import re

from copestone.core.report.manual.topics import meanings


class Query:
    """Every word must be there: as the start of a word, in the singular or plural, or as the program's own word.

    A doubled l, as the British write before -ing, is taken as one.
    """

    def __init__(self, text: str) -> None:
        text = " ".join(text[:100].casefold().replace("’", "'").replace("′", "'").split())
        others = meanings()["words"]
        phrases = "|".join(f"{re.escape(phrase)}s?" for phrase in others if " " in phrase)
        self._words = []
        for word in re.findall(rf"{phrases}|\S+", text):
            stem = word.removesuffix("s") if len(word) > 3 and not word.endswith("ss") else word
            own = [name for key in others if key in (word, stem) for name in others[key]]
            # The program's own words must be whole, or "bar" would find every barrier.
            choices = [re.sub("ll(?=ing)", "ll?", re.escape(stem)), *(rf"{re.escape(name)}s?\b" for name in own)]
            self._words.append(rf"(?<!\w)(?:{'|'.join(choices)})")
        self._patterns = [re.compile(word, re.IGNORECASE) for word in self._words]

    def __bool__(self) -> bool:
        return bool(self._words)

    @property
    def any_word(self) -> str:
        """A regular expression for each place that one of the words is at."""
        return "|".join(self._words)

    def is_in(self, text: str) -> bool:
        return all(pattern.search(text) for pattern in self._patterns)

    def count(self, text: str) -> int:
        return sum(len(pattern.findall(text)) for pattern in self._patterns)

    def rank(self, title: str, text: str) -> tuple[int, int] | None:
        """Sorts the best first: most words in the title, and then the shortest title. None if a word is missing."""
        if not self.is_in(f"{title} {text}"):
            return None
        return sum(not pattern.search(title) for pattern in self._patterns), len(title)
