"""NCHRP 22-20(2): NCHRP 663's method, with loads for MASH crash tests up to TL-5."""

from copestone.core.model.bases.record import ImpactBasis, LayerImpact, LevelNote, LoadTable

_COLUMNS = ("TL-1 TL-2 TL-3", "TL-4", "TL-4 over 36 in", "TL-5", "TL-5 over 42 in")
_TRANSCRIBED = LoadTable(
    "NCHRP 22-20(2), Web-Only Document 326 †",
    _COLUMNS,
    {
        "transverse_force": ["70 kip", "70 kip", "80 kip", "160 kip", "260 kip"],
        "static_load": ["23 kip", "28 kip", "28 kip", "80 kip", "132 kip"],
        "load_height": ["24 in", "25 in", "30 in", "34 in", "43 in"],
        "least_height": ["32 in", "36 in", "36 in", "42 in", "42 in"],
        "least_slab_width": ["4 ft", "4.5 ft", "4.5 ft", "7 ft", "12 ft"],
        "least_precast_unit": ["10 ft", "10 ft", "10 ft", "15 ft", "15 ft"],
        "pullout_pressure_1": ["370 psf", "370 psf", "370 psf", "725 psf", "1240 psf"],
        "pullout_pressure_2": ["165 psf", "270 psf", "270 psf", "400 psf", "680 psf"],
        "rupture_pressure_1": ["1415 psf", "1755 psf", "1755 psf", "3250 psf", "4440 psf"],
        "rupture_pressure_2": ["300 psf", "300 psf", "300 psf", "485 psf", "675 psf"],
        "band_1": ["2.25 ft", "2.25 ft", "2.25 ft", "1.6 ft", "1.6 ft"],
        "band_2": "2.5 ft",
        "sliding_factor": 1.0,
        "overturning_factor": 1.0,
    },
)
_RECALLED = LoadTable(
    "NCHRP 22-20(2), Web-Only Document 326 ‡",
    _COLUMNS,
    {
        "load_length": ["4 ft", "4 ft", "5 ft", "10 ft", "10 ft"],
        "longitudinal_force": ["18 kip", "22 kip", "27 kip", "75 kip", "75 kip"],
        "vertical_force": ["4.5 kip", "38 kip", "33 kip", "160 kip", "80 kip"],
        "vertical_load_length": ["18 ft", "18 ft", "18 ft", "40 ft", "40 ft"],
    },
)
_BELOW_TL_3 = LevelNote(
    ("TL-1", "TL-2"), "NCHRP 22-20(2) starts at MASH TL-3, so this section uses the TL-3 loads.", on_any_support=True
)

BASIS = ImpactBasis(
    name="NCHRP 22-20(2)",
    publication="NCHRP Web-Only Document 326, on barriers on MSE walls under MASH.",
    needs_confirming=True,
    crash_standard="MASH",
    levels=("TL-1", "TL-2", "TL-3", "TL-4", "TL-5"),
    tables=(_TRANSCRIBED, _RECALLED),
    layer_impact=LayerImpact.PRESSURE_BANDS,
    offers_line_load_method=True,
    panel_pressures_from=None,
    coping_must_clear_panel=False,
    coping_must_develop_barrier=False,
    notes=(_BELOW_TL_3,),
)
