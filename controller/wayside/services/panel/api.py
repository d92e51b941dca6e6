"""The table of the panel's routes. Those under /api are private to the page, and change with it."""

from wayside.services.panel import (
    added_routes,
    alarm_routes,
    fault_routes,
    history_routes,
    live_routes,
    metrics_routes,
    order_routes,
    page_routes,
    plant_routes,
    setpoint_routes,
    sign_in_routes,
)
from wayside.services.panel.route import Panel, Route


def all_routes(panel: Panel) -> list[Route]:
    return [
        *page_routes.routes(panel),
        *sign_in_routes.routes(panel),
        *added_routes.routes(panel),
        *live_routes.routes(panel),
        *alarm_routes.routes(panel),
        *fault_routes.routes(panel),
        *history_routes.routes(panel),
        *metrics_routes.routes(panel),
        *order_routes.routes(panel),
        *plant_routes.routes(panel),
        *setpoint_routes.routes(panel),
    ]
