"""The terms of the sample's heat balance other than its own emission.

They are those of equation 5 in Kauder, "An Improved Formulation for Calorimetric Emittance Testing
of Spacecraft Thermal Control Coatings", NASA Goddard, except that the sensor's power is counted as
a gain: the paper calls it an input but prints it with the sign of a loss.
"""

import re
from dataclasses import dataclass

import numpy as np
from scipy.constants import Stefan_Boltzmann, gas_constant

from fem_coat import library
from fem_coat.arrays import Floats
from fem_coat.document import Document
from fem_coat.errors import suggest, warn
from fem_coat.lab.emittance.spec import EmittanceSpec, Mass
from fem_coat.model.materials import Material
from fem_coat.model.table import OverTemperature
from fem_coat.thermal.curve import PropertyTable

# NIST, Cryogenic Material Properties, "6061-T6 Aluminum (UNS A96061)": log10 of J/kg/K as a
# polynomial in log10 of K, from 4 to 300 K, within 5 % of the data.
_ALUMINIUM = (46.6467, -314.292, 866.662, -1298.3, 1162.27, -637.795, 210.351, -38.3094, 2.96344)
_ALUMINIUM_RANGE = (4.0, 300.0)
_ALUMINIUM_UNCERTAINTY = 0.05 / 3**0.5  # of an error anywhere within ±5 %
_IS_ALUMINIUM = re.compile(r"alumini?um(?:[-_ ]?\d{4}.*)?", re.IGNORECASE)

# Molar mass in kg/mol, and the ideal ratio of specific heats.
_GASES = {
    "air": (0.02897, 7 / 5),
    "nitrogen": (0.02801, 7 / 5),
    "hydrogen": (0.002016, 7 / 5),
    "helium": (0.004003, 5 / 3),
    "argon": (0.03995, 5 / 3),
}


def aluminium_specific_heat(temperature: Floats) -> Floats:
    """In J/kg/K, for 4 to 300 K."""
    return 10 ** np.polynomial.polynomial.polyval(np.log10(temperature), _ALUMINIUM)


def _table(given: float | OverTemperature, scale: float = 1.0) -> PropertyTable:
    """A constant is a table of one row."""
    if isinstance(given, OverTemperature):
        return PropertyTable(given.temperature, scale * np.array(given.value))
    return PropertyTable([0.0], [scale * given])


def heat_capacity(document: Document, index: int, part: Mass) -> tuple[PropertyTable, float]:
    """Of `masses[index]`, in J/K, and its relative uncertainty."""
    if part.specific_heat is not None:
        return _table(part.specific_heat, part.mass), part.uncertainty or 0.0
    name = str(part.material)
    entry = library.entry(name, "material")
    if name.lower() in ("aluminium", "aluminum") or (entry and _IS_ALUMINIUM.fullmatch(entry.name)):
        warn(
            f"the specific heat of '{name}' is NIST's fit for 6061-T6, which is good to 5 % and "
            "gives 954 J/kg/K at 300 K, where pure aluminium has about 900. The emittance is in "
            "proportion to it; give your own table for better"
        )
        rows = np.geomspace(*_ALUMINIUM_RANGE, 600)
        uncertainty = _ALUMINIUM_UNCERTAINTY if part.uncertainty is None else part.uncertainty
        return PropertyTable(rows, part.mass * aluminium_specific_heat(rows)), uncertainty
    at = ("masses", index, "material")
    if entry is None:
        fix = suggest(name, ["aluminium", *library.material_names()])
        raise document.error(at, f"unknown material '{name}'", fix)
    specific_heat = Material.model_validate({"base": name}).specific_heat
    if specific_heat is None:
        problem = f"the library has no specific heat for '{name}'"
        raise document.error(at, problem, "give 'specific_heat' in its place")
    if not isinstance(specific_heat, OverTemperature):
        warn(
            f"the library has only a room-temperature specific heat for '{name}', which is too "
            "high in the cold, and so is its share of the emittance; give a table over temperature"
        )
    return _table(specific_heat, part.mass), part.uncertainty or 0.0


@dataclass(frozen=True, eq=False)
class Balance:
    """Powers are in W, at temperatures of the sample and of the shroud in K."""

    spec: EmittanceSpec
    parts: list[PropertyTable]  # heat capacities
    shroud_emittance: float  # the sample's, at the shroud's temperature

    def capacity(self, sample: Floats) -> Floats:
        return np.sum([part(sample) for part in self.parts], axis=0)

    def enthalpy(self, sample: Floats) -> Floats:
        return np.sum([part.integral(sample) for part in self.parts], axis=0)

    def black(self, temperature: Floats) -> Floats:
        """What the sample would emit if it were black."""
        return self.spec.area * Stefan_Boltzmann * temperature**4

    def absorbed(self, shroud: Floats) -> Floats:
        return self.shroud_emittance * self.black(shroud)

    def leads(self, sample: Floats, shroud: Floats) -> Floats:
        leads = self.spec.leads
        if leads is None:
            return np.zeros_like(sample)
        anchor = shroud if leads.temperature is None else np.full_like(sample, leads.temperature)
        if leads.conductivity and leads.diameter and leads.length:
            shape = leads.count * np.pi / 4 * leads.diameter**2 / leads.length
            wires = _table(leads.conductivity, shape)
        else:
            wires = _table(leads.conductance or 0.0)
        return wires.integral(sample) - wires.integral(anchor)

    def gas(self, sample: Floats, shroud: Floats) -> Floats:
        """Free-molecular conduction, by kinetic theory."""
        gas = self.spec.gas
        if gas is None:
            return np.zeros_like(sample)
        molar_mass, ratio = _GASES[gas.species]
        speed = np.sqrt(gas_constant / (8 * np.pi * molar_mass * gas.gauge_temperature))
        coefficient = gas.accommodation * (ratio + 1) / (ratio - 1) * speed * gas.pressure
        return coefficient * self.spec.area * (sample - shroud)

    def gain(self, sample: Floats, shroud: Floats) -> Floats:
        """All that the sample gains, were it to emit nothing."""
        losses = self.leads(sample, shroud) + self.gas(sample, shroud)
        return self.absorbed(shroud) + self.spec.sensor_heating - losses
