"""The chart of the closure benchmark."""

from html import escape

LEFT, WIDTH, ROW = 170, 400, 52


def svg(bars: dict[str, tuple[float, float]]) -> str:
    """Two bars for each workload, hence's and the peer's, scaled to the longer of the two."""
    height = ROW * len(bars) + 40
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="720" height="{height}"',
        '  font-family="sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="#fff"/>',
        '<text x="10" y="20" font-weight="bold">Time to the rhodf closure. Each workload has its own scale.</text>',
    ]
    for row, (name, times) in enumerate(bars.items()):
        top = 36 + ROW * row
        parts.append(f'<text x="10" y="{top + 24}">{escape(name)}</text>')
        for y, seconds, tool, colour in zip(
            (top, top + 20), times, ("hence", "sparq-rdf"), ("#1b6ec2", "#aaa"), strict=True
        ):
            width = WIDTH * seconds / max(times)
            parts.append(f'<rect x="{LEFT}" y="{y}" width="{width:.0f}" height="17" fill="{colour}"/>')
            parts.append(f'<text x="{LEFT + width + 6:.0f}" y="{y + 13}">{tool} {seconds:.2f} s</text>')
    return "\n".join([*parts, "</svg>\n"])
