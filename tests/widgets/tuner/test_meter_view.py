from tests.support.waiting import wait_for


def test_the_meter_warns_draws_and_says_when_its_stream_stops(qtbot, serve, open_panel):
    tuner = serve("ldg", "pty")
    meter = open_panel(tuner.link, "meter = true").meter
    for line in ("swr 4", "band 40m", "key"):
        tuner.act(line)
    wait_for(qtbot, lambda: "High SWR on 40m" in meter.remark.text())
    assert meter.forward.accessibleName() == "Forward power, 100 W, peak 100 W"
    assert meter.reflected.accessibleName() == "Reflected power, 36 W, peak 36 W"
    assert meter.swr.accessibleName() == "SWR, 4.0, peak 4.0"
    wait_for(qtbot, lambda: 99.7 in meter.trace.forward.getData()[1])
    tuner.act("meter off")
    wait_for(qtbot, lambda: "No meter data" in meter.remark.text())
    assert meter.forward.accessibleName() == "Forward power, 0 W"
