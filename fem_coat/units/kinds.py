"""The kinds of quantity, each with its SI unit."""

from typing import NamedTuple


class Kind(NamedTuple):
    si: str
    usual: tuple[str, ...]  # offered in error messages
    needs_unit: bool = False  # people so seldom mean SI that a bare number is refused


# Where kinds share a dimension, a unit on its own is taken for the first of them.
KINDS = {
    "number": Kind("", ("%",)),
    "length": Kind("m", ("mm", "um", "m", "km", "in", "mil"), needs_unit=True),
    "area": Kind("m^2", ("m^2", "cm^2", "in^2")),
    "time": Kind("s", ("s", "min", "h", "day"), needs_unit=True),
    "temperature": Kind("K", ("degC", "K", "degF"), needs_unit=True),
    "temperature_difference": Kind("K", ("K",)),
    "angle": Kind("rad", ("deg", "rad"), needs_unit=True),
    "stress": Kind("Pa", ("MPa", "GPa", "Pa", "ksi"), needs_unit=True),
    "pressure": Kind("Pa", ("Pa", "mbar", "torr")),
    "density": Kind("kg/m^3", ("kg/m^3", "g/cm^3", "lb/in^3")),
    "mass": Kind("kg", ("kg", "g", "lb")),
    "areal_mass": Kind("kg/m^2", ("kg/m^2", "g/m^2")),
    "specific_heat": Kind("J/kg/K", ("J/kg/K", "Btu/lb/degF")),
    "conductivity": Kind("W/m/K", ("W/m/K", "Btu/h/ft/degF")),
    "diffusivity": Kind("m^2/s", ("m^2/s", "mm^2/s")),
    "expansion": Kind("1/K", ("1/K", "ppm/K", "ppm/degF")),
    "flux": Kind("W/m^2", ("W/m^2", "W/cm^2", "Btu/h/ft^2")),
    "power": Kind("W", ("W", "mW", "Btu/h")),
    "energy": Kind("J", ("J", "Wh", "Btu")),
    "heat_transfer_coefficient": Kind("W/m^2/K", ("W/m^2/K", "Btu/h/ft^2/degF")),
    "conductance": Kind("W/K", ("W/K", "mW/K")),
    "heat_capacity": Kind("J/K", ("J/K",)),
    "contact_resistance": Kind("m^2*K/W", ("m^2*K/W", "cm^2*K/W")),
    "fracture_energy": Kind("J/m^2", ("J/m^2", "kJ/m^2", "N/mm")),
    "stress_intensity": Kind("Pa*m^0.5", ("MPa*m^0.5", "ksi*in^0.5"), needs_unit=True),
    "curvature": Kind("1/m", ("1/m", "1/mm")),
    "angular_rate": Kind("rad/s", ("deg/s", "rpm", "rad/s")),
    "dose": Kind("Gy", ("Gy", "krad", "Mrad")),
    "dose_rate": Kind("Gy/s", ("Gy/year", "Mrad/year"), needs_unit=True),
    "rate": Kind("1/s", ("1/year",), needs_unit=True),
}


def si_unit(kind: str) -> str:
    """The SI unit of `kind`, as ASCII text that `to_si` reads back. Empty for a plain number."""
    return KINDS[kind].si


def spoken(kind: str) -> str:
    """`kind` with its article, for a message."""
    return ("an " if kind[0] in "aeiou" else "a ") + kind.replace("_", " ")


ROOM_KELVIN = 293.15  # where a table is read, or a guess starts, if nothing says otherwise
