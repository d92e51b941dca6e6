"""One session's subscriptions: asyncua's, within limits, and with no change lost in silence."""

import math
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from itertools import count
from typing import Any, TypeVar

from asyncua import ua
from asyncua.common.utils import ServiceError
from asyncua.server.internal_server import InternalServer
from asyncua.server.internal_subscription import InternalSubscription
from asyncua.server.subscription_service import SubscriptionService

from wayside.opcua.server import limits
from wayside.opcua.server.controller import Controller
from wayside.opcua.server.monitored_items import MonitoredItems, Usage
from wayside.opcua.server.values import OVERFLOW

_Asked = TypeVar("_Asked", ua.CreateSubscriptionParameters, ua.ModifySubscriptionParameters)
_MAX_KEEP_ALIVE, _MAX_LIFETIME = 5000, 15_000  # in publishing intervals
_NUMBERS = count(1)


class _Subscription(InternalSubscription):
    async def enqueue_datachange_event(
        self, mid: int, eventdata: ua.MonitoredItemNotification, maxsize: int
    ) -> None:
        """A full queue loses its oldest. The next says so, unless the client wants only the latest."""
        queue = self._triggered_datachanges.setdefault(mid, deque())
        queue.append(eventdata)
        while len(queue) > maxsize:
            queue.popleft()
            if maxsize > 1:
                oldest = queue[0].Value
                status = ua.StatusCode((oldest.StatusCode.value if oldest.StatusCode else 0) | OVERFLOW)
                queue[0].Value = replace(oldest, StatusCode=status)


class Subscriptions(SubscriptionService):
    """The subscriptions of one session."""

    def __init__(self, server: InternalServer, controller: Controller) -> None:
        super().__init__(server.aspace)
        self._controller, self._usage = controller, Usage()

    async def create_subscription(
        self,
        params: ua.CreateSubscriptionParameters,
        callback: Callable[..., Any],
        session_id: ua.NodeId,
        request_callback: Callable[..., Any] | None = None,
    ) -> ua.CreateSubscriptionResult:
        if len(self.subscriptions) >= limits.MAX_SUBSCRIPTIONS:
            raise ServiceError(ua.StatusCodes.BadTooManySubscriptions)
        params, number = _revised(params), next(_NUMBERS)
        result = ua.CreateSubscriptionResult(
            number,
            params.RequestedPublishingInterval,
            params.RequestedLifetimeCount,
            params.RequestedMaxKeepAliveCount,
        )
        self.subscriptions[number] = subscription = _Subscription(
            result,
            self.aspace,
            callback,
            session_id,
            request_callback,
            delete_callback=lambda: self.subscriptions.pop(number, None),
            no_acks_limit=limits.MAX_UNACKNOWLEDGED,
            publishing_enabled=params.PublishingEnabled,
            max_notifications_per_publish=params.MaxNotificationsPerPublish,
        )
        subscription.monitored_item_srv = MonitoredItems(subscription, self._controller, self._usage)
        await subscription.start()
        return result

    def modify_subscription(self, params: ua.ModifySubscriptionParameters) -> ua.ModifySubscriptionResult:
        return super().modify_subscription(_revised(params))


def _revised(asked: _Asked) -> _Asked:
    interval_ms = 0 if math.isnan(asked.RequestedPublishingInterval) else asked.RequestedPublishingInterval
    keep_alive = min(max(asked.RequestedMaxKeepAliveCount, 1), _MAX_KEEP_ALIVE)
    most = limits.MAX_NOTIFICATIONS
    return replace(
        asked,
        RequestedPublishingInterval=min(max(interval_ms, limits.MIN_PUBLISHING_MS), limits.MAX_PUBLISHING_MS),
        RequestedMaxKeepAliveCount=keep_alive,
        RequestedLifetimeCount=min(max(asked.RequestedLifetimeCount, 3 * keep_alive), _MAX_LIFETIME),
        MaxNotificationsPerPublish=min(asked.MaxNotificationsPerPublish or most, most),
    )
