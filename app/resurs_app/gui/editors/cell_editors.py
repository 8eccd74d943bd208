"""The editor that opens in a grid's cell: a line of text, or a list where there is a choice."""

from PySide6.QtCore import QAbstractItemModel
from PySide6.QtWidgets import QComboBox, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from resurs_app.gui.editors.grid_model import GridModel, Index


class CellDelegate(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        model = index.model()
        assert isinstance(model, GridModel)
        if options := model.options(index.column()):
            box = QComboBox(parent)
            box.addItems(options)
            box.activated.connect(lambda: self.commitData.emit(box))
            return box
        return super().createEditor(parent, option, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QComboBox):
            model.setData(index, editor.currentText())
        else:
            super().setModelData(editor, model, index)
