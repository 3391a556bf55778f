from collections.abc import Sequence

from dlg._types import Real

def integrate(
    model: int,
    coefficients: Sequence[float],
    step: float,
    output: int,
    first: Real,
    second: Real | None,
    threads: int,
) -> None: ...
