"""Axes that are drawn with a single tick, moved from place to place.

matplotlib makes five artists for every tick of an axis, which takes as long as making a figure's curves.
"""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

_ROUNDING = 1e-10  # of the axis' length: a tick at its end may lie this far outside


def use_one_tick(ax: Axes) -> None:
    """For flat axes whose labels have fixed places, and which have neither minor ticks nor a shared factor."""
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_visible(False)
        ax.add_artist(_QuickAxis(axis))


class _QuickAxis(Artist):
    """It draws the grid lines, ticks and label of a hidden axis."""

    def __init__(self, axis: Any) -> None:
        super().__init__()
        self._axis = axis
        self.set_zorder(axis.get_zorder())
        self.set_clip_on(False)

    def draw(self, renderer: Any) -> None:
        axis = self._axis
        places = axis.get_majorticklocs()
        labels = axis.get_major_formatter().format_ticks(places)
        start, end, *scaled = axis.get_transform().transform(np.append(axis.get_view_interval(), places))
        (tick,) = axis.get_major_ticks(1)
        for place, label, position in zip(places, labels, scaled, strict=True):
            if -_ROUNDING <= (position - start) / (end - start) <= 1 + _ROUNDING:
                tick.update_position(place)
                tick.label1.set_text(label)
                tick.draw(renderer)
        axis.label.draw(renderer)
