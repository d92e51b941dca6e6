"""Charts as the tests read them."""

import sqlite3
from contextlib import closing
from itertools import groupby

from wayside.record.chart import Charter
from wayside.record.reading import open_record
from wayside.record.summaries import FILE, read_summaries


def line(record, name, window):
    """Each change of the value, with its time. None is not known."""
    with read_summaries(record.path.parent) as summaries:
        pieces = Charter(record, summaries, {name: None}).chart(window, 0).traces[name]
    return [(next(same).time_us, value) for value, same in groupby(pieces, lambda piece: piece.first)]


def charted(folder, names, window, step_us=0, out_of_time=lambda: False):
    with open_record(folder, near=window) as record, read_summaries(folder) as summaries:
        return Charter(record, summaries, dict.fromkeys(names)).chart(window, step_us, out_of_time)


def summarised(folder):
    """The numbers of the segments."""
    with closing(sqlite3.connect(folder / FILE)) as database:
        return [number for (number,) in database.execute("SELECT DISTINCT segment FROM groups ORDER BY 1")]
