"""The refusal of work that would succeed later, when fewer people are waiting."""

RETRY_AFTER_SECONDS = 60


class Busy(Exception):
    """Too much work of one kind is waiting. The site answers 503, with `Retry-After`."""
