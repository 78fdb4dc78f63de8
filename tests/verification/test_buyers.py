import re
from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from apps.audit.models import LogEntry
from apps.projects.services import remove_member
from apps.verification.models import BuyerLink, Confirmation
from apps.verification.services.decisions import decide

from ..cast import client_of
from ..files import case, variant
from ..pages import Form, text_of

BUYERS = [
    {"name": "North", "transport": 25_000_000, "exported": 700},
    {"name": "South", "transport": 13_500_000},
]
YES = {"claims_no_credits": "on", "signatory": "Supply manager"}


@pytest.fixture
def sold(make_team):
    team = make_team(variant("cane-molasses", buyers=BUYERS))
    team.version = team.submit()
    return team


def link_for(team, buyer, version=1):
    page = text_of(team.form("verifier", "ask_buyer", 1, version, buyer).submit())
    return re.search(r"/confirm/\S+", page)[0]


def certify(team):
    return decide(by=team.verifier, version=team.version, outcome="positive", comment="")


def test_a_buyer_sees_only_its_own_volume_and_confirms_once_without_an_account(sold, client):
    link = link_for(sold, 2)
    form = Form.open(client, link)
    assert "South bought 13,500,000 litres" in text_of(form.response)
    assert not re.search("North|25,000,000|32,091", text_of(form.response))
    assert "Thank you" in text_of(form.submit(YES))
    assert form.submit(YES).status_code == 404
    assert LogEntry.objects.last().actor == "Supply manager, for South"


def test_unconfirmed_volume_blocks_a_positive_opinion(sold, client):
    Form.open(client, link_for(sold, 1)).submit(YES)
    with pytest.raises(ValidationError, match="South has not confirmed 13,500,000 l"):
        certify(sold)
    Form.open(client, link_for(sold, 2)).submit(YES)
    assert certify(sold).certified == 32_091


def test_a_buyer_that_may_claim_credits_confirms_nothing(sold, client):
    form = Form.open(client, link_for(sold, 1))
    assert "Tick the statement" in text_of(form.submit(signatory="Supply manager"))
    form.submit(signatory="Supply manager", comment="We have our own scheme.")
    with pytest.raises(ValidationError, match="North has not confirmed 25,000,000 l"):
        certify(sold)


def test_a_lower_volume_blocks_until_staff_resubmit_with_it(sold, client):
    Form.open(client, link_for(sold, 1)).submit(YES, litres="26,000,000")
    Form.open(client, link_for(sold, 2)).submit(YES, litres="13,000 kl")
    with pytest.raises(ValidationError, match="South has not confirmed 500,000 l"):
        certify(sold)
    sold.send_back(sold.version)
    sold.type_in("sales", {"ethanol_used": "38,000,000", "buyers.2.transport": "13,000,000"})
    sold.version = sold.submit()
    assert certify(sold).certified < 32_091


def test_staff_cannot_see_the_link_or_answer_through_it(sold):
    link = link_for(sold, 1)
    token = link.split("/")[2]
    for name, arguments in (("buyers", [1]), ("history", []), ("versions", [1])):
        assert token not in sold.get("manager", name, *arguments).content.decode()
    assert token not in repr([*BuyerLink.objects.values(), *LogEntry.objects.values()])
    assert client_of("staff").post(link, {"litres": "25000000", **YES}).status_code == 403
    assert not Confirmation.objects.exists()


def test_a_link_stops_working_when_it_runs_out_is_replaced_or_its_sender_leaves(sold, client):
    replaced, current, expired = link_for(sold, 1), link_for(sold, 1), link_for(sold, 2)
    BuyerLink.objects.filter(buyer="South").update(expires_at=timezone.now() - timedelta(seconds=1))
    assert [client.get(link).status_code for link in (replaced, current, expired)] == [
        404,
        200,
        404,
    ]
    remove_member(by=sold.manager, member=sold.verifier)
    assert client.get(current).status_code == 404


def test_the_rice_methodology_needs_no_confirmation(make_team):
    team = make_team(case("rice-all-sources"))
    team.version = team.submit()
    assert certify(team).certified == 42_755
