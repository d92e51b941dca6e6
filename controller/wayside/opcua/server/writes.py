"""A Write request. It is taken whole or refused whole, and answered once a scan has seen it."""

from asyncua import ua

from wayside.files.values import Value, typed_value
from wayside.opcua.messages import DECLINED, Answer, Variable
from wayside.opcua.server.controller import Controller
from wayside.opcua.server.data_types import from_variant
from wayside.opcua.server.nodes import Nodes

_ABANDONED = "BadOperationAbandoned"  # for a value that was refused because of another


async def carry_out(
    asked: list[ua.WriteValue], controller: Controller, sign_in: Answer, address: str, arrived_s: float
) -> list[str]:
    """The status of each value."""
    values: dict[str, Value] = {}
    faults = [_add(each, controller.nodes, values) for each in asked]
    if any(faults):
        node, fault = next((each.NodeId, fault) for each, fault in zip(asked, faults, strict=True) if fault)
        controller.log_refusal(address, f"a write to {node.to_string()}: {fault}")
        return [fault or _ABANDONED for fault in faults]
    # The controller judges the role and the range, so that the record has its refusal.
    outside = [not _is_in_range(value, controller.nodes.variables[name]) for name, value in values.items()]
    status = await controller.write(sign_in, values, arrived_s)
    if status == DECLINED and any(outside):
        return ["BadOutOfRange" if each else _ABANDONED for each in outside]
    return [status] * len(asked)


def _add(asked: ua.WriteValue, nodes: Nodes, values: dict[str, Value]) -> str:
    """Puts it among `values`, or else gives the status that says why not."""
    if asked.NodeId not in nodes:
        return "BadNodeIdUnknown"
    variable = nodes.variable_at(asked.NodeId)
    if not (variable and variable.is_writable and asked.AttributeId == ua.AttributeIds.Value):
        return "BadNotWritable"
    if asked.IndexRange or (asked.Value.StatusCode and asked.Value.StatusCode.value):
        return "BadWriteNotSupported"
    if (value := from_variant(asked.Value.Value, variable.type)) is None:
        return "BadTypeMismatch"
    if variable.name in values:
        return "BadInvalidArgument"
    values[variable.name] = value
    return ""


def _is_in_range(value: Value, variable: Variable) -> bool:
    low, high = variable.minimum, variable.maximum
    is_of_type = typed_value(value, variable.type) is not None
    return is_of_type and (low is None or value >= low) and (high is None or value <= high)
