"""What lights up on the section when a check is chosen."""

_ALL_BARS = {"barrier bars", "moment_slab bars", "footing bars", "deck bars"}
# These light their own cut, and with it the load.
_ON_A_CUT = {
    "cut",
    "shear",
    "bending",
    "joint_shear",
    "barrier_moment",
    "face",
    "girder",
    "vertical",
    "wheel",
    "toe",
    "any_steel",
}
_TAGS = {
    "barrier.least_steel": {"barrier bars"},
    "bars.spacing": _ALL_BARS,
    "bars.along_the_slab": {"moment_slab bars"},
    "barrier.roadway": {"base"},
    "bars.sizes": _ALL_BARS,
    "deck.bar_spacing": {"deck bars"},
    "deck.end_length": {"deck bars"},
    "path.barrier": {"barrier"},
    "path.support": {"base"},
    "path.slab": {"coping", "slab"},
    "path.joint_dowels": {"slab"},
    "path.deck": {"deck"},
    "path.panel": {"panel"},
    "path.connections": {"panel"},
    "path.external_stability": {"block", "foundation"},
    "slab.sliding": {"slab", "coping", "barrier", "weight", "load"},
    "slab.overturning": {"pivot", "weight", "load"},
    "slab.vertical_load": {"pivot", "weight"},
    "slab.clearance": {"panel"},
    "slab.panel_fit": {"panel"},
    "slab.development": {"moment_slab bars"},
    "slab.joint_dowels": {"joint dowels"},
    "slab.joint_dowel_embedment": {"joint dowels"},
    "wall.embedment": {"toe"},
    "wall.embedded_length": {"active"},
    "wall.top_layer": {"layer.1"},
}
_PARTS = {"wall": "block", "facing": "panel", "bars": "faults", "shear_key": "shear key"}


def concerned(check_id: str) -> set[str]:
    """The tags of what a check is about. A cut, a hinge or a slip surface is tagged with its check's id."""
    part, *rest = check_id.split(".")
    last = rest[-1] if rest else ""
    if check_id in _TAGS:
        return _TAGS[check_id]
    if part == "layers":
        return {f"layer.{rest[0] if last != 'clearance' else 1}"} if rest else set()
    if last in ("global", "compound"):
        return {check_id}
    if last in _ON_A_CUT and part in ("barrier", "coping", "slab", "deck"):
        return {check_id, "load"} if part != "deck" else {check_id}
    if last == "anchorage":
        return {"barrier bars"}
    if last == "base_shear":
        return {"base", "load"}
    if part == "barrier":
        return {"barrier", "load", "barrier.end" if last == "development" else check_id}
    return {"flood" if last == "scour" else _PARTS.get(part, part)}
