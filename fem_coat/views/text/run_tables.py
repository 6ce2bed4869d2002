"""What a run found, as tables and facts in °C, mm and MPa, for the terminal and the report alike.

Nothing here judges; `verdict_tables` shows the verdict.
"""

from fem_coat.model.loads import CAUSES
from fem_coat.records import Summary
from fem_coat.views.text.table import TextTable
from fem_coat.views.text.wording import (
    CRITERIA,
    celsius,
    megapascals,
    millimetres,
    number,
    part_name,
    peak_moment,
    planet_infrared,
)

STRESS_COLUMNS = {
    "interior_min_Pa": "interior min",
    "interior_max_Pa": "interior max",
    "peak_principal_Pa": "peak principal",
    "peak_min_principal_Pa": "least principal",
    "peak_von_mises_Pa": "peak von Mises",
}
_PLACES = {
    "panels": "panel {}",
    "patches": "patch {}, mean",
    "probes": "probe {}",
    "nodes": "node {}",
    "blankets": "blanket on {}",
}
_RESPONSES = {
    "elastic": "nothing yields",
    "shakedown": "shakes down: it yields at first, and is then elastic",
    "alternating": "yields back and forth in every cycle",
    "ratcheting": "ratchets: it yields further in every cycle",
}

_MOST_SCENARIOS = 4
_CAUSES = (*CAUSES, "links")


def stressed(summary: Summary, parts: str = "layers") -> Summary:
    return summary.get("stress", {}).get(parts, {})


def hottest_and_coldest(runs: dict[str, Summary]) -> tuple[str, str]:
    """The names of those two scenarios, which may be the same one."""
    hottest = max(runs, key=lambda name: runs[name]["temperature"]["max_K"])
    coldest = min(runs, key=lambda name: runs[name]["temperature"]["min_K"])
    return hottest, coldest


def shown_runs(runs: dict[str, Summary], most: int) -> dict[str, Summary]:
    """All the scenarios, or of over `most` only the hottest and the coldest."""
    return runs if len(runs) <= most else {name: runs[name] for name in hottest_and_coldest(runs)}


def temperatures_table(summary: Summary) -> TextTable | None:
    if "temperature" not in summary:
        return None
    places = {"whole body": summary["temperature"]} | {
        words.format(name): values
        for section, words in _PLACES.items()
        for name, values in summary.get(section, {}).items()
        if "min_K" in values
    }
    transient, rows = summary.get("analysis") == "transient", []
    for name, values in places.items():
        low, high = values["min_K"], values["max_K"]
        rows.append([name, celsius(low), celsius(high), f"{high - low:z.2f}"])
        if transient:
            ends = ["final_K"] if "final_K" in values else ["final_min_K", "final_max_K"]
            rows[-1].append(" to ".join(dict.fromkeys(celsius(values[end]) for end in ends)))
    headers = ["Temperature", "min °C", "max °C", "range K"] + ["final °C"] * transient
    apart = " or ".join(section for section in ("nodes", "blankets") if section in summary)
    return TextTable("", headers, rows, note=apart and f"The whole body does not include {apart}.")


def faces_table(summary: Summary) -> TextTable | None:
    """Also of the patches that have a surface of their own."""
    patches = summary.get("patches", {}).items()
    faces = summary.get("faces", {}) | {f"patch {n}": x for n, x in patches if "emittance" in x}
    sources = {"solar": "sun", "albedo": "albedo", "earth_ir": planet_infrared(summary)}
    # A column of zeros would suggest no load, where there may be one of another kind.
    lit = [key for key in sources if any(x["mean_incident_W_m2"][key] for x in faces.values())]
    cells = any("mean_electrical_W" in face for face in faces.values())
    rows = [
        [name, f"{face['absorptance']:z.3f}", f"{face['emittance']:z.3f}"]
        + [f"{face['mean_incident_W_m2'][key]:z.1f}" for key in lit]
        + [number(face["mean_electrical_W"]) if "mean_electrical_W" in face else "-"] * cells
        for name, face in faces.items()
    ]
    headers = ["Face", "α", "ε", *(f"mean {sources[key]} W/m²" for key in lit)]
    headers += ["mean electrical W"] * cells
    note = "Mean fluxes are before absorption." * bool(lit)
    return TextTable("", headers, rows, note=note) if rows else None


