"""Drives an MBD-62 on either link: read status, write at most once, read status again."""

from shackpanel.core.address import Transport
from shackpanel.core.driver import Driver
from shackpanel.core.events import Command, Hint
from shackpanel.core.framing import Frame
from shackpanel.core.mbd62 import planning, serial_codec, udp_codec
from shackpanel.core.mbd62.config import Mbd62Config
from shackpanel.core.mbd62.jobs import Job, job_for
from shackpanel.core.mbd62.messages import RADIOS, Firmware, ReadFirmware, ReadStatus, Reply, Request, Status, Write
from shackpanel.core.mbd62.state import Mbd62Radio, Mbd62State
from shackpanel.core.switch import Interlocks, Role, Withdraw
from shackpanel.core.switch import Request as OpenRequest

POLL = 0.25  # the box announces nothing, and a change at its front should show at once
BUSY_POLL = 0.05  # while a request waits
SERIAL_TIMEOUTS = (0.5, 0.5, 0.75, 1.0)  # for successive tries; a status exchange is 20 ms at 9600 baud
UDP_TIMEOUTS = (0.2, 0.3, 0.5, 1.0, 1.25)  # short at first, as datagrams do get lost
WRITE_TRIES = 4
WRITE_SETTLE = 0.15  # the box's time to show a write in its status, before that write counts as lost
RECEIVE_SETTLE = 0.35  # longer than a gap between CW words or VOX syllables


