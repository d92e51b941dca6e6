"""The controller, as the server's sessions reach it through the bridge."""

import asyncio
from collections.abc import Callable
from itertools import count

from wayside.files.values import Value
from wayside.opcua import messages
from wayside.opcua.messages import GOOD, Answer, Line, Setup
from wayside.opcua.server.nodes import Nodes
from wayside.opcua.server.values import Values


class Controller:
    """Asks, and waits for the answer. The bridge gives one to every question."""

    def __init__(self, line: Line, setup: Setup, nodes: Nodes, values: Values) -> None:
        self._line, self.setup, self.nodes, self.values = line, setup, nodes, values
        self._numbers = count()
        self._asked: dict[int, asyncio.Future[Answer]] = {}
        self._on_sign_out: dict[int, Callable[[], None]] = {}

    def receive(self, message: object) -> None:
        if isinstance(message, Answer):
            self._asked.pop(message.number).set_result(message)
        elif isinstance(message, messages.SignOut) and (end := self._on_sign_out.pop(message.sign_in, None)):
            end()

    async def sign_in(self, name: str, password: str, address: str, end: Callable[[], None]) -> Answer | None:
        """None if it is refused. `end` is called once the sign-in holds no longer."""
        number = next(self._numbers)
        self._on_sign_out[number] = end
        answer = await self._ask(messages.SignIn(number, name, password, address))
        if answer.status == GOOD:
            return answer
        del self._on_sign_out[number]
        return None

    def sign_out(self, sign_in: Answer) -> None:
        self._on_sign_out.pop(sign_in.number, None)
        self._line.send(messages.SignOut(sign_in.number))

    async def write(self, sign_in: Answer, values: dict[str, Value], arrived_s: float) -> str:
        """Its status, once a scan has seen it."""
        return (
            await self._ask(messages.Write(next(self._numbers), sign_in.number, values, arrived_s))
        ).status

    def log_refusal(self, client: str, why: str) -> None:
        self._line.send(messages.Refusal(client, why[:300]))

    async def _ask(self, question: messages.SignIn | messages.Write) -> Answer:
        self._asked[question.number] = asyncio.get_running_loop().create_future()
        self._line.send(question)
        return await asyncio.shield(self._asked[question.number])
