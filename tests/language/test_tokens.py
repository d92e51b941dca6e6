from hypothesis import given, strategies

from wayside.files.diagnostics import Place, Refused, Report
from wayside.files.tree import Scalar
from wayside.language.tokens import tokens

PIECES = ["A", "b_1", "2H", "1", ".", ".Q", "AND", "or", "Not", "true", "é", "(", ")", " ", "  "]


def split(text):
    try:
        return tokens(Scalar(Place("l.yaml"), text), {"2h": "2H"}, Report())[:-1]
    except Refused:
        return None


@given(strategies.lists(strategies.sampled_from(PIECES)).map("".join))
def test_plain_contacts_are_split_as_they_are_in_any_other_expression(text):
    careful = split(text + " +")
    assert split(text) == (careful and careful[:-1])