class Mbd62Driver(Driver[Mbd62Config, Mbd62State]):
    NAME = "MBD-62"
    SILENCE_ADVICE = "Check its power, its cable, and the baud rate or address."

    def __init__(self, config: Mbd62Config, *, passive: bool = False) -> None:
        super().__init__(config, passive=passive)
        self._udp = config.address.transport is Transport.UDP
        self._decoder = serial_codec.reply_decoder()
        self._status: Status | None = None
        self._firmware: str | None = None
        self._jobs: list[Job] = []
        self._interlocks: dict[int, str] = {}
        self._settled_at = dict.fromkeys(RADIOS, 0.0)
        self._asked: Request | None = None
        self._asked_at = self._due = self._round_trip = 0.0
        self._misses = 0

    @property
    def state(self) -> Mbd62State:
        if not (status := self._status):
            return Mbd62State()
        return Mbd62State(radios=tuple(self._radio(number, status) for number in RADIOS), firmware=self._firmware)

    def _radio(self, number: int, status: Status) -> Mbd62Radio:
        port = status.port(number)
        requests = (OpenRequest(job.chosen[number], job.role, job.held) for job in self._jobs if number in job.chosen)
        return Mbd62Radio(
            number=number,
            antenna=port.antenna,
            transmitting=port.send_active,
            requests=tuple(requests),
            split=port.split,
            bp=port.bp,
        )

    # The conversation: one request at a time.

    def _greet(self, now: float) -> None:
        self._misses = 0
        self._start_over(now)

    def _start_over(self, now: float) -> None:
        """On serial, the firmware reply comes after any late one, so the next status is surely fresh."""
        self._decoder = serial_codec.reply_decoder()
        self._ask(ReadStatus() if self._udp else ReadFirmware(), now)

    def _advance(self, now: float) -> float | None:
        if now >= self._due:
            if self._asked is None:
                self._ask(ReadStatus(), now)
            elif self._misses + 1 < len(self._timeouts):
                self._misses += 1
                self._start_over(now)
            else:
                self._lose_contact(now)
        return self._due

    @property
    def _timeouts(self) -> tuple[float, ...]:
        return UDP_TIMEOUTS if self._udp else SERIAL_TIMEOUTS

    def _ask(self, request: Request, now: float) -> None:
        is_write = isinstance(request, Write)
        encode = udp_codec.encode if self._udp else serial_codec.encode
        self._send(encode(request), str(request), routine=self.connected and not self._jobs)
        if is_write and self._udp:
            self._ask(ReadStatus(), now)
            return
        self._asked, self._asked_at = request, now
        # The link's delay is allowed for once, not on every try, so that silence is reported soon.
        patience = self._timeouts[self._misses] + (self.config.delay if self._udp or not self._misses else 0)
        self._due = now + max(patience, 2 * self._round_trip)

    def _on_bytes(self, data: bytes, now: float) -> None:
        frames = [Frame[Reply](data, udp_codec.decode_status(data))] if self._udp else self._decoder.feed(data)
        asked = self._asked  # a frame that came with the answer is too early to answer what is asked next
        for raw, reply in frames:
            routine = reply == self._status and not self._jobs
            self._heard(raw, str(reply or "not understood"), routine=routine and reply is not None)
            if reply and asked and self._on_reply(asked, reply, now):
                asked = None

    def _on_reply(self, asked: Request, reply: Reply, now: float) -> bool:
        if isinstance(asked, ReadStatus) and isinstance(reply, Status):
            self._round_trip = min(now - self._asked_at, max(self._timeouts))
            self._on_status(reply, now)
        elif isinstance(asked, ReadFirmware) and isinstance(reply, Firmware):
            self._firmware = f"{reply.major}.{reply.minor}"
            self._misses = self._misses if self.connected else 0
            self._ask(ReadStatus(), now)
        elif isinstance(asked, Write) and isinstance(reply, Write):
            self._ask(ReadStatus(), now)
        else:
            return False
        return True

    def _on_status(self, status: Status, now: float) -> None:
        self._status, self._asked, self._misses = status, None, 0
        self._answered()
        for radio in RADIOS:
            if status.port(radio).send_active:
                self._settled_at[radio] = now + RECEIVE_SETTLE
        for job in list(self._jobs):
            if write := self._work_on(job, status, now):
                self._ask(write, now)
                return
        self._due = now + (BUSY_POLL if self._jobs else POLL)

    # Commands. They are judged only against a status that has just arrived.

    def _on_command(self, ticket: int, command: Command, now: float) -> None:
        if isinstance(command, Withdraw):
            self._withdraw(ticket, command.radio)
            return
        try:
            job = job_for(ticket, command)
        except ValueError as error:
            self._fail(ticket, f"Not sent. {error}.")
            return
        if job is None:
            self._unsupported(ticket)
            return
        for earlier in list(self._jobs):
            # A request that will not wait must leave a held one alone when it fails.
            replaces = earlier.role is job.role and earlier.overlaps(job) and (job.hold or not earlier.held)
            if replaces and not earlier.half_way:
                self._call_back(earlier, "Replaced by a newer request.")
        if self._status:
            job.targets(self._status)
        self._jobs.append(job)
        if self._asked is None:
            self._due = now

    def _on_cancel(self, ticket: int, now: float) -> None:
        for job in list(self._jobs):
            if job.ticket == ticket and (job.held or not job.writes):
                self._call_back(job, "Withdrawn.")

    def _withdraw(self, ticket: int, radio: int) -> None:
        for job in list(self._jobs):
            if radio in job.chosen and (job.held or not job.writes):
                self._call_back(job, "Withdrawn.")
        self._confirm(ticket, f"Nothing is waiting for {self.config.radio_label(radio)}.")

    def _on_hint(self, hint: Hint, now: float) -> None:
        if isinstance(hint, Interlocks):
            self._interlocks = hint.reasons

    def _drop_work(self, reason: str) -> None:
        self._jobs, self._asked = [], None

    def _work_on(self, job: Job, status: Status, now: float) -> Write | None:
        if ahead := next((each for each in self._jobs[: self._jobs.index(job)] if each.overlaps(job)), None):
            job.held = ahead.held
            if job.held and not job.hold:
                self._refuse(job, f"Another request is waiting ({job.held}). Withdraw it first.")
            return None
        remaining = planning.unmet(job.role, job.targets(status), status)
        if not remaining:
            self._jobs.remove(job)
            self._confirm(job.ticket, self._outcome(job, status))
        elif refusal := planning.refusal(self.config, job.role, remaining, status):
            self._refuse(job, refusal)
        elif busy := [(radio, reason) for radio in remaining if (reason := self._busy(radio, status))]:
            radio, reason = busy[0]
            name = self.config.radio_label(radio)
            job.held = reason if len(job.chosen) == 1 else f"{name} {reason}"
            if not job.hold:
                self._refuse(job, f"{name} cannot be switched now ({reason}). Try again when it receives.")
        elif all(now >= self._settled_at[radio] for radio in remaining):
            job.held = ""
            return self._attempt(job, planning.next_write(job.role, remaining, status), now)
        return None

    def _busy(self, radio: int, status: Status) -> str:
        return "transmitting" if status.port(radio).send_active else self._interlocks.get(radio, "")

    def _attempt(self, job: Job, write: Write, now: float) -> Write | None:
        if write == job.last_write and now < job.write_again_at:
            return None
        job.repeats = job.repeats + 1 if write == job.last_write else 1
        # The second limit ends a tug of war with someone at the box.
        if job.repeats > WRITE_TRIES or job.writes >= WRITE_TRIES * 5:
            self._refuse(job, f"The {self.NAME} answers but did not switch. Check the box, then try again.")
            return None
        job.last_write, job.write_again_at = write, now + WRITE_SETTLE + self._round_trip
        job.writes += 1
        return write

    def _refuse(self, job: Job, reason: str) -> None:
        self._jobs.remove(job)
        self._fail(job.ticket, reason + self._left_behind(job))

    def _call_back(self, job: Job, message: str) -> None:
        self._jobs.remove(job)
        if job.half_way:
            self._fail(job.ticket, message + self._left_behind(job))
        else:
            self._cancelled(job.ticket, message)

    def _left_behind(self, job: Job) -> str:
        return f" Now {self._outcome(job, self._status)}" if job.half_way and self._status else ""

    def _outcome(self, job: Job, status: Status) -> str:
        parts = []
        for radio in job.chosen:
            name, port = self.config.radio_label(radio), status.port(radio)
            if job.role is Role.SPLIT:
                parts.append(
                    f"{name} splits to {self.config.antenna_label(port.split)}"
                    if port.split
                    else f"{name} has no split"
                )
            else:
                parts.append(f"{name} is on {self.config.antenna_label(port.antenna)}")
        return f"{' and '.join(parts) or 'Nothing was to change'}."
