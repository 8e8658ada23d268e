"""AASHTO LRFD 2004: a triangular pressure on the layers. The barrier, slab and panel take NCHRP 663's loads."""

from copestone.core.model.bases import nchrp_663
from copestone.core.model.bases.record import ImpactBasis, LayerImpact, LoadTable

_SPREADS = LoadTable(
    "AASHTO LRFD 2004, 11.10.10.2 ‡",
    (),
    {
        "pullout_spread": "20 ft",
        "rupture_spread": "5 ft",
    },
)

BASIS = ImpactBasis(
    name="AASHTO 2004",
    publication="AASHTO LRFD Bridge Design Specifications, 3rd edition (2004).",
    needs_confirming=False,
    crash_standard="NCHRP 350",
    levels=("TL-1", "TL-2", "TL-3", "TL-4"),
    tables=(nchrp_663.BARRIER_LOADS, nchrp_663.SLAB_LOADS, nchrp_663.PRESSURES, _SPREADS),
    layer_impact=LayerImpact.TRIANGLE,
    offers_line_load_method=False,
    panel_pressures_from=nchrp_663.BASIS.name,
    coping_must_clear_panel=False,
    coping_must_develop_barrier=False,
    notes=(nchrp_663.BELOW_TL_3,),
)
