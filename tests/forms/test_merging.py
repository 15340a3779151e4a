import pytest

from calculations.forms.editor import merging
from calculations.forms.editor.draft import Draft, GroupDraft, RadioDraft
from calculations.history.saving import Refused


def three(groups=None, **second):
    radios = [RadioDraft(name=name, rows=[{"band": name.lower()}]) for name in "ABC"]
    radios[1] = radios[1].model_copy(update=second)
    return Draft(radios=radios, groups=groups and [GroupDraft(members=each) for each in groups])


def test_the_rows_antennas_and_identifier_move():
    draft = three(fcc_id="X", antennas=[{"name": "Whip"}])
    merging.apply(draft, "merge", "0:1")
    merged, other = draft.radios
    assert (merged.rows, other.name) == ([{"band": "a"}, {"band": "b"}], "C")
    assert (merged.fcc_id, merged.antennas, draft.groups) == ("X", [{"name": "Whip"}], None)


@pytest.mark.parametrize(
    ("members", "after"),
    [
        ({1: [None], 2: [None]}, {0: [None], 1: [None]}),
        ({0: [["a"]], 1: [["b"]], 2: [None]}, {0: [["a", "b"]], 1: [None]}),
        ({1: [["b"], ["c"]]}, {0: [["b"], ["c"]]}),
    ],
)
def test_no_sum_with_another_radio_loses_the_moved_rows(members, after):
    draft = three([members])
    merging.apply(draft, "merge", "0:1")
    assert [group.members for group in draft.groups] == [after]


def test_another_separation_is_not_dropped():
    with pytest.raises(Refused, match="the same separation"):
        merging.apply(three(distance="5"), "merge", "0:1")


@pytest.mark.parametrize("argument", ["0:1", "0:0", "0:9", "x", "0"])
def test_a_radio_that_has_rows_is_never_removed_as_emptied(argument):
    draft = three()
    merging.apply(draft, "moved", argument)
    assert draft == three()
