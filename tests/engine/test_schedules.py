"""No schedule that a complying product's answers leave open exceeds the limit.

The adversary shares nothing with the engine: it works out its own ratios, cuts a period into
slots, and tries every way to fill them.
"""

import itertools
from collections import Counter
from functools import cache
from typing import NamedTuple

import pytest
from hypothesis import Phase, given, seed, settings
from hypothesis import strategies as st

from calculations.engine import evaluate, questions
from tests.cases import AT_LIMIT_MW, FCC, ISED6, case, row, together

SLOTS = 5
WIFI = {"Wi-Fi 2.4 GHz": 2437, "Wi-Fi 5.2 GHz": 5200, "Wi-Fi 5.8 GHz": 5785, "Wi-Fi 6 GHz": 6500}
OTHER = {"LTE Band 12": 707, "ISM 915 MHz": 915, "LTE Band 2": 1880, "GSM 1900": 1880}
MHZ = WIFI | OTHER
# Rows with the same entry are alternatives without a declaration.
SHORT_LIST = {band: "cellular" if band.startswith(("LTE", "GSM")) else band[:7] for band in MHZ}
LIMIT_W_M2 = {FCC: lambda f: min(f / 150, 10), ISED6: lambda f: 0.02619 * f**0.6834 if f < 6000 else 10}  # fmt: skip


class Row(NamedTuple):
    radio: str
    band: str
    slots: int  # its stated duty cycle
    mw: float  # the EIRP while it is on; for GSM, the average over a frame

    def ratio(self, rule):
        return self.mw / AT_LIMIT_MW * 10 / LIMIT_W_M2[rule](MHZ[self.band])

    def entered(self):
        mw, duty = (4 * self.mw, 25) if "GSM" in self.band else (self.mw, 100 * self.slots / SLOTS)
        return row(MHZ[self.band], band=self.band, eirp_mw=mw, duty_percent=duty)


class Product(NamedTuple):
    rows: list[Row]
    simultaneous: list | None
    rules: list[str]

    @property
    def radios(self):
        return list(dict.fromkeys(each.radio for each in self.rows))

    @property
    def groups(self):
        """Each member as the positions of its rows."""
        stated = [together(*self.radios)] if self.simultaneous is None else self.simultaneous
        return [[self.rows_of(**member) for member in each["members"]] for each in stated]

    def rows_of(self, radio, bands=MHZ):
        return {i for i, each in enumerate(self.rows) if each.radio == radio and each.band in bands}

    def evaluated(self, **keys):
        radios = ([r.entered() for r in self.rows if r.radio == name] for name in self.radios)
        return evaluate(case(*radios, rules=self.rules, simultaneous=self.simultaneous, **keys))


def subsets(items):
    return [set(each) for n in range(len(items) + 1) for each in itertools.combinations(items, n)]


def can_be_on(product, on, one_band, only_groups):
    """At one instant. The radios in `one_band` were declared to keep their bands apart."""
    rows = product.rows

    def one_transmitter_sends(part):
        bands = {SHORT_LIST[rows[i].band] for i in part}
        return len(part) < 2 or (len(bands) == len(part) and rows[min(part)].radio not in one_band)

    def fits(part, members):
        return part <= set().union(*members) and all(one_transmitter_sends(part & m) for m in members)  # fmt: skip

    listed = product.groups + [[product.rows_of(name)] for name in product.radios]
    free = product.simultaneous and not only_groups  # an empty list is itself a declaration
    parts = [on & product.rows_of(name) for name in product.radios] if free else [on]
    return all(any(fits(part, members) for members in listed) for part in parts)


def periods(product, instants, apart):
    """The sets of instants that one period can hold.

    A row that was declared `apart` meets only the other members of one group, a row of each at a time.
    """

    def allows(members, i, used):
        return any(i in own and used - {i} <= set().union(*(m for m in members if m is not own)) for own in members)  # fmt: skip

    for used in subsets(range(len(product.rows))):
        within = frozenset(frozenset(on) for on in instants if on <= used)
        if len(used) < 2 or not used & apart:
            yield within
            continue
        ways = [[each for each in product.groups if allows(each, i, used)] for i in used & apart]
        for chosen in itertools.product(*ways):
            members = [member for each in chosen for member in each]
            yield frozenset(on for on in within if all(len(on & m) < 2 for m in members))


