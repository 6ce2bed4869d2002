"""Every failure mode of a solved body, each at its worst place and time."""

from fem_coat.failure.body import LoadedBody, ModeTrack, StressedSite, with_setting
from fem_coat.failure.columns import Site, centre_site
from fem_coat.failure.critical import add_critical_thicknesses
from fem_coat.failure.modes import FRACTURE_MODES, MODES, Assessment
from fem_coat.linalg import blas_threads


@blas_threads(shared=False)  # the cracks' matrices are small
def analyse_failure(body: LoadedBody) -> Assessment:
    """Follow each fracture mode through the body's stacks, then ask every mode what it finds."""
    body.sites = [StressedSite(with_setting(body, site), body.solution) for site in _sites(body)]
    for stressed in body.sites:
        for mode in FRACTURE_MODES:
            for level in mode.levels(body, stressed.site):
                key = mode.place(body, stressed.site, level)[0]
                measures = mode.measures(body, stressed.site, level, stressed.angles)
                places = stressed.site.judged_at(mode.kind, level)
                values = {name: stressed.measured(x, places) for name, x in measures.items()}
                body.tracks.setdefault((mode.name, key), []).append(
                    ModeTrack(stressed, level, values)
                )
    found = Assessment()
    for each in MODES:
        each.assess(body, found)
    for stressed in body.sites:
        add_critical_thicknesses(body, stressed, found)
    return found


def _sites(body: LoadedBody) -> list[Site]:
    """The stacks to judge."""
    mesh = body.solution.mesh
    if len(body.layers) == 1:
        return []
    if mesh.dimension == 1:
        return [centre_site(body.solution)]
    if mesh.outline:
        from fem_coat.failure.panel_columns import panel_sites

        return list(panel_sites(body))
    from fem_coat.failure.mesh_columns import mesh_sites

    return mesh_sites(body)
