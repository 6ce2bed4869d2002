"""One module for each command, with `add_arguments(parser)` and `execute(arguments) -> status`.

Only the module of the command being run is imported. It imports the solvers inside `execute`,
so that its `--help` is quick too.
"""

COMMANDS = {
    "new": "write a commented starter case",
    "check": "validate and describe a case without solving it, or list a STEP part's faces",
    "run": "solve a case, print a table and write the results",
    "view": "show a result in 3-D, or save a picture or an animation of it",
    "report": "rebuild the HTML report of a result, with all its 3-D pictures",
    "export": "write a result's mesh and temperatures for a structural solver",
    "sweep": "run a grid of designs",
    "optimize": "find the best design that keeps the limits",
    "uncertainty": "find how uncertain inputs spread the results",
    "correlate": "fit inputs to measured temperatures or a measured warp",
    "proof": "plan the oven test that would prove a design",
    "converge": "solve on finer meshes and steps, and extrapolate the figures",
    "compare": "show what differs between the results of runs",
    "surface": "compute the absorptance and emittance of one surface",
    "fit": "fit diffusivity or emittance to a laboratory log",
    "library": "list or search the built-in materials and finishes",
    "schema": "print the JSON Schema of case files, for editors",
}
