from fractions import Fraction

import pint

from fem_coat.units.registry import BASE_UNITS, PATH, readings


def test_the_file_means_what_it_does_to_pint():
    registry = pint.UnitRegistry(str(PATH), non_int_type=Fraction)
    for name in [*registry, "kilometers", "ms", "GPa"]:
        prefix, unit = readings(name)[0]
        dimension = tuple(registry.get_dimensionality(name)[base] for base in BASE_UNITS)
        assert unit.dimension == dimension, name
        assert prefix.size * unit.size * 1000 ** dimension[0] == registry.get_root_units(name)[0]
