"""Draws errors against seconds as an SVG chart with logarithmic axes."""

import math
from collections.abc import Callable

COLOURS = ("#1f6feb", "#8b94a5", "#d1495b", "#2a9d3f")
LEFT, RIGHT, TOP, BOTTOM = 60, 600, 20, 340


def axis(values: list[float], start: int, end: int) -> tuple[range, Callable[[float], int]]:
    """The decades that cover some values, and the place of a value between two pixels."""
    low, high = math.floor(math.log10(min(values))), math.ceil(math.log10(max(values)))
    return range(low, high + 1), lambda value: round(start + (end - start) * (math.log10(value) - low) / (high - low))


def draw(series: dict[str, list[tuple[float, float]]], title: str) -> str:
    """Takes a list of (seconds, error) for each name."""
    points = [point for curve in series.values() for point in curve]
    columns, x = axis([point[0] for point in points], LEFT, RIGHT)
    rows, y = axis([point[1] for point in points], BOTTOM, TOP)
    parts = [
        f'<path d="M{x(10.0**k)} {TOP}V{BOTTOM}" stroke="#ddd"/>'
        f'<text x="{x(10.0**k)}" y="358" text-anchor="middle">{10.0**k:g}</text>'
        for k in columns
    ]
    parts += [
        f'<path d="M{LEFT} {y(10.0**k)}H{RIGHT}" stroke="#ddd"/>'
        f'<text x="54" y="{y(10.0**k) + 4}" text-anchor="end">1e{k}</text>'
        for k in rows
    ]
    for index, (colour, (name, curve)) in enumerate(zip(COLOURS, series.items(), strict=False)):
        line = " ".join(f"{x(seconds)},{y(error)}" for seconds, error in curve)
        parts.append(f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts += [f'<circle cx="{x(seconds)}" cy="{y(error)}" r="3" fill="{colour}"/>' for seconds, error in curve]
        parts.append(f'<text x="{LEFT + 8}" y="{BOTTOM - 10 - 18 * index}" fill="{colour}">{name}</text>')
    parts.append(f'<text x="330" y="380" text-anchor="middle">{title}</text>')
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 620 390" font-family="sans-serif" font-size="13">\n'
        '<rect width="620" height="390" fill="white"/>\n' + "\n".join(parts) + "\n</svg>\n"
    )