def heaters_table(summary: Summary) -> TextTable | None:
    heaters = summary.get("heaters", {})
    columns = {
        "duty_cycle": ("duty %", lambda share: f"{100 * share:.1f}"),
        "mean_power_W": ("mean W", lambda watts: f"{watts:.2f}"),
        "energy_per_orbit_J": ("W·h an orbit", lambda joules: f"{joules / 3600:.2f}"),
        "energy_J": ("W·h in all", lambda joules: f"{joules / 3600:.2f}"),
        "switches": ("switches", str),
        "repeats": ("cycle repeats", lambda repeats: "yes" if repeats else "no"),
    }
    keys = [key for key in columns if all(each.get(key) is not None for each in heaters.values())]
    rows = [[name, *(columns[key][1](x[key]) for key in keys)] for name, x in heaters.items()]
    return TextTable("", ["Heater", *(columns[key][0] for key in keys)], rows) if rows else None


def stresses_table(summary: Summary) -> TextTable | None:
    layers = stressed(summary)
    keys = [key for key in STRESS_COLUMNS if any(key in each for each in layers.values())]
    rows = [[name, *(megapascals(each.get(key)) for key in keys)] for name, each in layers.items()]
    note = "Tension is positive."
    note += " Interior stresses are in-plane, at the panel's centre." * ("interior_min_Pa" in keys)
    headers = ["Stress, MPa", *(STRESS_COLUMNS[key] for key in keys)]
    return TextTable("", headers, rows, note=note) if rows else None


def peaks_table(summary: Summary) -> TextTable | None:
    """Where and when each layer comes nearest to its strength, and each bond's stresses peak."""
    peaks = [
        (name, CRITERIA.get(criterion, criterion), layer, "peak")
        for name, layer in stressed(summary).items()
        if (criterion := layer.get("criterion"))
    ]
    bonds = stressed(summary, "interfaces").items()
    peaks += [(name, kind, bond, kind) for name, bond in bonds for kind in ("peel", "shear")]
    rows = []
    for name, words, part, peak in peaks:
        place = ", ".join(map(millimetres, part.get(f"{peak}_at_m") or ())) or "-"
        when = peak_moment(summary, part.get(f"{peak}_time_s")).values()
        rows.append([part_name(name), words, place, *when])
    headers = ["Worst peak", "stress", "at mm", *peak_moment(summary, 0)]
    return TextTable("", headers, rows, 2) if rows else None


def final_stresses_table(summary: Summary) -> TextTable | None:
    """Each layer's mean stress as the run ends."""
    finals = {name: x["final_Pa"] for name, x in stressed(summary).items() if x.get("final_Pa")}
    axes = list(dict.fromkeys(axis for each in finals.values() for axis in each))
    rows = [[name, *(megapascals(each.get(x)) for x in axes)] for name, each in finals.items()]
    return TextTable("", ["Final mean stress, MPa", *axes], rows) if rows else None


def interfaces_table(summary: Summary) -> TextTable | None:
    rows = [
        [part_name(name), megapascals(each["peak_peel_Pa"]), megapascals(each["peak_shear_Pa"])]
        + ["yes" if each["resolved"] else "no: rough values"]
        for name, each in stressed(summary, "interfaces").items()
    ]
    return TextTable("", ["Interface", "peel MPa", "shear MPa", "resolved"], rows) if rows else None


def panels_table(summary: Summary) -> TextTable | None:
    """How each of several panels deforms."""
    rows = [
        [name, each.get("deflection", "-")]
        + [millimetres(each.get(key)) for key in ("warp_m", "max_displacement_m")]
        + [_buckling_factor(each)]
        for name, each in stressed(summary, "panels").items()
    ]
    headers = ["Panel", "deflection theory", "warp mm", "displacement mm", "buckling factor"]
    return TextTable("", headers, rows, 2) if rows else None


def stress_tables(summary: Summary) -> list[TextTable | None]:
    tables = (stresses_table, final_stresses_table, interfaces_table, peaks_table, panels_table)
    return [table(summary) for table in tables]


