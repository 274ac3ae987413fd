"""Using the window as a person does."""

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QPushButton


def click(button):
    for _ in range(3):  # a button that has just appeared gets its place one layout at a time
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
    assert button.isVisible() and button.isEnabled()
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)


def click_index(view, index):
    QApplication.processEvents()  # a view that was just shown is laid out
    view.scrollTo(index)
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.visualRect(index).center())


def click_cell(panel, radio, antenna):
    index = panel.grid.matrix.index_of(radio, antenna)
    panel.grid.scrollTo(index)
    QTest.mouseClick(panel.grid.viewport(), Qt.MouseButton.LeftButton, pos=panel.grid.visualRect(index).center())


def withdraw_buttons(panel):
    return [each for each in panel.footer.findChildren(QPushButton) if each.text() == "Withdraw" and each.isVisible()]


def spoken(panel, radio, antenna):
    """What a screen reader says of a cell."""
    return panel.grid.matrix.index_of(radio, antenna).data(Qt.ItemDataRole.AccessibleTextRole)


def press(keys):
    """To whatever has the focus."""
    QApplication.processEvents()
    QTest.keySequence(QApplication.focusWidget() or QApplication.activeWindow(), QKeySequence(keys))


def type_into(field, text):
    field.selectAll()
    QTest.keyClicks(field, text)


def choose(menu, text):
    menu.aboutToShow.emit()
    next(action for action in menu.actions() if action.iconText().rstrip("…") == text).trigger()


def answer_question(text):
    """Presses that button of the next message box. Its question is then in the list returned."""
    asked = []

    def look():
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            asked.append(box.text())
            click(next(button for button in box.buttons() if button.text().replace("&", "") == text))
        else:
            QTimer.singleShot(10, look)

    QTimer.singleShot(0, look)
    return asked


def choose_files(monkeypatch, paths):
    """Each file dialog takes the first of the list."""
    for name in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, name, lambda *_: (str(paths.pop(0)), ""))
