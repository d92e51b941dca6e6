"""Two engines given the same scans. Values are compared as text, which tells -0.0 from 0.0."""

from wayside.engine.engine import ScanFault


def outcome(engine, values, now_us, valid=None):
    try:
        fault = engine.scan(values, now_us, valid)
    except ScanFault as error:
        fault = str(error)
    return fault, repr((engine.image(), engine.changed, engine.changes(), engine.next_due()))


def agree(pair, *scan):
    """Gives the fault, if there is one."""
    expected, got = (outcome(engine, *scan) for engine in pair)
    assert got == expected, scan
    return expected[0]
