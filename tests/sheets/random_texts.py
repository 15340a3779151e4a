"""Random products, written as the sentences of an exhibit. The figures are worked out here."""

import math
import random
import re
import textwrap
from typing import NamedTuple

RULE = (
    "KDB 447498 D01 v06 applies from 100 MHz to 6 GHz and at distances ≤ 50 mm. The value must "
    "not exceed 3.0 for 1-g SAR, or 7.5 for 10-g SAR. If the distance is < 5 mm, 5 mm is applied.\n"
)


class Text(NamedTuple):
    text: str
    eirp_mw: float
    distance_cm: float
    wrong: float | None  # the one printed value that is a mistake


class Product:
    def __init__(self, pick, is_planted, *, is_portable):
        self.pick, self.is_planted, self.wrong = pick, is_planted, None
        self.mhz = pick.choice([433.92, 915, 2402, 2480, 5745])
        self.dbm = pick.randint(-30, 80) / 10 if is_portable else pick.randint(120, 290) / 10
        self.dbi = pick.randint(-20, 60) / 10
        self.cm = pick.choice([0.5, 1, 1.5]) if is_portable else pick.choice([20, 25, 40])
        self.mw, self.factor = 10 ** (self.dbm / 10), 10 ** (self.dbi / 10)
        self.eirp_mw = self.mw * self.factor
        self.density = self.eirp_mw / (4 * math.pi * self.cm**2)
        self.limit = min(self.mhz / 1500, 1)
        self.mm, self.ghz = round(self.cm * 10), self.mhz / 1000

    def slip(self, value, *, in_db=False):
        """Print a result, wrongly if this product has a planted mistake."""
        if self.is_planted:
            factor = self.pick.choice([0.1, 0.4, 1.8])
            value = value + 10 * math.log10(factor) if in_db else value * factor
        text = f"{value:.2f}" if in_db else digits(value)
        self.wrong = float(text) if self.is_planted else None
        return text


def digits(value):
    return f"{value:.{max(3 - math.floor(math.log10(value)), 0)}f}"


def one_line(p):
    times, root = p.pick.choice(["·", "x", "*"]), p.pick.choice(["√{}", "sqrt({})", "({})1/2"])
    value = p.slip(p.mw / p.mm * math.sqrt(p.ghz))
    return (
        f"{RULE}The antenna has {p.dbi} dBi. Highest output: {p.dbm} dBm ({digits(p.mw)} mW).\n"
        f"({digits(p.mw)} mW / {p.mm} mm) {times} {root.format(f'{p.ghz:.4f}')} = {value} < 3.0"
    )


def threshold(p):
    return (
        f"The remote sends on {p.mhz} MHz. Antenna gain: {p.dbi}dBi.\n"
        f"Nominal conducted power: {p.dbm - 2:.1f}dBm (+/- 2dB), so at most {p.dbm}dBm.\n{RULE}"
        f"SAR exclusion threshold\n= 3.0 * {p.mm} / sqrt ({p.ghz:.4f}) mW\n"
        f"= {p.slip(3 * p.mm / math.sqrt(p.ghz))} mW"
    )


def field_strength(p):
    dbuv_m = p.dbm + p.dbi + 104.77 - 20 * math.log10(3)
    return (
        f"{RULE}At {p.mhz} MHz the field strength is {dbuv_m:.3f} dBµV/m at 3 m, from an antenna "
        f"of {p.dbi} dBi.\nEIRP = {p.slip(p.dbm + p.dbi, in_db=True)} dBm\n"
        f"The user stays {p.mm} mm away."
    )


def labels(p):
    return (
        f"Output power: {p.dbm} (dBm)\nOutput power: {digits(p.mw)} (mW)\n"
        f"Antenna gain: {p.dbi} (dBi)\nAntenna gain: {digits(p.factor)} (numeric)\n"
        f"Distance: {p.cm} (cm)\nFrequency: {p.mhz} (MHz)\nMPE limit: {digits(p.limit)} (mW/cm^2)\n"
        f"Power density: {p.slip(p.density)} (mW/cm^2)"
    )


def symbols(p):
    mw, factor = digits(p.mw), digits(p.factor)
    return (
        f"S = PG / 4πR2 at {p.mhz} MHz\nP = {mw} mW\nG = {factor} ({p.dbi} dBi)\nR = {p.cm} cm\n"
        f"S = {mw} * {factor} / (4 * π * {p.cm}2) = {p.slip(p.density)} mW/cm2"
    )


def chain(p):
    eirp = p.slip(p.dbm + p.dbi, in_db=True)
    return (
        f"Exemption of §1.1307(b)(3) at {p.mhz} MHz, with a separation of {p.cm} cm\n"
        f"Conducted power = {p.dbm} dBm; antenna gain = {p.dbi} dBi\nEIRP = P + G = {eirp} dBm\n"
        f"ERP = {eirp} - 2.15 = {float(eirp) - 2.15:.2f} dBm"
    )


def distance(p):
    reach = math.sqrt(p.eirp_mw / (4 * math.pi * p.limit))
    return (
        f"Frequency: {p.mhz} MHz. Power: {digits(p.mw)} mW. Gain: {p.dbi} dBi.\n"
        f"R = √(P·G / 4πS)\nR = {p.slip(reach)} cm\nThe manual asks for a separation of {p.cm} cm."
    )


def letter(p):
    body = (
        f"Our unit sends on {p.mhz} MHz with no more than {p.dbm} dBm ({digits(p.mw)} mW), into a "
        f"whip with a gain of {p.dbi} dBi. People keep a distance of {p.cm} cm. There we obtain "
        f"{p.slip(p.density)} mW/cm², against a limit of {digits(p.limit)} mW/cm²."
    )
    lines = textwrap.wrap(body, p.pick.randint(50, 100), break_on_hyphens=False)
    return "\n".join(["Dear examiner,", *lines, "Yours faithfully"])


PORTABLE = (one_line, threshold, field_strength)
FORMS = (*PORTABLE, labels, symbols, chain, distance, letter)


def written(form, seed, *, is_planted):
    pick = random.Random(f"{form.__name__} {seed}")
    product = Product(pick, is_planted, is_portable=form in PORTABLE)
    text = form(product)
    if form in (labels, letter) and pick.random() < 0.4:
        text = re.sub(r"(?<=\d)\.(?=\d)", ",", text)
    return Text(text, product.eirp_mw, product.cm, product.wrong)
