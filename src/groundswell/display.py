"""How public objects show themselves, though their layers import no view.

A class takes a mixin from here. The package's root says where the views are, and they are loaded
when something is first shown.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


class Views(Protocol):
    """Each function picks its view by the class of what is shown."""

    def html(self, shown: object) -> str: ...

    def frame(self, shown: object) -> "DataFrame": ...

    def plot(self, shown: object, figure: "Figure | None") -> "Figure": ...


_load_views: Callable[[], Views]


def provide(load: Callable[[], Views]) -> None:
    global _load_views
    _load_views = load


class Tabular:
    """An object that a notebook shows as a table, and that gives a data frame."""

    def to_frame(self) -> "DataFrame":
        """The figures as a pandas data frame, with plain column names and one record a row.

        Examples
        --------
        >>> import groundswell as gs
        >>> list(gs.count("examples/trees.abif", rule="irv").to_frame())
        ['round', 'candidate', 'votes', 'transfer', 'eliminated', 'exhausted']
        """
        return _load_views().frame(self)

    def _repr_html_(self) -> str:
        return _load_views().html(self)


class Plottable(Tabular):
    """A `Tabular` object that has a picture too."""

    def plot(self, *, figure: "Figure | None" = None) -> "Figure":
        """Draw the object with Matplotlib. No window opens, and a notebook shows the picture.

        Parameters
        ----------
        figure
            Where to draw, such as `plt.figure()`. By default, on a new figure.

        Examples
        --------
        >>> import groundswell as gs
        >>> gs.diffuse("examples/paper.soc").plot().axes[0].get_ylabel()
        'Voters'
        """
        return _load_views().plot(self, figure)
