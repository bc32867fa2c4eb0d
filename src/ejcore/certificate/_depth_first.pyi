from ejcore.certificate._arrays import Array
from ejcore.certificate._limits import Clock

def search_depth_first(
    size: int, starts: Array, members: Array, weights: Array, clock: Clock, effort: float
) -> bool: ...
