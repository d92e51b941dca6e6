"""A view that a service adds to the panel."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from wayside.control.declined import Declined
from wayside.services.people.caller import Caller


class PanelView:
    """A tab of the panel, for `ControllerView.add_view`. Its methods give JSON data or raise Declined."""

    name: str  # in the page's address: lower-case letters
    title: str
    # The texts of `view.js`, of `view.css` if there is one, and of what they import. Anyone who can reach the
    # panel can fetch them, so they must hold nothing of the site.
    files: Mapping[str, str]

    async def ask(self, question: str, query: Mapping[str, str]) -> object:
        """Answers whoever may look at the panel, so it must change nothing."""
        raise Declined("this view takes no questions")

    async def order(self, order: Any, caller: Caller) -> object:
        """Carries out what an operator sent, which may be any JSON. It goes on if the browser hangs up."""
        raise Declined("this view takes no orders")


class AddedView(NamedTuple):
    """A view while its service runs."""

    view: PanelView
    report: Callable[[BaseException], None]  # raises that service's alarm
