"""Draw the charts with Matplotlib."""

import io
import warnings
from functools import cache
from typing import Any, Literal

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.patches import Wedge
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from ..document import BeamChart, Chart, DistanceChart, ShareChart, ZoneChart, shortened
from .chart_fonts import fonts_for

# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#cc79a7",
    "#56b4e9",
    "#d55e00",
    "#8c6d31",
    "#332288",
    "#999999",
)
LIMIT = "#b02a37"
_FONTS = ("Liberation Sans", "Arial", "DejaVu Sans", "Noto Sans CJK JP")
_WIDTH_IN = 6.6


@cache
def _set_style() -> None:
    installed = {font.name for font in fontManager.ttflist}
    mpl.rcParams.update(
        {
            "font.family": [name for name in _FONTS if name in installed],
            "font.size": 8.5,
            "text.parse_math": False,  # a "$" in a radio's name is text
            "svg.fonttype": "none",
            "axes.spines.top": False,
            "axes.spines.right": False,
            "legend.frameon": False,
        }
    )


def draw(chart: Chart, kind: Literal["svg", "png"]) -> bytes:
    _set_style()
    more = fonts_for(chart)[0] if kind == "png" else []
    with mpl.rc_context({"font.family": [*mpl.rcParams["font.family"], *more]}):
        return _drawn(chart, kind)


def _drawn(chart: Chart, kind: Literal["svg", "png"]) -> bytes:
    height_in = 1.1 + 0.42 * len(chart.bars) if isinstance(chart, ShareChart) else 2.8
    figure = Figure(figsize=(_WIDTH_IN, height_in), layout="constrained")
    match chart:
        case ShareChart():
            _shares(figure, figure.subplots(), chart)
        case DistanceChart():
            _distance(figure.subplots(), chart)
        case BeamChart():
            _beam(figure.subplots(), chart)
        case ZoneChart():
            _zones(figure.subplots(), chart)
    output = io.BytesIO()
    with warnings.catch_warnings():
        # An SVG keeps its text as text, and the viewer finds the glyphs. For Word, we warn.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(
            output, format=kind, dpi=180, metadata={"Date": None} if kind == "svg" else {}
        )
    return output.getvalue()


def _shares(figure: Figure, axes: Axes, chart: ShareChart) -> None:
    radios = list(dict.fromkeys(radio for bar in chart.bars for radio, _ in bar.shares))
    handles: dict[str, Any] = {}
    widest = 1.0
    for position, bar in enumerate(chart.bars):
        left = 0.0
        for radio, share in bar.shares:
            colour = COLOURS[radios.index(radio)]
            handles[radio] = axes.barh(
                position, share, 0.6, left, color=colour, edgecolor="white", linewidth=0.4
            )
            left += share
        axes.annotate(bar.total, (left, position), (4, 0), textcoords="offset points", va="center")
        widest = max(widest, left)
    limit = axes.axvline(1, color=LIMIT, linestyle="--", linewidth=1)
    axes.set_yticks(range(len(chart.bars)), [bar.label for bar in chart.bars])
    axes.set(
        xlim=(0, widest * 1.14), ylim=(len(chart.bars) - 0.5, -0.5), xlabel="Share of the limit"
    )
    labels = [shortened(radio, 30) for radio in handles]
    figure.legend(
        [*handles.values(), limit], [*labels, "Limit"], loc="outside upper center", ncols=4
    )


def _distance(axes: Axes, chart: DistanceChart) -> None:
    for index, (name, ratios) in enumerate(chart.curves):
        axes.loglog(chart.distances_cm, ratios, color=COLOURS[index % len(COLOURS)], label=name)
    axes.axhline(1, color=LIMIT, linestyle="--", linewidth=1, label="Limit")
    axes.axvline(chart.separation_cm, color="#333", linestyle=":", label=chart.separation_label)
    _finish_log_axes(axes, "Distance (cm)", "Summed ratio")


def _finish_log_axes(axes: Axes, x_label: str, y_label: str) -> None:
    low, high = axes.get_xlim()
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high / low < 2000 else (1,)))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axis.set_minor_formatter(NullFormatter())
    axes.minorticks_off()
    axes.set(xlabel=x_label, ylabel=y_label)
    axes.grid(color="#e6e6e6", linewidth=0.6)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


def _beam(axes: Axes, chart: BeamChart) -> None:
    axes.loglog(chart.distances_m, chart.densities, color=COLOURS[0], label="On the axis")
    for (name, limit), style in zip(chart.limits, ("--", "-."), strict=False):
        axes.axhline(limit, color=LIMIT, linestyle=style, linewidth=1, label=name)
    axes.axvline(chart.separation_m, color="#333", linestyle=":", label="Separation")
    low, high = axes.get_ylim()
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high / low < 300 else (1,)))
    _finish_log_axes(axes, "Distance from the dish (m)", f"Power density ({chart.unit})")


def _zones(axes: Axes, chart: ZoneChart) -> None:
    for zone in chart.zones:
        axes.add_patch(
            Wedge(
                (0, 0),
                zone.reach_m,
                0,
                180,
                facecolor=zone.colour,
                edgecolor="#333",
                linewidth=0.6,
                label=zone.label,
            )
        )
    axes.plot(0, 0, "k^", clip_on=False, label="Antenna")
    reach_m = chart.zones[0].reach_m * 1.05
    axes.set(xlim=(-reach_m, reach_m), ylim=(0, reach_m), aspect="equal", yticks=[])
    axes.set_xlabel("Distance from the antenna (m)")
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{abs(value):g}"))
    axes.spines["left"].set_visible(False)
    axes.set_anchor("W")
    axes.legend(loc="upper left", bbox_to_anchor=(0.92, 1))
