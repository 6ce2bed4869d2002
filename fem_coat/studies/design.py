"""One design of a study, from its values to its row."""

import base64
import json
import math
import time
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from fem_coat.arrays import Mask
from fem_coat.document import Labelled
from fem_coat.errors import InputError, SolverError, collect_warnings
from fem_coat.model import Case
from fem_coat.model.orbit_path import dated_path
from fem_coat.orbit.sun import iso_date, j2000_seconds
from fem_coat.readers.versions import Digests, recording, version_of
from fem_coat.records.curves import SensorCurve
from fem_coat.results.strict_json import json_ready
from fem_coat.simulation.measured import sensor_curves
from fem_coat.simulation.scenarios import envelope
from fem_coat.simulation.solve import Outcome, PartlySolved, solve
from fem_coat.simulation.summary import summary
from fem_coat.simulation.together import solve_periodic_together
from fem_coat.studies.averaging import with_length
from fem_coat.studies.values import in_si

Design = dict[str, Any]  # values as a case writes them, by parameter or dotted path


class Baseline(NamedTuple):
    """What the designs of a study share."""

    case: Case
    averaging_length: str | None = None  # for each design and scenario that states none
    with_curves: bool = False  # whether a row carries its sensors' curves, as a correlation needs


class Finished(NamedTuple):
    row: str  # JSON
    files: Digests | None  # of each file read; None if the design failed
    seconds: float = 0.0


@dataclass(frozen=True)
class Prepared:
    """A design that has been validated, or else has failed for a `reason`."""

    design: Design
    cases: dict[str, Case]  # by scenario; under "" in a case without any
    files: Digests  # those that solving it reads are added
    warnings: list[str]
    reason: str | None = None
    with_curves: bool = False

    @property
    def is_mission(self) -> bool:
        """A correlation's measurements are of one day, and so it flies no mission."""
        return not self.with_curves and any(case.mission for case in self.cases.values())


def cases_of(case: Case, design: Design) -> dict[str, Case]:
    changed = case.with_overrides(
        {name: Labelled(value, f"the study's {name}") for name, value in design.items()}
    )
    if case.mission and changed.mission and case._is_set_by(("orbit", "date"), design):
        changed = _on_its_date(changed, case)
    return changed._cases_to_run()


def _on_its_date(changed: Case, base: Case) -> Case:
    """A study's date is a day of the mission, which still starts on the date of the `base`."""
    assert base.orbit and changed.orbit and changed.orbit.date
    start = dated_path(base.orbit).date
    age = j2000_seconds(changed.orbit.date) - start
    if age < 0:
        problem = f"lies before the mission, which starts on {iso_date(start)[:10]}"
        raise changed.error(("orbit", "date"), problem, "give the case itself an earlier date")
    values = {"orbit.date": iso_date(start), "mission.at": f"{age} s"}
    return changed.with_overrides({k: Labelled(x, "the study's date") for k, x in values.items()})


def prepare(base: Baseline, design: Design) -> Prepared:
    try:
        with collect_warnings() as warnings, recording() as files:
            cases = cases_of(base.case, design)
            cases = {name: with_length(each, base.averaging_length) for name, each in cases.items()}
            for each in cases.values():  # a section that was validated earlier reads nothing now
                for path in each.input_files():
                    version_of(path)
    except Exception as error:
        return Prepared(design, {}, {}, [], _reason(error))
    return Prepared(design, cases, files, warnings, with_curves=base.with_curves)


def finish(batch: Sequence[Prepared]) -> list[Finished]:
    """Solve designs."""
    began = time.perf_counter()
    runs = [(case, x.files) for x in batch if not x.is_mission for case in x.cases.values()]
    starts = deque(solve_periodic_together([x[0] for x in runs], [x[1] for x in runs]))
    shared = (time.perf_counter() - began) / len(batch)
    finished = []
    for each in batch:
        began = time.perf_counter()
        if each.is_mission:
            row, files, _ = _finish_mission(each)
        else:
            row, files, _ = _finish_one(each, [starts.popleft() for _ in each.cases])
        seconds = 0.0 if files is None else shared + time.perf_counter() - began
        finished.append(Finished(row, files, seconds))
    return finished


def _finish_one(prepared: Prepared, starts: list[PartlySolved | Exception | None]) -> Finished:
    if prepared.reason:
        return failed(prepared.design, prepared.reason)
    summaries, scenario = {}, ""
    curves: dict[str, str] = {}
    try:
        for scenario, case in prepared.cases.items():
            if isinstance(start := starts.pop(0), Exception):
                raise start
            with collect_warnings() as late, recording() as read:
                outcome = solve(case, start=start)
                found = summary(outcome)
                if prepared.with_curves:
                    curves |= packed(outcome, scenario)
            prepared.files.update(read)
            texts = [*prepared.warnings, *found["warnings"], *late]
            summaries[scenario] = found | {"warnings": list(dict.fromkeys(texts))}
        whole = summaries.get("") or envelope(summaries)
        row = {"parameters": in_si(prepared.design), "status": "ok", "summary": whole}
        if prepared.with_curves:
            row["curves"] = curves
        return Finished(_as_json(row), prepared.files)
    except Exception as error:  # whatever one design does, the others must still be run
        where = f"scenario {scenario}: " if scenario else ""
        return failed(prepared.design, where + _reason(error))


def _finish_mission(prepared: Prepared) -> Finished:
    from fem_coat.simulation.mission import fly

    try:
        with collect_warnings() as late, recording() as read:
            whole = fly(prepared.cases, in_bulk=True).summary
        prepared.files.update(read)
        whole["warnings"] = list(dict.fromkeys([*prepared.warnings, *whole["warnings"], *late]))
        row = {"parameters": in_si(prepared.design), "status": "ok", "summary": whole}
        return Finished(_as_json(row), prepared.files)
    except Exception as error:
        return failed(prepared.design, _reason(error))


def run_designs(base: Baseline | Case, designs: Sequence[Design]) -> list[Finished]:
    base = base if isinstance(base, Baseline) else Baseline(base)
    return finish([prepare(base, design) for design in designs])


def failed(design: Design, reason: str) -> Finished:
    row = {"parameters": in_si(design), "status": "failed", "reason": reason}
    return Finished(json.dumps(row), None)


def _as_json(row: dict[str, Any]) -> str:
    try:
        return json.dumps(row, allow_nan=False)
    except (TypeError, ValueError):  # rare, so the plain way is tried first
        if not all(map(math.isfinite, row["summary"]["temperature"].values())):
            raise SolverError("the temperature is not finite") from None
        return json.dumps(json_ready(row))


def _reason(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, SolverError):
        return f"the solver failed: {error}"
    return "out of memory" if isinstance(error, MemoryError) else f"{type(error).__name__}: {error}"


def packed(outcome: Outcome, scenario: str) -> dict[str, str]:
    """By the sensor's path, after "scenario/" if there is one."""
    with collect_warnings():  # the summary has them
        curves = sensor_curves(outcome)
    return {
        f"{scenario}/" * bool(scenario) + ".".join(sensor): base64.b64encode(
            np.array([*curve, inside], dtype="<f8").tobytes()
        ).decode()
        for sensor, (curve, inside) in curves.items()
    }


def unpacked(text: str) -> tuple[SensorCurve, Mask]:
    """The curve, and which of its readings lie within the run."""
    *columns, inside = np.frombuffer(base64.b64decode(text), dtype="<f8").reshape(4, -1)
    return SensorCurve(*columns), inside > 0
