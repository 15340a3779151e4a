import gc
import weakref

from calculations.reports.writers import garbage


class Layout:
    def __init__(self):
        self.parent = self


def laid_out():
    with garbage.collected_afterwards():
        assert not gc.isenabled()
        return weakref.ref(Layout())


def wait_for_the_collector():
    garbage._pending[-1].join()


def test_a_layout_is_freed_without_another_call():
    layout = laid_out()
    wait_for_the_collector()
    assert layout() is None
    assert gc.isenabled()


def test_a_layout_is_freed_before_the_next_one_begins():
    layout = laid_out()
    with garbage.collected_afterwards():
        assert layout() is None
    wait_for_the_collector()
