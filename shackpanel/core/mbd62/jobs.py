"""A command to the MBD-62, for as long as it is open."""

from dataclasses import dataclass

from shackpanel.core.events import Command
from shackpanel.core.framing import require_range
from shackpanel.core.mbd62.messages import RADIOS, SetAntenna, Status, Write
from shackpanel.core.mbd62.planning import Targets
from shackpanel.core.switch import Role, Select, SelectTogether, Swap


@dataclass(eq=False)
class Job:
    ticket: int
    role: Role
    hold: bool
    chosen: Targets
    swap: bool = False  # until its first write, its targets follow what the box reports
    held: str = ""
    last_write: Write | None = None
    repeats: int = 0
    write_again_at: float = 0.0
    writes: int = 0

    def targets(self, status: Status) -> Targets:
        if self.swap and not self.writes:
            self.chosen = {1: status.second.antenna, 2: status.first.antenna}
        return self.chosen

    def overlaps(self, other: "Job") -> bool:
        return bool(self.chosen.keys() & other.chosen.keys())

    @property
    def half_way(self) -> bool:
        """Dropping it now could leave a radio with no antenna."""
        return bool(self.writes) and len(self.chosen) > 1


def job_for(ticket: int, command: Command) -> Job | None:
    """None if the box has no such command. Raises ValueError for a bad argument."""
    match command:
        case Select(radio, antenna, Role.MAIN | Role.SPLIT as role, hold):
            job = Job(ticket, role, hold, {radio: antenna})
        case SelectTogether(choices, hold):
            job = Job(ticket, Role.MAIN, hold, dict(choices))
            antennas = [antenna for _, antenna in choices if antenna is not None]
            if len(job.chosen) < len(choices) or len(set(antennas)) < len(antennas):
                raise ValueError("Each radio needs an antenna of its own")
        case Swap(first, second, hold):
            for radio in (first, second):
                require_range("The radio", radio, RADIOS[0], RADIOS[-1])
            if first == second:
                raise ValueError("A swap needs two radios")
            job = Job(ticket, Role.MAIN, hold, {first: None, second: None}, swap=True)
        case _:
            return None
    for radio, antenna in job.chosen.items():
        SetAntenna(radio, antenna)  # checks both ranges
    return job
