import pytest

from shackpanel.widgets.repeater.time_window import TimeWindow

NOW = 2.0**31
DAY = 86_400


@pytest.fixture
def window():
    window = TimeWindow()
    window.extent = (NOW - 100 * DAY, NOW)
    return window


def test_panning_forward_to_the_present_goes_live_again(window):
    window.pan(-1, NOW)
    assert (window.live, window.range(NOW + 20)) == (False, (NOW - 600, NOW - 300))
    window.pan(1.1, NOW + 20)
    assert (window.live, window.range(NOW + 20)) == (True, (NOW - 280, NOW + 20))


def test_panning_back_stops_with_the_first_sample_in_view(window):
    window.pan(-1e9, NOW)
    start, end = window.range(NOW)
    assert start < NOW - 100 * DAY < end


def test_another_span_keeps_the_middle_of_a_paused_view(window):
    window.look_at(NOW - DAY - 5, NOW - DAY + 5, NOW)
    window.choose(3600, NOW)
    assert window.range(NOW) == (NOW - DAY - 1800, NOW - DAY + 1800)


def test_zoom_stops_at_a_minute_and_at_everything(window):
    window.zoom(1e-9, 0.5, NOW)
    assert window.range(NOW) == (NOW - 180, NOW - 120)
    window.zoom(1e9, 0.5, NOW)
    assert (window.live, window.span) == (True, 100 * DAY)


def test_all_includes_what_was_recorded_before_the_clock_stepped_back(window):
    window.choose(None, NOW - 50 * DAY)
    start, end = window.range(NOW - 50 * DAY)
    assert NOW - 101 * DAY < start < NOW - 100 * DAY
    assert end == NOW
