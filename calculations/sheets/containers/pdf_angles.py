"""Sort a page's letters by the angle at which they are written, and turn each group upright."""

import math
from collections.abc import Iterable
from itertools import pairwise
from statistics import median
from typing import Any, NamedTuple

from pdfplumber.utils.clustering import cluster_list, cluster_objects

from ..grid import Box

Char = dict[str, Any]
Shape = dict[str, Any]
Point = tuple[float, float]

_SAME_ANGLE = 0.45  # degrees
_MOST_SKEW = 8  # This is in degrees off a quarter turn. A watermark is steeper.
_STRAIGHT = 0.02  # Up to this slope, a turned rule still counts as horizontal or vertical.


class Layer(NamedTuple):
    """A layer holds the letters at one angle, placed as if the page were turned to read them."""

    angle: float  # in degrees, anticlockwise
    chars: list[Char]

    @property
    def is_diagonal(self) -> bool:
        return abs(self.angle - _quarter(self.angle)) > _MOST_SKEW


def layers_of(chars: Iterable[Char]) -> list[Layer]:
    """Give the layers of a page, the one with the most letters first."""
    by_angle: dict[float, list[Char]] = {}
    for char in chars:
        if char["text"].strip():
            by_angle.setdefault(_angle(char), []).append(char)
    layers = []
    for angles in cluster_list(list(by_angle), _SAME_ANGLE):
        group = [char for angle in angles for char in by_angle[angle]]
        layers.append(_layer(group, median(map(_angle, group))))
    return sorted(layers, key=lambda layer: -len(layer.chars))


def _angle(char: Char) -> float:
    """Give an angle from -45 to 315 degrees, so that no quarter turn lies at an end."""
    x, y = char["matrix"][:2]
    if char["adv"] < 0:  # A negative font size turns the letter round.
        x, y = -x, -y
    return round((math.degrees(math.atan2(y, x)) + 45) % 360 - 45, 2)


def _quarter(angle: float) -> int:
    return 90 * round(angle / 90)


def _layer(chars: list[Char], angle: float) -> Layer:
    layer = Layer(angle, _upright(chars, angle))
    if angle == _quarter(angle) or layer.is_diagonal:
        return layer
    # Text recognition can slant each word, although the words stand in level rows.
    level = Layer(_quarter(angle), _upright(chars, _quarter(angle)))
    return min(layer, level, key=lambda each: _count_lines(each.chars))


def _count_lines(chars: list[Char]) -> int:
    return len(cluster_objects(chars, "bottom", 1)) + len({round(c["bottom"] / 4) for c in chars})


def _upright(chars: list[Char], angle: float) -> list[Char]:
    """Turn the letters, and drop the second copy that makes a letter bold."""
    turned = (_turned_char(char, angle) if _angle(char) else char for char in chars)
    return list({(c["text"], round(c["x0"]), round(c["top"])): c for c in turned}.values())


def _turned_char(char: Char, angle: float) -> Char:
    x, y = turned_point(centre(char), angle)
    own = math.radians(_angle(char))
    cos, sin = abs(math.cos(own)), abs(math.sin(own))
    # The library gives the box around the turned letter, which is larger than the letter.
    width = abs(char["adv"]) * math.hypot(*char["matrix"][:2])
    if cos > sin:
        height = (char["height"] - width * sin) / cos
    else:
        height = (char["width"] - width * cos) / sin
    return char | _sides((x - width / 2, y - height / 2, x + width / 2, y + height / 2))


def centre(char: Char) -> Point:
    return (char["x0"] + char["x1"]) / 2, (char["top"] + char["bottom"]) / 2


def turned_point(point: Point, angle: float) -> Point:
    """Turn a point clockwise about the origin, where y runs down the page."""
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return point[0] * cos - point[1] * sin, point[0] * sin + point[1] * cos


def turned_box(box: Box, angle: float) -> Box:
    return box_around([turned_point((x, y), angle) for x in box[::2] for y in box[1::2]])


def turned_shape(shape: Shape, angle: float) -> Shape:
    """Turn a line, rectangle or curve, and make exact the sides that come out nearly straight."""
    corners = [turned_point(point, angle) for point in shape["pts"]]
    points = corners[:1]
    for (x0, y0), (x, y) in pairwise(corners):
        is_plumb = abs(x - x0) <= _STRAIGHT * abs(y - y0)
        is_level = abs(y - y0) <= _STRAIGHT * abs(x - x0)
        points.append((points[-1][0] if is_plumb else x, points[-1][1] if is_level else y))
    turned = shape | _sides(box_around(points)) | {"pts": points}
    if shape["object_type"] == "rect" and angle == _quarter(angle):
        return turned
    if shape["object_type"] == "rect":
        turned["pts"] = [*points, points[0]]
    # As a curve, only its straight sides count as edges.
    return turned | {"object_type": "curve"}


def box_around(points: list[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _sides(box: Box) -> dict[str, float]:
    left, top, right, bottom = box
    sides = {"x0": left, "top": top, "x1": right, "bottom": bottom}
    return sides | {"width": right - left, "height": bottom - top}
