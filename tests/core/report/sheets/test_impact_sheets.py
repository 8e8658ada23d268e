import io

import pytest
from pypdf import PdfReader

from copestone.core import api
from copestone.core.storage.examples import example


@pytest.mark.parametrize(("units", "said"), [("US", "4951 lb"), ("SI", "101.7 km/h")])
def test_the_simulated_impact_takes_a_page_at_most(tmp_path, units, said):
    project = example("test-wall").but(units=units)
    api.write_sheets(project, tmp_path / "sheets.pdf", length="full")
    pages = [
        " ".join(page.extract_text().split())
        for page in PdfReader(io.BytesIO((tmp_path / "sheets.pdf").read_bytes())).pages
    ]
    first = next(number for number, page in enumerate(pages) if "Simulated impact: the top moves" in page)
    text = " ".join(pages[first : first + 2])
    for words in (said, "magnified", "Bottom of the coping", "crushing the vehicle", "decides no check"):
        assert words in text
