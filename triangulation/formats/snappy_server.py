"""The program of the child process in which SnapPy reads decorated signatures."""

from kneser.common.child_process import serve


def snappea_file(signature: str) -> str | None:
    """The text of a SnapPea file with the signature's curves, or None if SnapPy refuses it."""
    import snappy

    try:
        return str(snappy.Triangulation(signature, remove_finite_vertices=False)._to_string())
    except (OSError, ValueError, RuntimeError):
        return None


if __name__ == "__main__":
    serve(snappea_file)
