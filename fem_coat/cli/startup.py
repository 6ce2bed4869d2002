"""Loading the solvers, which is most of the time that a 1-D run takes."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from types import ModuleType
from typing import Any


@contextmanager
def then_loading_solvers() -> Iterator[None]:
    """For reading the case, so that a mistake in it shows before the solvers load.

    Imports make many objects that last, and almost no garbage. Searching them for it makes a 1-D
    run take 12 % longer, so the collector waits, and leaves them alone afterwards.
    """
    if "numpy" in sys.modules or not gc.isenabled():  # a larger program has called the command
        yield
        return
    gc.disable()
    try:
        yield
        _load_assembly()
        import_module("fem_coat.simulation")
        gc.freeze()
    finally:
        gc.enable()


def _load_assembly() -> None:
    """Import scikit-fem, and leave what assembly never calls until something asks for it.

    SciPy imports every part of NumPy, and `skfem.utils` imports SciPy's solvers. Loading those
    makes a 1-D run take 20 % longer.
    """
    with postponing("numpy.f2py", "numpy.testing", "skfem.utils"):
        import skfem
    # scikit-fem offers the names of `utils` as its own.
    skfem.__getattr__ = lambda name: getattr(import_module("skfem.utils"), name)


@contextmanager
def postponing(*names: str) -> Iterator[None]:
    """Code that imports these submodules within the block gets stand-ins, which load on first use.

    Imports after the block are as ever, so no other code meets a stand-in. Within it, `import *`
    takes nothing from one.
    """
    stand_ins = [_StandIn(name) for name in names if name not in sys.modules]
    try:
        yield
    finally:
        for each in stand_ins:
            each._withdraw()


class _StandIn(ModuleType):
    """Takes a submodule's place in `sys.modules` and in its package, and passes look-ups on."""

    __all__ = ()

    def __init__(self, name: str) -> None:
        super().__init__(name)
        package, _, own_name = name.rpartition(".")
        self._places = [(sys.modules, name)]
        if package in sys.modules:
            self._places.append((vars(sys.modules[package]), own_name))
        for place, key in self._places:
            place[key] = self

    def __getattr__(self, attribute: str) -> Any:
        if attribute == "__path__":  # every `from ... import` asks, and it is no sign of use
            raise AttributeError(attribute)
        self._withdraw()
        return getattr(import_module(self.__name__), attribute)

    def _withdraw(self) -> None:
        for place, key in self._places:
            if place.get(key) is self:
                del place[key]
