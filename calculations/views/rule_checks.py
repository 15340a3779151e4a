"""Let a reviewer record that unchecked rule data agrees with the rule's text."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from ..access.rules import allow, user_of
from ..engine.rules import RULE_SETS
from ..forms.rule_checks import CompareForm, WithdrawForm
from ..history import rule_checks
from ..history.saving import Refused
from ..models import Role
from ..reports.writers import html
from .rule_blocks import piece_blocks


@allow(get=Role.VIEWER, post=Role.REVIEWER)
def rule_checks_page(request: HttpRequest) -> HttpResponse:
    problem = ""
    if request.method == "POST":
        try:
            return redirect(f"{reverse('rule-checks')}#{_take_step(request)}")
        except Refused as error:
            problem = str(error)
    context = {
        "pieces": [_shown(each) for each in rule_checks.standings().values()],
        "problem": problem,
    }
    return render(request, "lab/rule_checks.html", context, status=409 if problem else 200)


def _take_step(request: HttpRequest) -> str:
    """Record or withdraw a comparison, and return the id of the piece of rule data."""
    piece, user = request.POST.get("piece", ""), user_of(request)
    withdraws = request.POST.get("step") == "withdraw"
    form = (WithdrawForm if withdraws else CompareForm)(request.POST)
    if not form.is_valid():
        raise Refused(" ".join(str(fault) for faults in form.errors.values() for fault in faults))
    if withdraws:
        rule_checks.withdraw(piece, user, form.cleaned_data["note"])
        messages.success(request, "Withdrawn. Reports that were already issued stay as they are.")
    else:
        rule_checks.record(piece, form.cleaned_data["fingerprint"], user, form.cleaned_data["note"])
        messages.success(request, "The comparison is recorded.")
    return piece


def _shown(standing: rule_checks.Standing) -> dict[str, Any]:
    piece = standing.piece
    form_class = WithdrawForm if standing.state == "compared" else CompareForm
    return {
        "piece": piece,
        "standing": standing,
        "rules": [rule for rule in RULE_SETS.values() if piece in rule.unchecked],
        "body": html.blocks(piece_blocks(piece)),
        "form": form_class(auto_id=f"{piece.id}-%s", initial={"fingerprint": piece.fingerprint}),
    }
