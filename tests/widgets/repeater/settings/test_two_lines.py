from shackpanel.widgets.repeater.settings.two_lines import TwoLines


def test_long_text_is_shortened_instead_of_clipped(qtbot):
    label = TwoLines()
    qtbot.addWidget(label)
    label.resize(200, label.height())
    label.setText("Short.")
    assert label.lines() == ["Short."]
    label.setText("word " * 100)
    first, second = label.lines()
    assert first.endswith("word") and second.endswith("…") and label.fontMetrics().horizontalAdvance(first) <= 200
