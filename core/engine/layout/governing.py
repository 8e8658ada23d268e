"""The worst of each check along a wall, and where it is."""

from dataclasses import dataclass, field

from copestone.core.calc.results import Results
from copestone.core.engine.layout.places import Place


@dataclass
class Governing:
    results: Results = field(default_factory=Results)
    places: dict[str, Place] = field(default_factory=dict)

    def add(self, found: Results, place: Place) -> None:
        checks = self.results.checks
        for key, check in found.checks.items():
            if key not in checks or check.severity > checks[key].severity:
                checks[key] = check._replace(station=place.station)
                self.places[key] = place
        self.results.include_notes(found)

    def extend(self, other: "Governing") -> None:
        checks = self.results.checks
        for key, check in other.results.checks.items():
            if key not in checks or check.severity > checks[key].severity:
                checks[key] = check
                self.places[key] = other.places[key]
        self.results.include_notes(other.results)
