"""How a design looks in the tree and the 3D view. Saved documents name this module and its class."""

from typing import Any

from ....inputs.errors import CamcogError
from .. import designs
from .icons import icon


class DesignView:
    """The view provider of a design's object or of one of its parts. It keeps no state."""

    def attach(self, view: Any) -> None:
        self.view = view

    def getIcon(self) -> str:
        design = designs.design_object(self.view.Object) if hasattr(self, "view") else None
        return icon(getattr(design, "Kind", "design"))

    def doubleClicked(self, view: Any) -> bool:
        from .panel import edit

        if design := designs.design_object(view.Object):
            edit(design)
        return True

    def setupContextMenu(self, view: Any, menu: Any) -> None:
        menu.addAction("Edit design").triggered.connect(lambda *_: self.doubleClicked(view))

    def dumps(self) -> None:
        return None

    def loads(self, state: Any) -> None:
        return None

    __getstate__ = dumps
    __setstate__ = loads


def dress(obj: Any) -> None:
    """Give an object its icon, its panel and its part's colour. A Body's feature keeps the Body's."""
    view, provider = obj.ViewObject, DesignView()
    provider.attach(view)
    view.Proxy = provider
    if obj.isDerivedFrom("PartDesign::Feature"):
        return
    try:
        view.ShapeColor = tuple(designs.color_of(obj))
    except CamcogError:
        return
