"""Random products, written down as some lab might. The truth is plain arithmetic."""

import math
import random
from typing import NamedTuple

from tests.sheets.writing import Page

# mode, frequency, power, gain, tolerance, distance, density, antenna, note
LANGUAGES = {
    "en": "Mode|Frequency|Output Power|Antenna Gain|Tolerance|Distance|Power Density|Antenna|Note",
    "misspelt": "Mode|Frequncy|Ouput Powr|Antena Gian|Tolerence|Distanse|Power Densty|Antena|Note",
    "zh-hans": "模式|频率|输出功率|天线增益|公差|距离|功率密度|天线|备注",
    "zh-hant": "模式|頻率|輸出功率|天線增益|誤差|距離|功率密度|天線|備註",
    "ja": "モード|周波数|送信電力|アンテナ利得|許容差|離隔距離|電力密度|アンテナ|備考",
    "ko": "모드|주파수|출력|안테나 이득|허용오차|이격거리|전력밀도|안테나|비고",
    "de": "Betriebsart|Frequenz|Sendeleistung|Antennengewinn|Toleranz|Abstand|Leistungsdichte|Antenne|Hinweis",
    "fr": "Mode|Fréquence|Puissance de sortie|Gain d'antenne|Tolérance|Distance|Densité de puissance|Antenne|Remarque",
    "unknown": "Tryb|Częstotliwość|Moc|Zysk|Odchyłka|Odległość|Gęstość|Antena|Uwaga",
}
BANDS = (
    ("802.11b", 2437),
    ("802.11a", 5180),
    ("LTE Band 12", 707),
    ("LTE Band 2", 1880),
    ("LoRa", 915),
)

# Further columns in dB, and whether each is added to the power, has no effect, or is taken off.
EXTRAS = {
    "Amplifier Gain (dB)": 1,
    "Booster (dB)": 1,
    "Gain Tolerance (dB)": 1,
    "Body Loss (dB)": 0,
    "Wall Penetration Loss (dB)": 0,
    "Feeder Loss (dB)": -1,
}


class Written(NamedTuple):
    page: Page
    densities: list  # (MHz, W/m²), sorted
    how: dict


def written(seed, languages=tuple(LANGUAGES), **fixed):
    pick = random.Random(seed)
    how = {
        "language": pick.choice(languages),
        "layout": pick.choice(["plain", "plain", "turned", "beside", "sections", "two tables"]),
        "power": pick.choice(["dBm", "dBm", "mW", "W", "both"]),
        "chains": pick.choice(["", "", "", "Ant 1/Ant 2", "Path A/Path B", "J1/J2", "count"]),
        "tolerance": pick.choice(["", "column", "cell", "note", "blank"]),
        "gain": pick.choice(["column", "column", "ditto", "blank", "caption", "table"]),
        "distance": pick.choice(["", "column", "note", "blank"]),
        "density": pick.random() < 0.5,
        "mark": pick.choice("..,"),
        "extra": "",
    } | fixed
    mode, frequency, power, gain, tolerance, distance, density, antenna, note = LANGUAGES[
        how["language"]
    ].split("|")
    if how["power"] != "dBm" and how["tolerance"] == "cell":
        how["tolerance"] = "column"

    def number(value, places=1):
        return f"{value:.{places}f}".replace(".", how["mark"])

    tolerance_db = pick.choice([1, 1.5, 2]) * bool(how["tolerance"])
    distance_cm = pick.choice([5, 10, 25, 40]) if how["distance"] else 20
    shared_dbi, tags = (
        pick.randint(10, 90) / 10,
        how["chains"].split("/") if "/" in how["chains"] else [""],
    )
    extra_db = random.Random(f"dB {seed}").choice([1.5, 3, 13])
    extra_effect_db = extra_db * EXTRAS.get(how["extra"], 0)
    rows, truth, antennas = [], [], [[antenna, f"{frequency} (MHz)", f"{gain} (dBi)"]]
    for index, (label, mhz) in enumerate(
        pick.sample(BANDS, 2 if how["layout"] == "beside" else pick.randint(2, 4))
    ):
        dbm = pick.randint(50, 300) / 10
        dbi = pick.randint(10, 90) / 10 if how["gain"] in ("column", "table") else shared_dbi
        array = 4 if how["chains"] else 1  # two correlated chains
        w_m2 = array * 10 ** ((dbm + tolerance_db + dbi) / 10) / (4 * math.pi * distance_cm**2) * 10
        w_m2 *= 10 ** (extra_effect_db / 10)
        truth.append((mhz, w_m2))
        antennas.append(["PIFA", f"{mhz - 20}-{mhz + 20}", number(dbi)])
        levels = {
            "dBm": number(dbm) + f"±{number(tolerance_db)}" * (how["tolerance"] == "cell"),
            "mW": number(10 ** (dbm / 10), 4),
            "W": number(10 ** (dbm / 10 - 3), 7),
        }
        row = {mode: label, f"{frequency} (MHz)": str(mhz)}
        for tag in tags:
            for unit in ("dBm", "mW") if how["power"] == "both" else [how["power"]]:
                row[f"{power} {tag} ({unit})".replace("  ", " ")] = levels[unit]
        if how["chains"] == "count":
            row["Number of Chains"] = "2"
        is_again = index and how["layout"] in ("plain", "turned")
        for key, heading, text in (
            ("tolerance", f"{tolerance} (dB)", number(tolerance_db)),
            ("gain", f"{gain} (dBi)", number(dbi)),
            ("distance", f"{distance} (cm)", str(distance_cm)),
        ):
            if how[key] in ("column", "ditto", "blank"):
                row[heading] = (
                    {"ditto": "〃", "blank": ""}.get(how[key], text) if is_again else text
                )
        if how["extra"]:
            row[how["extra"]] = number(extra_db)
        if how["density"]:
            row[f"{density} (W/m2)"] = number(w_m2, 5)
        rows.append(row)
    headings, lines = list(rows[0]), [list(row.values()) for row in rows]
    tables = {
        "plain": [[headings, *lines]],
        "turned": [[list(each) for each in zip(headings, *lines, strict=True)]],
        "beside": [[headings * 2, lines[0] + lines[1]]],
        "sections": [
            [headings, *(each for line in lines for each in ([f"{line[0]} radio"], line))]
        ],
        "two tables": [[headings, *lines[:1]], [headings, *lines[1:]]],
    }[how["layout"]]
    above = ["RF exposure"] + [f"{gain}: {number(shared_dbi)} dBi"] * (how["gain"] == "caption")
    above += [antennas] * (how["gain"] == "table")
    below = [f"{note}: {tolerance} ±{number(tolerance_db)} dB"] * (how["tolerance"] == "note")
    below += [f"{note}: {distance} {distance_cm} cm"] * (how["distance"] == "note")
    return Written(Page([*above, *tables, *below]), sorted(truth), how)
