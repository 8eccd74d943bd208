"""Asking for a file. Both dialogs start in the folder last used."""

import re
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from resurs_app.files import is_reserved
from resurs_app.gui.preferences import settings
from resurs_app.language import _

_LONGEST_NAME = 80


def ask_open_path(parent: QWidget, title: str, kinds: Sequence[str]) -> Path | None:
    dialog = _dialog(parent, title, kinds)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _chosen(dialog)


def ask_table_path(parent: QWidget) -> Path | None:
    kinds = [
        f"{_('Tables')} (*.csv *.tsv *.txt *.xlsx *.xls *.ods *.html *.htm)",
        f"{_('All files')} (*)",
    ]
    return ask_open_path(parent, _("Import a table"), kinds)


def ask_save_path(parent: QWidget, title: str, name: str, kinds: Sequence[str]) -> Path | None:
    """`kinds` are filters such as "PDF (*.pdf)". The path always ends in one of their suffixes."""
    dialog = _dialog(parent, title, kinds)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(_suffixes(kinds[0])[0])
    dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(_suffixes(kind)[0]))
    name = re.sub(r'[\\/:*?"<>|.\s\x00-\x1f]+', " ", name).strip()[:_LONGEST_NAME]
    dialog.selectFile(f"{name} 1" if is_reserved(name) else name)
    while path := _chosen(dialog):
        if path.suffix.lower() in _suffixes(" ".join(kinds)):
            return path
        # A point in the name, as in "Beam 3.2", keeps the dialog from adding the suffix.
        path = path.with_name(f"{path.name}.{dialog.defaultSuffix()}")
        if not path.exists():
            return path
        dialog.selectFile(str(path))
    return None


def _suffixes(kind: str) -> list[str]:
    return re.findall(r"\*(\.\w+)", kind)


def _dialog(parent: QWidget, title: str, kinds: Sequence[str]) -> QFileDialog:
    dialog = QFileDialog(parent, title, str(settings().value("folder") or Path.home()))
    dialog.setNameFilters(kinds)
    # Qt's own translations lack this one.
    dialog.setLabelText(QFileDialog.DialogLabel.LookIn, _("Folder:"))
    return dialog


def _chosen(dialog: QFileDialog) -> Path | None:
    if not dialog.exec():
        return None
    path = Path(dialog.selectedFiles()[0])
    settings().setValue("folder", str(path.parent))
    return path
