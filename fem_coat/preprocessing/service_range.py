"""Warning where a material is used outside its `temperature_range`."""

from fem_coat.doubts import Premise, doubt
from fem_coat.model.case import Case

SLACK = 0.5  # K


def warn_if_outside_service_range(case: Case, name: str, coldest: float, hottest: float) -> None:
    """Warn if the material `name` leaves its range between these temperatures, K."""
    low, high = case.materials[name].temperature_range or (coldest, hottest)
    reached = [coldest] * (coldest < low - SLACK) + [hottest] * (hottest > high + SLACK)
    if reached:
        extremes = " and ".join(f"{kelvin - 273.15:.0f} °C" for kelvin in reached)
        doubt(
            f"'{name}' reaches {extremes}, outside the material's temperature range of "
            f"{low - 273.15:.0f} to {high - 273.15:.0f} °C; its properties and strengths do not "
            "hold there, so neither do results that rest on them",
            Premise.ALLOWABLE,
            where=tuple(region.name for region in case.regions if region.material == name),
        )


def warn_of_stated_temperatures(case: Case) -> None:
    """The same for the temperatures that are known before a solve."""
    stated: dict[str, list[float]] = {region.material: [] for region in case.regions}
    everywhere = case.stress.temperature if case.stress else None
    if case.thermal and case.thermal.analysis == "transient":
        everywhere = case.thermal.initial_temperature
    if everywhere is not None:
        for temperatures in stated.values():
            temperatures += everywhere if isinstance(everywhere, tuple) else [everywhere]
    for prefix, panel in case.body.by_prefix.items() if case.thermal else ():
        for side, layer in (("front", panel.layers[0]), ("back", panel.layers[-1])):
            if (face := case.faces.get(prefix + side)) and isinstance(face.temperature, float):
                stated[layer.material].append(face.temperature)
    for name, temperatures in stated.items():
        if temperatures:
            warn_if_outside_service_range(case, name, min(temperatures), max(temperatures))
