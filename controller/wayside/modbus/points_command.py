from wayside.cli.options import IoMap, Ladder, Settings, parse_settings


def command(ladder: Ladder, io_map: IoMap, settings: Settings = None) -> None:
    """Print the SCADA tag list as CSV."""
    from wayside.cli.point_tables import TAG_COLUMNS, print_rows, tag_row
    from wayside.files.diagnostics import Report
    from wayside.modbus.addresses import Area
    from wayside.site.site import load_site

    site = load_site(ladder, io_map, parse_settings(settings), Report())
    tags = sorted(
        site.scada, key=lambda tag: (list(Area).index(tag.point.area), tag.point.address, tag.point.bit or 0)
    )
    print_rows([TAG_COLUMNS, *(tag_row(tag, site) for tag in tags)])
