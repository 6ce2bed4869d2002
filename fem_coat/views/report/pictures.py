"""The report's 3-D pictures, which need OpenGL."""

from collections.abc import Iterator
from contextlib import closing

from fem_coat.errors import InputError, warn
from fem_coat.records import RunRecord
from fem_coat.views.opengl import require_opengl
from fem_coat.views.report.figures import stressed
from fem_coat.views.report.page import Picture

_NODAL = " These are values at nodes: beside a singularity they may exceed the margins' peaks."


def field_views(result: RunRecord, pictures: bool) -> list[Picture | str]:
    if result.fields is None or not pictures:
        return []
    try:
        require_opengl()
    except InputError as error:
        warn(text := f"the report has no 3-D pictures: {error.problem}; {error.fix}")
        return [text]

    from fem_coat.views.display import Display
    from fem_coat.views.scene import Scene

    display, pictures = Display(result), list[Picture | str]()
    for field, back, caption in _wanted(result, solid=result.fields.cell_type != "line3"):
        display.field, display.back = field, back
        display.deformed = field.startswith(("displacement", "buckling"))
        display.hold_worst_frame()
        with closing(Scene(display)) as scene:
            pictures.append(Picture(caption, scene.png(), "png"))
    return pictures


def _wanted(result: RunRecord, solid: bool) -> Iterator[tuple[str, bool, str]]:
    """Each picture's field, whether it is seen from the back, and its caption."""
    is_panel, layers = result.profile is not None, stressed(result.summary)
    fields = {}
    if result.summary.get("analysis"):
        fields["temperature"] = "Temperature when it is greatest, in colours of its own range."
    if layers:
        brittle = any(layer.get("criterion") == "max_principal" for layer in layers.values())
        caption = "Stress when it is greatest." + _NODAL * solid
        fields["max_principal" if brittle else "von_mises"] = caption
    for field, caption in fields.items():
        yield field, False, caption
        if not is_panel:  # a panel shows every layer at its sides
            yield field, True, "The same, from the opposite side."
    if layers and solid:
        field = "displacement_z" if is_panel else "displacement"
        yield field, False, "The deformed shape when the displacement is greatest."
    if result.fields and "buckling_mode" in result.fields.frame(0):
        whose = "Each panel's own" if "panels" in result.summary else "The"
        yield "buckling_mode", False, f"{whose} first buckling mode, whatever its factor."
