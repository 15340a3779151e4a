"""The main menu's count agrees with the page "Waiting for you"."""

import random
from contextlib import suppress

import pytest

from calculations.history import review
from calculations.history.saving import Refused, save_product
from calculations.history.waiting import count_waiting_for, waiting_for
from calculations.models import Lab, User
from tests.cases import with_gain


def listed(user):
    return sum(map(len, waiting_for(user).values()))


@pytest.mark.parametrize("seed", range(3))
def test_the_count_is_what_the_page_lists_after_any_steps(seed, product, people):
    chance, users = random.Random(seed), [people["reviewer"], people["administrator"]]
    steps = [review.submit, review.submit, review.approve, review.approve, review.send_back, None]
    for count in range(80):
        step, user = chance.choice(steps), chance.choice([*users, people["engineer"]])
        if step is None:
            save_product(with_gain(count / 100), user, product=product)
        else:
            with suppress(Refused):
                step(product, product.revision_number, user, "A comment")
        product.refresh_from_db()
        for each in (*users, people["engineer"]):
            assert count_waiting_for(each) == listed(each)


def test_own_work_counts_only_where_one_may_approve_it(product, people, django_assert_num_queries):
    reviewer = people["reviewer"]
    review.submit(product, 1, reviewer)
    with django_assert_num_queries(1):
        assert count_waiting_for(reviewer) == 0
    Lab(pk=1, self_approval=True).save()
    assert count_waiting_for(reviewer) == listed(reviewer) == 1
    Lab(pk=1).save()
    User.objects.exclude(pk=reviewer.pk).update(is_active=False)
    assert count_waiting_for(reviewer) == listed(reviewer) == 1
    review.set_archived(product, reviewer, archived=True)
    assert count_waiting_for(reviewer) == listed(reviewer) == 0


def test_the_menu_shows_the_count_only_when_something_waits(product, people, as_role):
    client = as_role("reviewer")
    assert "menu-count" not in client.get("/modules/").text
    review.submit(product, 1, people["engineer"])
    assert 'Waiting for you <span class="menu-count">1</span>' in client.get("/modules/").text
