"""What lights up on the section when a check is chosen."""


def concerned(check_id: str) -> set[str]:
    """The tags of what a check is about."""
    words = check_id.split(".")
    if words[0] == "layers":
        return {f"layer.{words[1] if words[-1] != 'clearance' else 1}"} if len(words) > 1 else set()
    if words[-1] in ("global", "compound"):
        return {check_id}
    if words[0] == "barrier":
        return {"barrier", "load", f"hinge {words[-1]}"}
    return {
        "slab.sliding": {"slab", "coping", "barrier", "weight", "load"},
        "slab.overturning": {"pivot", "weight", "load"},
        "slab.bending": {"slab.bending"},
        "slab.clearance": {"panel"},
        "coping.bending": {"coping.bending", "load"},
        "wall.embedment": {"toe"},
        "wall.embedded_length": {"active"},
    }.get(check_id) or {
        "flood" if words[-1] == "scour" else {"wall": "block", "facing": "panel"}.get(words[0], words[0])
    }
