"""NCHRP Report 663, with AASHTO's barrier loads for NCHRP 350 crash tests."""

from copestone.core.model.bases.record import ImpactBasis, LayerImpact, LevelNote, LoadTable

BARRIER_LOADS = LoadTable(
    "AASHTO LRFD Table A13.2-1",
    ("TL-1", "TL-2", "TL-3", "TL-4", "TL-5", "TL-6"),
    {
        "transverse_force": ["13.5 kip", "27 kip", "54 kip", "54 kip", "124 kip", "175 kip"],
        "longitudinal_force": ["4.5 kip", "9 kip", "18 kip", "18 kip", "41 kip", "58 kip"],
        "vertical_force": ["4.5 kip", "4.5 kip", "4.5 kip", "18 kip", "80 kip", "80 kip"],
        "load_length": ["4 ft", "4 ft", "4 ft", "3.5 ft", "8 ft", "8 ft"],
        "vertical_load_length": ["18 ft", "18 ft", "18 ft", "18 ft", "40 ft", "40 ft"],
        "load_height": ["18 in", "20 in", "24 in", "32 in", "42 in", "56 in"],
        "least_height": ["27 in", "27 in", "27 in", "32 in", "42 in", "90 in"],
    },
)
SLAB_LOADS = LoadTable(
    "NCHRP 663, 7.1",
    (),
    {
        "static_load": "10 kip",
        "sliding_factor": 0.8,
        "overturning_factor": 0.9,
        "least_slab_width": "4.5 ft",
        "least_precast_unit": "10 ft",
    },
)
PRESSURES = LoadTable(
    "NCHRP 663 Fig. 7.4 and 7.7",
    (),
    {
        "pullout_pressure_1": "315 psf",
        "pullout_pressure_2": "230 psf",
        "rupture_pressure_1": "1200 psf",
        "rupture_pressure_2": "230 psf",
        "band_1": "1.8 ft",
        "band_2": "2.5 ft",
    },
)
_LINE_LOADS = LoadTable(
    "NCHRP 663 Fig. 7.6 and 7.8 ‡",
    (),
    {
        "pullout_line_load_1": "575 lb/ft",
        "pullout_line_load_2": "575 lb/ft",
        "rupture_line_load_1": "2160 lb/ft",
        "rupture_line_load_2": "575 lb/ft",
    },
)
BELOW_TL_3 = LevelNote(
    ("TL-1", "TL-2"),
    "Below NCHRP 350 TL-3, only the dynamic load and its height are reduced. The static load and pressures are not.",
    on_any_support=False,
)

BASIS = ImpactBasis(
    name="NCHRP 663",
    publication="NCHRP Report 663 (2010), on barriers placed on MSE walls.",
    needs_confirming=False,
    crash_standard="NCHRP 350",
    levels=("TL-1", "TL-2", "TL-3", "TL-4"),
    tables=(BARRIER_LOADS, SLAB_LOADS, PRESSURES, _LINE_LOADS),
    layer_impact=LayerImpact.PRESSURE_BANDS,
    offers_line_load_method=True,
    panel_pressures_from=None,
    coping_must_clear_panel=False,
    coping_must_develop_barrier=False,
    notes=(BELOW_TL_3,),
)
