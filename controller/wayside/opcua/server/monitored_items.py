"""One subscription's items. Each hears of every scan's change, whatever sampling interval was asked for."""

import math
from dataclasses import dataclass, replace
from typing import Any

from asyncua import ua
from asyncua.common.utils import ServiceError
from asyncua.server.internal_subscription import InternalSubscription
from asyncua.server.monitored_item_service import MonitoredItemService, MonitoredItemValues, ReadDenial

from wayside.opcua.server import limits
from wayside.opcua.server.controller import Controller
from wayside.opcua.server.nodes import range_of


@dataclass
class Usage:
    """What a session's items take, against MAX_ITEMS and MAX_QUEUED."""

    items: int = 0
    queued: int = 0


class MonitoredItems(MonitoredItemService):
    """There are no events, only changes of data."""

    def __init__(self, subscription: InternalSubscription, controller: Controller, usage: Usage) -> None:
        super().__init__(subscription, subscription.monitored_item_srv.aspace)
        self._nodes, self._scan_ms, self._usage = controller.nodes, controller.setup.scan_us / 1000, usage

    async def create_monitored_items(
        self, params: ua.CreateMonitoredItemsParameters, read_denial: ReadDenial | None = None
    ) -> list[ua.MonitoredItemCreateResult]:
        limits.check_count(params.ItemsToCreate)
        return [await self._create(each, read_denial) for each in params.ItemsToCreate]

    async def _create(
        self, asked: ua.MonitoredItemCreateRequest, read_denial: ReadDenial | None
    ) -> ua.MonitoredItemCreateResult:
        try:
            if self._usage.items >= limits.MAX_ITEMS:
                raise ServiceError(ua.StatusCodes.BadTooManyMonitoredItems)
            if asked.ItemToMonitor.AttributeId == ua.AttributeIds.EventNotifier:
                raise ServiceError(ua.StatusCodes.BadNotSupported)
            asked.RequestedParameters.Filter = self._filter(
                asked.RequestedParameters.Filter, asked.ItemToMonitor
            )
        except ServiceError as why:
            return ua.MonitoredItemCreateResult(ua.StatusCode(why.code))
        result = await self._create_data_change_monitored_item(asked, read_denial)
        result.RevisedSamplingInterval = self._scan_ms
        if result.StatusCode.is_good():
            self._usage.items += 1
            self._usage.queued += result.RevisedQueueSize - 1
        return result

    def _modify_monitored_item(self, params: ua.MonitoredItemModifyRequest) -> ua.MonitoredItemModifyResult:
        item, asked = self._monitored_items.get(params.MonitoredItemId), params.RequestedParameters
        try:
            if item is None or item.read_value_id is None:
                raise ServiceError(ua.StatusCodes.BadMonitoredItemIdInvalid)
            item.filter = self._filter(asked.Filter, item.read_value_id)
        except ServiceError as why:
            return ua.MonitoredItemModifyResult(ua.StatusCode(why.code))
        self._usage.queued -= item.queue_size - 1
        item.queue_size, item.client_handle = self._revise_queue_size(asked.QueueSize), asked.ClientHandle
        self._usage.queued += item.queue_size - 1
        return ua.MonitoredItemModifyResult(ua.StatusCode(), self._scan_ms, item.queue_size)

    def _delete_monitored_items(self, mid: int) -> ua.StatusCode:
        if item := self._monitored_items.get(mid):
            self._usage.items -= 1
            self._usage.queued -= item.queue_size - 1
            self.isub._triggered_datachanges.pop(mid, None)
        return super()._delete_monitored_items(mid)

    def _revise_queue_size(self, requested: int) -> int:
        room = limits.MAX_QUEUED - self._usage.queued
        return min(requested or limits.DEFAULT_QUEUE, limits.MAX_QUEUE, 1 + room)

    def _filter(self, asked: Any, watched: ua.ReadValueId) -> ua.DataChangeFilter | None:
        """A deadband in percent becomes one in the variable's unit. Raises ServiceError."""
        if not isinstance(asked, ua.uaprotocol_auto.DataChangeFilter):  # the base class, which is decoded
            if asked:
                raise ServiceError(ua.StatusCodes.BadMonitoredItemFilterUnsupported)
            return None
        if asked.DeadbandType == ua.DeadbandType.None_:
            return asked
        deadband = asked.DeadbandValue
        if asked.DeadbandType == ua.DeadbandType.Percent:
            variable = self._nodes.variable_at(watched.NodeId)
            span = variable and range_of(variable)
            deadband *= (span.High - span.Low) / 100 if span else math.nan
        if asked.DeadbandType > ua.DeadbandType.Percent or not 0 <= deadband < math.inf:
            raise ServiceError(ua.StatusCodes.BadDeadbandFilterInvalid)
        return replace(asked, DeadbandType=ua.DeadbandType.Absolute, DeadbandValue=deadband)

    def _is_deadband_exceeded(self, values: MonitoredItemValues, flt: ua.DataChangeFilter) -> bool:
        """A change of quality always passes. asyncua would hold it back, and leave the old value good."""
        old, new = values.old_dvalue, values.current_dvalue
        if not (old and new and old.StatusCode == new.StatusCode and type(new.to_python()) in (int, float)):
            return True
        return bool(super()._is_deadband_exceeded(values, flt))
