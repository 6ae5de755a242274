from kneser.triangulation.triangulation import Triangulation

MAX_SIZE: int

def small_taut_vectors(g: Triangulation) -> list[bytes]: ...
