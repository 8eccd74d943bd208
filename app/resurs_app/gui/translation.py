"""Setting the language of our own text and of Qt's standard buttons and dialogs."""

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from resurs_app.gui.preferences import settings
from resurs_app.language.catalog import set_language, supported_language


def preferred_language() -> str:
    """The one chosen in the menu, or else the system's."""
    system = next(iter(QLocale.system().uiLanguages()), "")
    return supported_language(str(settings().value("language") or system))


def install_language(language: str) -> None:
    set_language(language)
    application = QCoreApplication.instance()
    assert application is not None
    translator = application.findChild(QTranslator, "qtbase") or QTranslator(application)
    translator.setObjectName("qtbase")
    application.removeTranslator(translator)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if language != "en" and translator.load(f"qtbase_{language}", folder):
        application.installTranslator(translator)
