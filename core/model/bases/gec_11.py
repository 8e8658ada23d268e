"""FHWA's GEC 11: line loads on the top two layers. The barrier, slab and panel take NCHRP 663's loads."""

from copestone.core.model.bases import nchrp_663
from copestone.core.model.bases.record import ImpactBasis, LayerImpact, LoadTable

_LINE_LOADS = LoadTable(
    "GEC 11, 7.2.1",
    (),
    {
        "pullout_line_load_1": "1300 lb/ft",
        "pullout_line_load_2": "600 lb/ft",
        "rupture_line_load_1": "2300 lb/ft",
        "rupture_line_load_2": "600 lb/ft",
    },
)

BASIS = ImpactBasis(
    name="GEC 11",
    publication="FHWA-NHI-10-024 (2009), Geotechnical Engineering Circular 11, on MSE walls.",
    needs_confirming=False,
    crash_standard="NCHRP 350",
    levels=("TL-1", "TL-2", "TL-3", "TL-4"),
    tables=(nchrp_663.BARRIER_LOADS, nchrp_663.SLAB_LOADS, nchrp_663.PRESSURES, _LINE_LOADS),
    layer_impact=LayerImpact.LINE_LOADS,
    offers_line_load_method=False,
    panel_pressures_from=nchrp_663.BASIS.name,
    coping_must_clear_panel=True,
    coping_must_develop_barrier=True,
    notes=(nchrp_663.BELOW_TL_3,),
)
