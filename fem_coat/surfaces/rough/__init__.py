"""α and ε of a rough, opaque surface from its scan; see docs/theory/surfaces.md."""
