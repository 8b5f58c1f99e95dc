"""A figure's PDF and SVG, from one pass through it.

`savefig` lays a figure out again for each format, shapes each text again, and cuts a font down for each PDF. That takes
three times as long as making the figure. Here matplotlib draws the figure once, into `marks`. `pdf` and `svg` write
these marks, with a `typeface` that is prepared once. All lengths are points, from the bottom left.
"""