def worst_average(product, answered):
    rows = product.rows
    about = {code: set() for code in ("duty-period", "taking-turns", "wifi", "groups")}
    for each in answered:
        pairing = "groups" if each.declaration.startswith("Radios and bands") else "wifi"
        about[pairing if each.code == "not-together" else each.code] |= set(each.rows)
    one_band = {rows[i].radio for i in about["wifi"]}
    # Nothing but an answer binds a duty cycle.
    bound = sorted(about["duty-period"])
    every = subsets(range(len(rows)))
    instants = [on for on in every if can_be_on(product, on, one_band, about["groups"])]
    if about["groups"]:  # it covers the bands of one radio too
        instants = [on for on in instants if can_be_on(product, on, product.radios, True)]
    possible = set(periods(product, instants, about["taking-turns"]))

    def highest(rule, period):
        choices = {}
        for on in period:
            cost = tuple(i in on for i in bound)
            choices[cost] = max(choices.get(cost, 0), sum(rows[i].ratio(rule) for i in on))

        @cache
        def fill(slots, left):
            after = ((gain, tuple(map(int.__sub__, left, cost))) for cost, gain in choices.items())
            return slots and max(gain + fill(slots - 1, rest) for gain, rest in after if -1 not in rest)  # fmt: skip

        return fill(SLOTS, tuple(rows[i].slots for i in bound)) / SLOTS

    widest = [each for each in possible if not any(each < other for other in possible)]
    return max(highest(rule, each) for rule in product.rules for each in widest)


def stated_sum(product):
    return max(
        sum(max(rows[i].ratio(rule) * rows[i].slots / SLOTS for i in member) for member in members)
        for rows in [product.rows]
        for rule in product.rules
        for members in [*product.groups, [range(len(rows))]]
    )


def any_group(random, rows):
    radios = list(dict.fromkeys(each.radio for each in rows))
    members = []
    for radio in random.sample(radios, random.randint(2, len(radios))):
        bands = [each.band for each in rows if each.radio == radio]
        random.shuffle(bands)
        way = random.choice(["whole", "whole", "narrowed", "twice"]) if bands[1:] else "whole"
        members += {"whole": [radio], "narrowed": [(radio, *bands[1:])], "twice": [(radio, bands[0]), (radio, *bands[1:])]}[way]  # fmt: skip
    return together(*members)


def any_product(random):
    rows = []
    sizes = random.choice([[2], [3], [1, 1], [2, 1], [2, 2], [3, 2], [1, 1, 1], [2, 1, 1], [2, 2, 1]])  # fmt: skip
    for radio, size in zip("ABC", sizes, strict=False):
        for band in random.sample(list(random.choice([WIFI, OTHER])), size):
            slots = SLOTS if "GSM" in band else random.choice([1, 2, 3, 4, SLOTS, SLOTS])
            peak = random.uniform(0.2, 1) * random.choice([1, SLOTS / slots])
            rows.append(Row(radio, band, slots, peak * LIMIT_W_M2[FCC](MHZ[band])))
    count = random.choice([None, 0, 1, 1, 2, 3]) if sizes[1:] else None
    groups = None if count is None else [any_group(random, rows) for _ in range(count)]
    product = Product(rows, groups, random.choice([[FCC], [ISED6], [FCC, ISED6]]))
    # Either the stated figures only just comply, or the worst schedule lies around the limit.
    scale = random.uniform(0.8, 0.999) / stated_sum(product)
    if random.random() < 0.5:
        scale = min(scale, random.uniform(0.9, 1.15) / worst_average(product, ()))
    return product._replace(rows=[each._replace(mw=each.mw * scale) for each in rows])


def search(examples):
    seen = Counter()

    @seed(1)
    @settings(max_examples=examples, phases=[Phase.generate])
    @given(st.randoms(use_true_random=True).map(any_product))
    def check(product):
        asked = product.evaluated().questions
        found = product.evaluated(answers={each.key: "By design." for each in asked})
        assert found.states_compliance
        worst = worst_average(product, found.questions)
        assert worst <= 1 + 1e-9, "a schedule exceeds the limit"
        # The other fault: to ask where nothing at all could go wrong.
        assert not asked or worst_average(product, ()) > 1
        if worst > 0.9:
            groups = product.simultaneous or []
            seen.update({each.code for each in asked} or {"no question"})
            seen["several groups"] += len(groups) > 1
            seen["narrowed"] += any("bands" in m for each in groups for m in each["members"])
            seen["all"] += 1

    check()
    return seen


def test_no_schedule_exceeds_the_limit():
    near_the_limit = search(250)
    assert near_the_limit["all"] > 100
    assert len(near_the_limit) == 7
    assert min(near_the_limit.values()) >= 15, near_the_limit


@pytest.mark.parametrize(
    ("module", "name"),
    [
        (questions, "highest_in_turn"),
        (questions.duty_period, "doubts"),
        (questions.not_together, "doubts"),
        (questions.not_together, "left_open"),
    ],
    ids=["taking-turns", "duty-period", "not-together", "not-together-with-duty"],
)
def test_the_search_finds_a_question_that_is_switched_off(monkeypatch, module, name):
    monkeypatch.setattr(module, name, lambda *_, **__: ())
    with pytest.raises(AssertionError, match="a schedule exceeds the limit"):
        search(250)
