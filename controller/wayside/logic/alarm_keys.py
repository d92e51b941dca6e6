"""The keys of an alarm that both a ladder and a map may give."""

from dataclasses import dataclass

from wayside.files.forms import Form, key
from wayside.files.kinds import TEXT, Choice, duration
from wayside.logic.alarm_settings import MAX_SHELVE_LIMIT_US, AlarmSettings, Priority


@dataclass(frozen=True, kw_only=True)
class AlarmKeys(Form):
    """What an operator is told of an alarm, and may do with it."""

    priority: Priority | None = key(
        Choice(Priority), "low, medium (the default), high or critical.", default=None
    )
    help: str | None = key(TEXT, "What to do about it.", default=None)
    shelve_limit_us: int | None = key(
        duration(0, MAX_SHELVE_LIMIT_US),
        "The longest that it may be shelved. By default 24h, or 0s, which is never, if it is critical.",
        name="shelve_limit",
        default=None,
    )

    @property
    def settings(self) -> AlarmSettings:
        return AlarmSettings(self.priority, self.help, self.shelve_limit_us)
