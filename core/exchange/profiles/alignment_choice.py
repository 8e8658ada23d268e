"""Which profiles of a LandXML file are the roadway, the leveling pad and the ground."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from copestone.core.exchange.doubt import Doubt
from copestone.core.exchange.profiles import headings
from copestone.core.exchange.profiles.alignment import AlignmentProfile
from copestone.core.exchange.profiles.headings import Meaning, meaning_of
from copestone.core.exchange.profiles.profile_rows import AlignmentLines

LINE_ROLES = {"roadway": "roadway", "pad": "leveling pad", "ground": "ground"}


@dataclass(frozen=True)
class AlignmentGuess:
    """`lines` holds the index of each role's profile."""

    lines: dict[str, int | None]
    notes: tuple[str, ...]
    doubts: tuple[Doubt, ...]

    def chosen(self, profiles: Sequence[AlignmentProfile]) -> AlignmentLines:
        pad, ground = (None if index is None else profiles[index] for index in map(self.lines.get, ("pad", "ground")))
        return profiles[self.lines["roadway"] or 0], pad, ground


def guess_lines(profiles: Sequence[AlignmentProfile], given: Mapping[str, int | None] | None = None) -> AlignmentGuess:
    """The pad and the ground come from the roadway's own alignment, since another has other stations."""
    lines, notes, doubts = dict(given or {}), [], []
    options = [profile.description for profile in profiles]
    meanings = [_meaning(profile, profiles) for profile in profiles]
    for role, noun in LINE_ROLES.items():
        if role in lines:
            continue
        roadway = lines.get("roadway")
        pool = [
            index
            for index, profile in enumerate(profiles)
            if meanings[index].role == role
            and index not in lines.values()
            and (roadway is None or profile.alignment == profiles[roadway].alignment)
        ]
        pool.sort(key=lambda index: meanings[index].rank)
        lines[role] = best = pool[0] if pool else 0 if role == "roadway" else None
        if best is None:
            continue
        rivals = [i for i in pool if meanings[i] == meanings[best] or profiles[i].alignment != profiles[best].alignment]
        if profiles[best].fault:
            cause = f"{profiles[best].fault}; correct the file, or choose a part of the rest as the {noun}"
            doubts.append(Doubt(cause, "", role, options))
        elif len(rivals) != 1:
            count = "several profiles could be" if rivals else "no profile seems to be"
            doubts.append(Doubt(f"{count} the {noun}; choose one", "", role, options))
        elif len(profiles) > 1:
            notes.append(f"“{profiles[best].name}” is taken for the {noun}.")
    return AlignmentGuess(lines, tuple(notes), tuple(doubts))


def _meaning(profile: AlignmentProfile, profiles: Sequence[AlignmentProfile]) -> Meaning:
    """A name counts if it is clear. Otherwise a design profile is a roadway, and a surface's profile is ground."""
    meaning = meaning_of(profile.own_name)
    if not profile.is_ground:
        is_clear = meaning.role in ("pad", "ground") and meaning != headings.FINISHED_GROUND
        return meaning if is_clear else Meaning("roadway", 1 if meaning == headings.TOP_OF_WALL else 0)
    if meaning.role == "ground" and meaning != headings.FINISHED_GROUND:
        return meaning
    if meaning.role == "roadway" or meaning == headings.FINISHED_GROUND:
        # A finished surface that follows the design profile is the road itself, and not the ground before the wall.
        designs = [other for other in profiles if not other.is_ground and other.alignment == profile.alignment]
        is_lower = any(profile.lies_below(design) for design in designs[:10])
        return headings.FINISHED_GROUND if is_lower else Meaning("roadway", 2)
    return Meaning("ground", 2)
