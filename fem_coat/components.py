"""The names of a stress's components, which the solvers, the summary and the views share."""

COMPONENTS = ("xx", "yy", "zz", "xy", "yz", "xz")  # the order of a six-vector, which is VTK's

# The ways in which a ply fails: each one's component, and the sign that loads it; 0 for either.
PLY_MODES = {
    **{f"tension_{axis}": (index, 1) for index, axis in enumerate("xyz")},
    **{f"compression_{axis}": (index, -1) for index, axis in enumerate("xyz")},
    **{f"shear_{plane}": (index, 0) for index, plane in enumerate(COMPONENTS[3:], 3)},
}
