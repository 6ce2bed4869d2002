"""Correlation with a test.

SciPy integrates the heat balance of a plate that is heated, radiates, and is bolted to a sink. The
emittance and the mount's conductance are fitted to that synthetic log, with correlated noise added.
On 200 such logs, with 0.3 K of drift and 0.1 K of white noise, the 95 % intervals held the true
emittance in 94 % of fits and the true conductance in 92.5 %. The worst errors were 0.65 % and 1.4 %
(`python -m benchmarks.interval_coverage`).

`cases/funcube.yaml` is FUNcube-1 as eleven panels and two nodes. It was compared with one orbit of
telemetry from AMSAT-UK and AMSAT-NL, of 4 February 2016: 32 three-minute means from each of four
walls and the frame. The telemetry is not distributed here, so no check repeats this. The β angle
comes from the length of its eclipse, and `correlate` fitted four parameters. They are effective
values, and no second orbit has checked them. It finds α within ±0.02 and the frame's mass within
±90 g, and reports that the data do not determine the two conductances.

| | α outside | wall to frame | board to rods | frame's mass | rms difference |
|---|---|---|---|---|---|
| first estimate | 0.75 | 1 W/K | 0.08 W/K | 480 g | 3.1 K |
| fitted | 0.773 | 0.98 W/K | 0.029 W/K | 372 g | 1.6 K |
"""

from collections.abc import Iterator

from fem_coat.studies import correlate
from validation.independent import cooling_plate as plate
from validation.rows import Check, Percent, Row, other_solver

ORDER = 64


def rows() -> Iterator[Row]:
    log = plate.TIMES, plate.temperatures() + plate.noise(0)
    found = correlate(plate.case(log)).summary["parameters"]
    source = other_solver("SciPy's solve_ivp")
    emittance, conductance = found["eps"]["value"], found["bolts"]["value"]
    yield Check("Fitted emittance", plate.EMITTANCE, emittance, Percent(1), "", source)
    yield Check("Fitted conductance", plate.CONDUCTANCE, conductance, Percent(3), "W/K", source)
