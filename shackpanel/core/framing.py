"""What the stream decoders have in common."""

from typing import Generic, NamedTuple, TypeVar

MessageT = TypeVar("MessageT")


class Frame(NamedTuple, Generic[MessageT]):
    """Bytes off the wire beside what they mean. Noise has no message."""

    raw: bytes
    message: MessageT | None


def require_range(what: str, value: int, low: int, high: int) -> None:
    if not low <= value <= high:
        raise ValueError(f"{what} must be {low} to {high}, not {value}")
