"""What one client may ask of the server."""

from collections.abc import Sized

from asyncua import ua
from asyncua.common.utils import ServiceError

MAX_CHUNK_BYTES = 65535
MAX_MESSAGE_BYTES = 4 * 1024 * 1024
MAX_STRANGERS_BYTES = 65536  # of a request before the session is activated
MAX_STRANGERS_S = 20  # from connecting until then

MAX_NODES = 10_000  # in one request
MAX_REFERENCES = 20_000  # in one answer to a Browse. The rest wait for BrowseNext
MAX_PATH = 10  # steps of a browse path

# For each session.
MAX_SUBSCRIPTIONS = 100
MAX_ITEMS = 50_000
MAX_QUEUED = 500_000  # the sum of its items' queues, past the first place of each

DEFAULT_QUEUE, MAX_QUEUE = 10, 1000
MIN_PUBLISHING_MS, MAX_PUBLISHING_MS = 20, 3_600_000
MAX_NOTIFICATIONS = 2000  # in one message
MAX_UNACKNOWLEDGED = 20  # messages of a subscription that are kept for Republish

# As clients read them under Server.ServerCapabilities.
STATED = {
    "MaxSubscriptionsPerSession": MAX_SUBSCRIPTIONS,
    "MaxMonitoredItemsPerSubscription": MAX_ITEMS,
    "MaxMonitoredItemsQueueSize": MAX_QUEUE,
    "OperationLimits_MaxMonitoredItemsPerCall": MAX_NODES,
    "OperationLimits_MaxNodesPerBrowse": MAX_NODES,
    "OperationLimits_MaxNodesPerRead": MAX_NODES,
    "OperationLimits_MaxNodesPerTranslateBrowsePathsToNodeIds": MAX_NODES,
    "OperationLimits_MaxNodesPerWrite": MAX_NODES,
}


def check_count(operations: Sized | None) -> None:
    """Raises ServiceError for a request with too few or too many."""
    if not operations:
        raise ServiceError(ua.StatusCodes.BadNothingToDo)
    if len(operations) > MAX_NODES:
        raise ServiceError(ua.StatusCodes.BadTooManyOperations)
