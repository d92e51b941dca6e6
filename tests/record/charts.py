"""Charts as the tests read them."""

from itertools import groupby

from wayside.record.chart import Charter
from wayside.record.reading import open_record
from wayside.record.summaries import read_summaries


def line(record, name, window):
    """Each change of the value, with its time. None is not known."""
    with read_summaries(record.path.parent) as summaries:
        pieces = Charter(record, summaries, [name]).chart(window, 0).traces[name]
    return [(next(same).time_us, value) for value, same in groupby(pieces, lambda piece: piece.first)]


def charted(folder, names, window, step_us=0, out_of_time=lambda: False):
    with open_record(folder, near=window) as record, read_summaries(folder) as summaries:
        return Charter(record, summaries, names).chart(window, step_us, out_of_time)
