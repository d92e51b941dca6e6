"""The nodes of the namespace urn:wayside: one folder, and in it the variables with their units and ranges."""

import math
from collections.abc import Iterable, Iterator

from asyncua import ua
from asyncua.server.address_space import AttributeValue
from asyncua.server.internal_server import InternalServer

from wayside.files.values import Type
from wayside.opcua.messages import Variable
from wayside.opcua.server import data_types

NAMESPACE = "urn:wayside"
_INDEX = 2  # after the standard's and the server's own
_FOLDER = ua.NodeId(1, _INDEX)  # a number, which no signal's name can be
_READ, _WRITE = ua.AccessLevel.CurrentRead.mask, ua.AccessLevel.CurrentWrite.mask
_VALUE = ua.AttributeIds.Value


def node_id(name: str) -> ua.NodeId:
    return ua.NodeId(name, _INDEX)


class Nodes:
    """Keeps the address space in line with the variables that the site offers."""

    def __init__(self, server: InternalServer, title: str, scan_us: int) -> None:
        self._server, self._scan_ms = server, scan_us / 1000
        self.variables: dict[str, Variable] = {}
        folder = ua.ObjectAttributes(
            DisplayName=ua.LocalizedText("wayside"), Description=ua.LocalizedText(title)
        )
        self._add(
            ua.AddNodesItem(
                ParentNodeId=ua.NodeId(ua.ObjectIds.ObjectsFolder),
                ReferenceTypeId=ua.NodeId(ua.ObjectIds.Organizes),
                RequestedNewNodeId=_FOLDER,
                BrowseName=ua.QualifiedName("wayside", _INDEX),
                NodeClass=ua.NodeClass.Object,
                NodeAttributes=folder,
                TypeDefinition=ua.NodeId(ua.ObjectIds.FolderType),
            )
        )

    def __contains__(self, node: ua.NodeId) -> bool:
        """Of any namespace."""
        return node in self._server.aspace

    def variable_at(self, node: ua.NodeId) -> Variable | None:
        is_ours = node.NamespaceIndex == _INDEX and isinstance(node.Identifier, str)
        return self.variables.get(str(node.Identifier)) if is_ours else None

    async def offer(self, variables: Iterable[Variable]) -> None:
        """A variable that stays keeps its subscribers, even if what is said of it has changed."""
        before, self.variables = self.variables, {each.name: each for each in variables}
        space, kept = self._server.aspace, {}
        for name, old in before.items():
            if (new := self.variables.get(name)) != old:
                if new and new.type is old.type:
                    attributes = space[node_id(name)].attributes
                    kept[name], attributes[_VALUE] = attributes[_VALUE], AttributeValue(ua.DataValue())
                await self._remove(old)
        for name, new in self.variables.items():
            if before.get(name) != new:
                self._add(*self._items(new))
            if name in kept:
                space[node_id(name)].attributes[_VALUE] = kept[name]

    def _add(self, *items: ua.AddNodesItem) -> None:
        for result in self._server.node_mgt_service.add_nodes(list(items)):
            result.StatusCode.check()

    async def _remove(self, variable: Variable) -> None:
        """Its subscribers are told."""
        nodes = [ua.DeleteNodesItem(each.RequestedNewNodeId, True) for each in self._items(variable)]
        await self._server.node_mgt_service.delete_nodes(ua.DeleteNodesParameters(nodes))

    def _items(self, variable: Variable) -> Iterator[ua.AddNodesItem]:
        properties, access = _properties(variable), _READ | _WRITE * variable.is_writable
        kind = ua.ObjectIds.BaseAnalogType if properties else ua.ObjectIds.BaseDataVariableType
        yield ua.AddNodesItem(
            ParentNodeId=_FOLDER,
            ReferenceTypeId=ua.NodeId(ua.ObjectIds.Organizes),
            RequestedNewNodeId=node_id(variable.name),
            BrowseName=ua.QualifiedName(variable.name, _INDEX),
            NodeClass=ua.NodeClass.Variable,
            NodeAttributes=ua.VariableAttributes(
                DisplayName=ua.LocalizedText(variable.name),
                Description=ua.LocalizedText(variable.about),
                DataType=data_types.data_type(variable.type),
                ValueRank=ua.ValueRank.Scalar,
                AccessLevel=access,
                UserAccessLevel=access,
                MinimumSamplingInterval=self._scan_ms,
            ),
            TypeDefinition=ua.NodeId(ua.ObjectIds.AnalogItemType if "EURange" in properties else kind),
        )
        for name, value in properties.items():
            yield ua.AddNodesItem(
                ParentNodeId=node_id(variable.name),
                ReferenceTypeId=ua.NodeId(ua.ObjectIds.HasProperty),
                RequestedNewNodeId=node_id(f"{variable.name}:{name}"),
                BrowseName=ua.QualifiedName(name, 0),
                NodeClass=ua.NodeClass.Variable,
                NodeAttributes=ua.VariableAttributes(
                    DisplayName=ua.LocalizedText(name),
                    Value=ua.Variant(value, ua.VariantType.ExtensionObject),
                    DataType=value.data_type,
                    ValueRank=ua.ValueRank.Scalar,
                    AccessLevel=_READ,
                    UserAccessLevel=_READ,
                ),
                TypeDefinition=ua.NodeId(ua.ObjectIds.PropertyType),
            )


def range_of(variable: Variable) -> ua.Range | None:
    """A limit that is not known is NaN, as Part 8 has it."""
    limits = variable.minimum, variable.maximum
    if variable.type is Type.BOOL or limits == (None, None):
        return None
    return ua.Range(
        *(math.nan if each is None else data_types.in_own_unit(each, variable.type) for each in limits)
    )


def _properties(variable: Variable) -> dict[str, ua.Range | ua.EUInformation]:
    properties: dict[str, ua.Range | ua.EUInformation] = {}
    if limits := range_of(variable):
        properties["EURange"] = limits
    if variable.type is not Type.BOOL and (unit := "ms" if variable.type is Type.DURATION else variable.unit):
        properties["EngineeringUnits"] = data_types.unit_information(unit)
    return properties