def deformation_facts(summary: Summary) -> dict[str, str]:
    """By their labels; those that the run did not find are absent."""
    stress, facts = summary.get("stress", {}), {}
    if theory := stress.get("deflection"):
        parts = [*stress.get("panels", {}).values()]
        parts += [each.get("stress", {}) for each in summary.get("scenarios", {}).values()]
        mixed = theory == "large" and any(each.get("deflection") == "small" for each in parts)
        facts["Deflection theory"] = "large where needed, else small" if mixed else theory
    if "buckling_factor" in stress:
        facts["Buckling factor"] = _buckling_factor(stress)
    for key, label in (("warp_m", "Warp"), ("max_displacement_m", "Greatest displacement")):
        if stress.get(key) is not None:
            facts[label] = f"{millimetres(stress[key])} mm"
    if curvature := stress.get("final_curvature_per_m"):
        along_x, along_y = (number(round(each, 9)) for each in curvature)
        facts["Final curvature"] = f"{along_x} /m along x, {along_y} /m along y"
    if stress and summary.get("model") == "1d":
        facts["Peaks"] = "away from the edges; model: 3d includes them"
    elif length := stress.get("averaging_length_m"):
        facts["Peaks averaged over"] = f"{millimetres(length)} mm, beside singularities only"
    return facts


def _buckling_factor(stress: Summary) -> str:
    if "buckling_factor" not in stress:
        return "-"
    factor = stress["buckling_factor"]
    return "no mode found" if factor is None else number(factor)


def accuracy_facts(summary: Summary) -> dict[str, str]:
    if not (found := summary.get("accuracy")):
        return {}
    error = found["temperature_K"]
    text = f"about {float(f'{error:.2g}'):g} K" if error >= 0.001 else "under 0.001 K"
    refined = f", on a mesh refined to {found['cells']:,} cells" * bool(found["refinements"])
    return {"Numerical error": text + refined}


def cycling_facts(summary: Summary) -> dict[str, str]:
    """What yielding and cycling did to a stack. Facts that do not apply are absent."""
    stress, layers = summary.get("stress", {}), stressed(summary).items()
    yielded = [
        f"{n} {100 * x['plastic_strain']:.3g} %" for n, x in layers if x.get("plastic_strain")
    ]
    facts = {
        "Plastic strain": ", ".join(yielded),
        "Under cycling": _RESPONSES.get(stress.get("cyclic_response", ""), ""),
    }
    facts["Life"] = "\n".join(
        f"{part_name(name)}: {number(part['cycles_to_failure'], 3)} cycles"
        for parts in ("layers", "interfaces")
        for name, part in summary.get("failure", {}).get(parts, {}).items()
        if part.get("cycles_to_failure") is not None
    )
    return {label: text for label, text in facts.items() if text}


def links_table(summary: Summary) -> TextTable | None:
    rows = [
        [name, *(f"{link[key]:z.3f}" for key in ("mean_W", "min_W", "max_W"))]
        for name, link in summary.get("links", {}).items()
    ]
    note = "Heat is positive from a link's first end to its second."
    return TextTable("", ["Link", "mean W", "min W", "max W"], rows, note=note) if rows else None


def flows_tables(summary: Summary) -> list[TextTable | None]:
    """Of a run, or of each scenario; of many scenarios, only the hottest and the coldest."""
    runs = shown_runs(summary.get("scenarios", {"": summary}), _MOST_SCENARIOS)
    return [flows_table(run, name) for name, run in runs.items()]


def flows_table(summary: Summary, scenario: str = "") -> TextTable | None:
    """A row for each face, patch, region and node, and a column for each cause that matters."""
    flows = summary.get("energy", {}).get("flows", {})
    parts = [each for section in flows.values() for each in section.items()]
    causes = [c for c in _CAUSES if any(abs(part.get(f"{c}_W", 0)) >= 5e-4 for _, part in parts)]
    if not causes:
        return None
    keys = [f"{cause}_W" for cause in (*causes, "net")]
    rows = [
        [name, *(f"{part[key]:z.3f}" if key in part else "" for key in keys)]
        for name, part in parts
    ]
    words = {"solar": "sun", "earth_ir": planet_infrared(summary)}
    first = f"{scenario}: mean heat in, W" if scenario else "Mean heat in, W"
    headers = [first, *(words.get(cause, cause.replace("_", " ")) for cause in causes), "net"]
    note = "What goes out is negative. A face's net heat is conducted into the body."
    return TextTable("", headers, rows, note=note)
