"""What the commands and the dialogs share when they add to the project."""

from copestone.app.document import Document, Focus
from copestone.core.errors import InputError
from copestone.core.model import edits
from copestone.core.model.materials import Product
from copestone.core.model.metric import in_round_units


def next_focus(document: Document, kind: str) -> Focus:
    return Focus((kind, len(getattr(document.project, kind))))


def add_product(document: Document, product: Product | None = None) -> None:
    if product and product in document.project.products:
        document.look_at(Focus(("products", document.project.products.index(product))))
        return
    product = product or in_round_units(Product(name="Product"), document.system)
    named = product.but(name=edits.free_name(product.name, document.project.products))
    document.apply(
        "Add a product", lambda project: edits.append(project, ("products",), named), next_focus(document, "products")
    )


def section_name(document: Document) -> str:
    """The name of the section on view, or else of the first section."""
    if not document.project.sections:
        raise InputError("a wall needs a section; add one from the Section menu")
    return (document.own_section or document.project.sections[0]).name
