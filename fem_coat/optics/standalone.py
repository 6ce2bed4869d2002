"""One surface, as `fem-coat surface` takes it: from a file of its own, and against thickness."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Self

import numpy as np
from pydantic import ValidationInfo, model_validator

from fem_coat.arrays import Floats
from fem_coat.document import Document, Invalid, Section, key, validate
from fem_coat.doubts import Doubt
from fem_coat.errors import InputError, collect_warnings, suggest
from fem_coat.library import entry
from fem_coat.model.surface import FilmModel, Life, Rough, SurfaceModel
from fem_coat.model.surface.age import StatedLife, life_of
from fem_coat.model.surface.forms import AnySurface, form_of
from fem_coat.optics.coats import samples_of
from fem_coat.optics.evaluation import evaluate
from fem_coat.readers.yaml_file import read_yaml
from fem_coat.surfaces.properties import Curve, Plot, SurfaceProperties

_OWN_KEYS = ("parameters", "life")

_SYMBOLS = {"absorptance": "α", "emittance": "ε"}


class _SurfaceFile(Section):
    parameters: dict[str, Any] = key("Named values; `$name` stands for one.", "{dose: 0 Gy}", {})
    life: StatedLife = key("`beginning`, `end`, or the age.", "end", "beginning")
    surface: AnySurface = key("The file's other keys.", "z93")

    @model_validator(mode="wrap")
    @classmethod
    def _gather(cls, data: dict[str, Any], handler: Any, info: ValidationInfo) -> Self:
        """The surface's keys stand at the top of the file, and errors must name them there."""
        if "faces" in data:
            fix = "give a file that holds only the value of a face's 'surface'"
            raise Invalid("this is a case, not a surface", fix)
        own = {name: data[name] for name in _OWN_KEYS if name in data}
        rest = {name: value for name, value in data.items() if name not in own}
        form = form_of(rest)
        known = [field.alias or name for name, field in form.model_fields.items()]
        for name in rest:
            if name not in known:
                parameters = own.get("parameters")
                choices = [
                    *known,
                    *_OWN_KEYS,
                    *(parameters if isinstance(parameters, dict) else ()),
                ]
                raise Invalid("unknown parameter or key", suggest(name, choices), at=(name,))
        return handler({**own, "surface": form.model_validate(rest, context=info.context)})


def evaluate_file(
    path: str | os.PathLike[str], overrides: Mapping[str, Any]
) -> tuple[SurfaceModel, Life, SurfaceProperties]:
    """The surface in a file, its life and its properties. `path` may also be a finish's name."""
    document = _read(Path(path)).with_overrides(overrides)
    content = validate(document, _SurfaceFile)
    life = life_of(content.life)
    try:
        return content.surface, life, evaluate(content.surface, life)
    except Invalid as error:
        if not error.at:
            raise InputError(error.problem, file=path, fix=error.fix) from None
        raise document.error(error.at, error.problem, error.fix) from None


def _read(path: Path) -> Document:
    is_bare_word = str(path) == path.stem and not os.path.exists(path)
    if is_bare_word or (entry(str(path), "finish") and not os.path.isfile(path)):
        return Document(path, Path.cwd(), _finish_named(str(path)), {})
    data, _ = read_yaml(path)
    if isinstance(data, str):
        return Document(path, path.absolute().parent, {"finish": data}, {})
    return Document.read(path)


def _finish_named(name: str) -> dict[str, str]:
    """One that needs a thickness is shown at its middle sample's, unless that is overridden."""
    found = entry(name, "finish")
    for item in found.values.values() if found else ():
        if item.is_table:
            thicknesses = item.value["thickness"]
            return {"finish": name, "thickness": thicknesses[len(thicknesses) // 2]}
    return {"finish": name}


def usual_thicknesses(surface: SurfaceModel) -> Floats | None:
    """Those to draw unasked, for the models that are quick enough."""
    if sampled := [each for thicknesses, _ in samples_of(surface).values() for each in thicknesses]:
        return np.geomspace(min(sampled) / 10, max(sampled), 100)
    if isinstance(surface, FilmModel) and surface.layers and surface.layers[0].thickness:
        return surface.layers[0].thickness * np.geomspace(0.1, 10, 61)
    return None


def against_thickness(surface: SurfaceModel, life: Life, thicknesses: Floats) -> dict[str, Any]:
    """Columns of thickness, α, ε, and whether those are in doubt."""
    rows = []
    for thickness in thicknesses.tolist():
        with collect_warnings() as warnings:
            found = evaluate(_with_thickness(surface, thickness), life)
        in_doubt = any(isinstance(each, Doubt) for each in warnings)
        rows.append((thickness, found.absorptance, found.emittance, in_doubt))
    names = ("thickness_m", *_SYMBOLS, "in_doubt")
    columns = zip(names, zip(*rows, strict=True), strict=True)
    return {name: list(values) for name, values in columns if None not in values}


def thickness_plot(surface: SurfaceModel, columns: Mapping[str, Any]) -> Plot:
    """The `columns` of `against_thickness`, with the surface's samples."""
    microns = np.array(columns["thickness_m"]) * 1e6
    known = [name for name in _SYMBOLS if name in columns]
    curves = {_SYMBOLS[name]: Curve(microns, np.array(columns[name])) for name in known}
    samples = {
        _SYMBOLS[name]: Curve(np.array(thicknesses) * 1e6, np.array(values))
        for name, (thicknesses, values) in samples_of(surface).items()
    }
    label = "outermost film's thickness, µm" if isinstance(surface, FilmModel) else "thickness, µm"
    in_doubt = np.array(columns["in_doubt"])
    return Plot("Against thickness", label, ", ".join(curves), curves, True, samples, in_doubt)


def _with_thickness(surface: SurfaceModel, thickness: float) -> SurfaceModel:
    if getattr(surface, "thickness", None) is not None:
        return surface._replaced({"thickness": thickness})
    if isinstance(surface, FilmModel) and surface.layers:
        outermost = surface.layers[0]._replaced({"thickness": thickness})
        return surface._replaced({"layers": (outermost, *surface.layers[1:])})
    if isinstance(surface, Rough):
        return surface._replaced({"base": _with_thickness(surface.base, thickness)})
    fix = "use the model measured, film, paint or flakes, or a finish that takes a thickness"
    raise InputError("this surface has no thickness to vary", key="--thickness", fix=fix)
