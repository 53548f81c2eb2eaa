"""A figure beside the bound that it is to keep. A search of the output for MISSED finds those that do not."""

MISSED = "**MISSED**"


def beside(figure: float, unit: str, bound: str, holds: bool) -> str:
    digits = 0 if figure >= 100 else 2
    cell = f"{figure:,.{digits}f}{unit} ({bound})"
    return cell if holds else f"{cell} {MISSED}"


def at_least(figure: float, bound: float) -> str:
    return beside(figure, "", f"≥ {bound:.3g}", figure >= bound)


def at_most(figure: float, bound: float) -> str:
    return beside(figure, "", f"≤ {bound:.3g}", figure <= bound)


def under(figure: float, bound: float, unit: str = "") -> str:
    return beside(figure, unit, f"< {bound:.3g}", figure < bound)
