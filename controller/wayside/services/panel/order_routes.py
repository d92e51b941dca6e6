"""The route by which the page gives a command. The table of commands has the role that each needs."""

from aiohttp import web

from wayside.control.declined import Declined
from wayside.services.panel.route import Panel, Route, json_body
from wayside.services.panel.views import Json
from wayside.services.people.caller import Caller, Role


def routes(panel: Panel) -> list[Route]:
    names = [name for name, command in panel.commands.table.items() if command.on_panel]

    async def order(request: web.Request, caller: Caller) -> Json:
        match await json_body(request):
            case {"order": str(name), "words": list(words)} if name in names:
                if all(isinstance(word, str) for word in words):
                    if why := (await panel.commands.execute(name, words, caller)).get("declined"):
                        raise Declined(why)
                    return {}
        raise web.HTTPBadRequest(text=f"An order is one of {', '.join(names)}, with a list of words.")

    return [Route("POST", "/api/order", Role.OPERATOR, order)]
