"""Picks a one-letter reply out of whatever else the tuner sends. There is no checksum to help."""

from shackpanel.core.ldg.codec import WAKE, Reply, Request, decode_reply

SETTLE = 0.003  # a dozen byte times: a letter that nothing follows is not part of something longer
WARY = 0.25  # after a letter among noise, the real reply gets this long to turn up
_KEPT = 64


class ReplyWatch:
    """Is given the bytes outside meter frames and sync strings."""

    def __init__(self, request: Request, delay: float, *, slow: bool) -> None:
        self.request = request
        self.judge_at: float | None = None
        self._wary = WARY + delay
        self._slow = slow  # the reply takes seconds, with RF about
        self._loose = b""
        self._beside_stream = False

    def take(self, byte: bytes, now: float) -> None:
        self._loose = (self._loose + byte)[-_KEPT:]
        self.judge_at = now + (SETTLE if len(self._loose) == 1 and self._replies() else self._wary)

    def saw_meter_frame(self) -> None:
        self._beside_stream = True

    def judge(self) -> Reply | None:
        """The reply, if the bytes since the last judgement leave no doubt."""
        replies, loose = self._replies(), self._loose
        self.judge_at, self._loose = None, b""
        if len(replies) != 1 or WAKE + self.request.value in loose:  # the latter is an echo
            return None
        if len(loose) > 1 and (self._beside_stream or b";" in loose):  # a broken meter frame
            return None
        if self._slow and not decode_reply(self.request, loose[-1:]):
            return None
        return replies.pop()

    def _replies(self) -> set[Reply]:
        return {reply for byte in self._loose if (reply := decode_reply(self.request, bytes([byte])))}
