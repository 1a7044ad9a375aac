"""A design's figures, plots and checks."""

from html import escape

from PySide import QtCore, QtGui

from ....model.design import Design
from .charts import Charts
from .widgets import STATUS_COLORS, Fold, column, listing, words

ORDER = ("fail", "warn", "pass")


class Results(QtGui.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setWindowTitle("Checks and figures")
        self.checks = QtGui.QLabel()
        self.checks.setObjectName("Checks")
        self.checks.setWordWrap(True)
        self.checks.setTextFormat(QtCore.Qt.TextFormat.RichText)
        self.figures = listing("Figures", ("Figure", "Value"))
        self.figures.setMinimumHeight(18 * self.fontMetrics().height())
        layout = column(self)
        layout.addWidget(Fold("Figures", self.figures, True))
        self.charts = Charts()
        layout.addWidget(Fold("Plots", self.charts, False))
        layout.addWidget(Fold("Checks", self.checks, True))

    def show_design(self, design: Design) -> None:
        """The worst checks come first."""
        self.charts.show_design(design)
        lines = [
            f'<b style="color: {STATUS_COLORS[check.status]}">{check.status.capitalize()}</b> '
            + escape(f"{check.name}: {check.message}")
            for check in sorted(design.checks, key=lambda check: ORDER.index(check.status))
        ]
        self.checks.setText("<br>".join(lines))
        scrolled = self.figures.verticalScrollBar().value()
        self.figures.clear()
        for figure in design.figure_list:
            item = QtGui.QTreeWidgetItem([words(figure.name), f"{figure.text} {figure.unit}".rstrip()])
            item.setToolTip(0, figure.help)
            self.figures.addTopLevelItem(item)
        self.figures.doItemsLayout()
        self.figures.verticalScrollBar().setValue(scrolled)
