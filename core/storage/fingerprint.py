"""A short digest of a project's inputs, the same in either system of units and in every version."""

import hashlib
import json
from typing import Any

from copestone.core.memo import constant
from copestone.core.model.fields import Spec
from copestone.core.model.part import Part, fields
from copestone.core.model.project import Project
from copestone.core.storage.defaults import frozen


def project_fingerprint(project: Project) -> str:
    parts = [_essence(part, key) for key in ("sections", "products", "layouts") for part in getattr(project, key)]
    text = json.dumps([*parts, _essence(project.prices, "prices")], sort_keys=True)
    digest = hashlib.sha256(text.encode()).hexdigest().upper()
    return f"{digest[:4]}-{digest[4:8]}-{digest[8:12]}"


def _essence(value: Any, path: str) -> Any:
    if isinstance(value, Part):
        found = {}
        for name, field in fields(type(value)).items():
            item = _essence(getattr(value, name), f"{path}.{name}")
            derived = field.spec.derived and not field.applies(value)
            if not derived and item not in _left_out(f"{path}.{name}", field.spec):
                found[name] = item
        return found
    if isinstance(value, tuple):
        return [_essence(item, path) for item in value]
    return value if value is None or isinstance(value, str) else float(value) + 0.0


@constant
def _left_out(path: str, spec: Spec) -> tuple[Any, ...]:
    """A key's default is left out, so that a key which a later version adds leaves old fingerprints as they were."""
    if path == "layouts.courses":
        # Before there was such a key, every layout was parallel.
        return ("parallel",)
    if path == "sections.wall.barrier_load":
        # Before there was such a key, the barrier weighed nothing on the wall.
        return (False,)
    return None, [], spec.read(frozen()[path], False) if path in frozen() else None
