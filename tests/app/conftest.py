import gc
import os

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication
from user import User, until

from copestone.app import application, theme
from copestone.app.window import Window
from copestone.core.storage.examples import OPENING_EXAMPLE, example


@pytest.fixture(scope="package")
def prepared(qapp, tmp_path_factory):
    os.environ["COPESTONE_HOME"] = str(tmp_path_factory.mktemp("home"))
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    application.prepare(qapp)
    yield
    gc.enable()


@pytest.fixture
def start(prepared, qtbot, tmp_path, monkeypatch, caplog):
    """Opens a window on an example or a project. pytest-qt fails a test whose window raises an error."""
    monkeypatch.setenv("COPESTONE_HOME", str(tmp_path / "home"))
    windows = []

    def opened(project=OPENING_EXAMPLE):
        window = Window(example(project) if isinstance(project, str) else project)
        windows.append(window)
        window.resize(1440, 900)
        window.arrange()
        window.show()
        user = User(window)
        user.activate()
        return user

    yield opened
    for window in windows:
        window.document.history.setClean()
        window.close()
        window.deleteLater()
    until(lambda: True)
    theme.apply("Light")
    gc.collect()
    assert not [record for record in caplog.get_records("call") if record.levelname == "ERROR"]


@pytest.fixture
def user(start):
    return start()
