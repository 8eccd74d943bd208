"""The language in force and its gettext catalogue."""

import gettext

from resurs_resources import LOCALE

LANGUAGES = {"en": "English", "ru": "Русский", "uk": "Українська"}

_language = "en"
_catalog = gettext.NullTranslations()


def set_language(language: str) -> None:
    global _language, _catalog
    _language = language
    _catalog = gettext.translation("resurs", LOCALE, [language], fallback=True)


def current_language() -> str:
    return _language


def supported_language(locale_name: str) -> str:
    """Our language for a locale name such as `ru_RU.UTF-8` or Windows' `Ukrainian_Ukraine`."""
    prefix = locale_name[:2].lower()
    return prefix if prefix in LANGUAGES else "en"


def _(text: str) -> str:
    # gettext answers the empty string with the catalogue's header.
    return _catalog.gettext(text) if text else ""


def N_(text: str) -> str:
    """Mark text for translation where it is declared; `_` or `say` translates it when shown."""
    return text


def ngettext(singular: str, plural: str, count: int) -> str:
    return _catalog.ngettext(singular, plural, count)


def pgettext(context: str, text: str) -> str:
    return _catalog.pgettext(context, text)
