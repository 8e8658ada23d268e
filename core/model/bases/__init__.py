"""The impact bases. Each has a module of its own, and is registered here."""

from copestone.core.model.bases import aashto_2004, gec_11, nchrp_22_20, nchrp_663

BASES = {
    basis.name: basis
    for basis in (
        nchrp_663.BASIS,
        gec_11.BASIS,
        nchrp_22_20.BASIS,
        aashto_2004.BASIS,
    )
}
