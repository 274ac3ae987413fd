import pytest

from shackpanel.core.prc.commands import Fate, Outcome, WriteReport
from shackpanel.core.prc.edits import Edits, Standing


@pytest.fixture
def edits():
    made = Edits()
    made.held = {10: 1, 11: 1}
    return made


def test_changed_means_different_from_what_is_held(edits):
    edits.edit({10: 2})
    edits.edit({10: 1})
    assert edits.pending == {}
    edits.undo()
    assert edits.pending == {10: 2}
    edits.revert_all()
    edits.undo()
    edits.undo()
    edits.redo()
    assert edits.pending == {10: 2}


def test_an_edit_outlives_the_repeater_matching_it_for_a_while(edits):
    edits.edit({10: 2})
    edits.held = {10: 2, 11: 1}
    assert edits.pending == {} and edits.conflicts == []
    edits.held = {10: 3, 11: 1}
    assert edits.pending == {10: 2} and edits.standing(10) is Standing.CONFLICT


def test_a_fresh_read_settles_what_a_lost_link_left_open(edits):
    edits.edit({10: 2, 11: 2})
    edits.begin_write(edits.pending)
    edits.end_write(WriteReport((Outcome(10, 2, Fate.UNCONFIRMED), Outcome(11, 2, Fate.UNCONFIRMED))))
    edits.held = {10: 2, 11: 1}
    assert edits.settle() and not edits.settle()
    assert [outcome.fate for outcome in edits.outcomes.values()] == [Fate.VERIFIED, Fate.NOT_WRITTEN]
    assert edits.pending == {11: 2} and not edits.can_undo


def test_a_verified_switch_that_flips_at_the_repeater_is_highlighted(edits):
    edits.hold({51: 0}, {})
    edits.begin_write({51: 1})
    edits.hold({51: 1}, {})
    edits.end_write(WriteReport((Outcome(51, 1, Fate.VERIFIED),)))
    assert edits.standing(51) is Standing.WRITTEN
    edits.hold({51: 0}, {51: 1})
    assert edits.standing(51) is Standing.CHANGED_THERE


def test_only_an_edit_can_be_applied_again(edits):
    edits.edit({10: 2})
    edits.begin_write({51: 1})
    edits.end_write(WriteReport((Outcome(51, 1, Fate.NOT_WRITTEN),)))
    assert not edits.unfinished
    for fate in (Fate.REFUSED, Fate.NOT_WRITTEN, Fate.UNCONFIRMED):
        edits.end_write(WriteReport((Outcome(10, 2, fate),)))
        assert edits.unfinished == (fate is not Fate.REFUSED)
