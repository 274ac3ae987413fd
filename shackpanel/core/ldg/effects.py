"""What each action asks of the tuner, and what its reply, or the lack of one, tells us."""

from msgspec.structs import replace

from shackpanel.core.ldg.codec import Reply, Request
from shackpanel.core.ldg.commands import Action
from shackpanel.core.ldg.state import LdgState, Mode, Outcome

REQUESTS = {
    Action.MEMORY: Request.MEMORY_TUNE,
    Action.FULL: Request.FULL_TUNE,
    Action.BYPASS: Request.BYPASS,
    Action.AUTO: Request.AUTOMATIC_MODE,
    Action.MANUAL: Request.MANUAL_MODE,
    Action.TOGGLE: Request.TOGGLE_ANTENNA,
    # The front panel changes the antenna silently, so only a toggle's reply can confirm one.
    Action.ANT1: Request.TOGGLE_ANTENNA,
    Action.ANT2: Request.TOGGLE_ANTENNA,
}


def outcome_of(reply: Reply) -> Outcome | None:
    return {Reply.GOOD: Outcome.GOOD, Reply.FAIR: Outcome.FAIR, Reply.FAILED: Outcome.FAILED}.get(reply)


def words_for(reply: Reply) -> str:
    outcome = outcome_of(reply)
    if outcome is None:
        return f"{reply.value.capitalize()}."
    advice = " Send a steady low-power carrier, check the antenna, and try a full tune."
    return f"{outcome.label}: {outcome.explanation}.{advice if outcome is Outcome.FAILED else ''}"


def after_reply(state: LdgState, reply: Reply) -> LdgState:
    match reply:
        case Reply.ANTENNA_1 | Reply.ANTENNA_2:
            # The last tune was of the other antenna.
            return replace(state, antenna=1 if reply is Reply.ANTENNA_1 else 2, last_tune=None)
        case Reply.BYPASSED:
            return replace(state, bypass=True)
        case Reply.AUTOMATIC:
            return replace(state, mode=Mode.AUTO, bypass=False)
        case Reply.MANUAL:
            return replace(state, mode=Mode.MANUAL)
        case _:
            return replace(state, last_tune=outcome_of(reply), bypass=None if reply is Reply.FAILED else False)


def after_silence(state: LdgState, action: Action) -> LdgState:
    """The request may have been lost, or only its reply."""
    if action.moves_antenna:
        return replace(state, antenna=None, last_tune=None)
    if action.tunes:
        return replace(state, bypass=None, last_tune=Outcome.UNKNOWN)
    if action is Action.BYPASS:
        return replace(state, bypass=None)
    return replace(state, mode=None, bypass=None if action is Action.AUTO else state.bypass)
