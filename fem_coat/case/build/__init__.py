"""Turning a case into the solvers' inputs."""

from fem_coat.case.build.describe import describe
from fem_coat.case.build.model import Model, build, checked_model

__all__ = ["Model", "build", "checked_model", "describe"]
