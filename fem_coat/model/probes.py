"""`probes`: points whose temperature is reported."""

from typing import Self

from pydantic import model_validator

from fem_coat.document import Invalid, Section, key
from fem_coat.document.quantities import Length
from fem_coat.model.measured import Readings
from fem_coat.model.stress import Point


class Probe(Section):
    """A point whose temperature and stress are reported. Give either `at` or `depth`."""

    at: Point | None = key(
        "The point's x, y and z; the back is z = 0.", "[50 mm, 50 mm, 0 mm]", None
    )
    depth: Length | None = key("The distance below the centre of the front.", "2 mm", None)
    measured: Readings | None = key(
        "What a sensor there read.", "{file: log.csv, column: TC3}", None
    )

    @model_validator(mode="after")
    def _one_position(self) -> Self:
        if (self.at is None) == (self.depth is None):
            fix = "write {depth: <number> mm} or {at: [x, y, z]}"
            raise Invalid("needs exactly one of 'at' and 'depth'", fix)
        return self
