"""What may cover a face: a blanket, or solar cells."""

from typing import Annotated

from fem_coat.document import Section, key
from fem_coat.document.quantities import Fraction, Quantity, Temperature

_Emittance = Annotated[float, Quantity("number", "0.02", lambda x: 0 < x <= 1, "above 0, up to 1")]
_PerKelvin = Annotated[
    float, Quantity("expansion", "-0.0025 /K", lambda x: abs(x) <= 0.02, "within ±0.02 /K")
]


class Insulation(Section):
    """A multilayer blanket. The face's `surface` is then the outside of its outer sheet.

    Notes
    -----
    The outer sheet absorbs all fluxes, the stated ones too, and radiates. Power, heaters, mounts,
    added capacity and links act on the wall beneath. A patch with its own `surface` is a window in
    the blanket, and any other patch lies under it.

    The sheet has no heat capacity and conducts nothing sideways, so its temperature jumps at an
    eclipse, where a real sheet takes some seconds. It emits with one ε, and takes no `convection`.
    """

    effective_emittance: _Emittance = key(
        "ε*: the blanket passes ε* σ (T⁴ − T⁴ of its outer sheet).", "0.02"
    )


class Cells(Section):
    """Solar cells, whose electrical power leaves the face and does not heat it.

    Notes
    -----
    From sunlight, albedo and `incident` flux G, the cells take out efficiency × coverage × G × (1 +
    temperature_coefficient × (T − reference_temperature)). Where α falls at grazing angles, the
    power falls with it. A shadow costs only the light that it hides, and not a whole string.

    All the power is taken as used. What the equipment turns back into heat is its own `power`, and
    an array that is switched off has `efficiency: 0`.
    """

    efficiency: Fraction = key("The share of the sunlight on a cell that is drawn off.", "0.29")
    coverage: Fraction = key("The share of the area that is cells.", "0.8", 1.0)
    temperature_coefficient: _PerKelvin = key(
        "The power's relative change for each kelvin; negative for real cells.", "-0.0025 /K", 0.0
    )
    reference_temperature: Temperature = key("Where `efficiency` holds.", "28 degC", 301.15)
