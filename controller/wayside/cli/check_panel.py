"""What `wayside check` says of the panel's certificate. `run` leaves it to an alarm, so the logic starts."""

from wayside.files.diagnostics import Report
from wayside.site import codes
from wayside.site.model import IoMap


def check_certificate(io_map: IoMap, report: Report) -> None:
    """Raises InputError."""
    if io_map.panel and (tls := io_map.panel.tls):
        from wayside.services.panel.certificate import doubts

        try:
            for doubt in doubts(tls):
                report.add(codes.DOUBTFUL_CERTIFICATE, tls.place, doubt)
        except ValueError as why:
            report.add(codes.BAD_CERTIFICATE, tls.place, str(why))
        report.raise_errors()
