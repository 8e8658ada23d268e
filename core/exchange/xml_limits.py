"""A quick pass that refuses XML which would swell in memory, before any tree is built from it."""

from xml.parsers import expat

from copestone.core.errors import InputError

MAX_XML_DEPTH = 64


def check_xml(document: str | bytes, max_elements: int) -> None:
    depth = elements = 0

    def start(*_: object) -> None:
        nonlocal depth, elements
        depth += 1
        elements += 1
        if depth > MAX_XML_DEPTH:
            raise InputError(f"its XML is nested more than {MAX_XML_DEPTH} deep")
        if elements > max_elements:
            raise InputError(f"its XML has more than {max_elements:,} elements")

    def end(_: str) -> None:
        nonlocal depth
        depth -= 1

    def doctype(_name: str, _system: str | None, _public: str | None, has_declarations: bool) -> None:
        if has_declarations:
            raise InputError("its XML declares entities or defaults in a DOCTYPE, which are not accepted")

    def skipped(name: str, _: bool) -> None:
        raise InputError(f"its XML uses the entity “{name}”, which is not accepted")

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.StartDoctypeDeclHandler = doctype
    parser.SkippedEntityHandler = skipped
    try:
        parser.Parse(document, True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise InputError(f"is not XML, or is damaged or cut short ({cause})", f"line {error.lineno}") from None
    except (LookupError, ValueError):
        raise InputError("its XML is in an encoding that cannot be read") from None
