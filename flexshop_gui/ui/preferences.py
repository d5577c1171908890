"""What is remembered for this user rather than for a project."""

from PySide6.QtCore import QSettings

from flexshop_gui.files.user_folder import user_folder


def preferences() -> QSettings:
    return QSettings(str(user_folder() / "settings.ini"), QSettings.Format.IniFormat)
