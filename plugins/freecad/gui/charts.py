"""Any of the report's plots, drawn with Qt alone."""

from typing import Any

import numpy as np
from PySide import QtCore, QtGui

from ....exporters.report.plots import COLORS, LIMIT
from ....inputs.units import Units
from ....model.design import Design
from ....model.views import Plot
from .widgets import column, words


class Charts(QtGui.QWidget):
    """A choice of a design's plots. They are worked out only while they can be seen."""

    def __init__(self) -> None:
        super().__init__()
        self.design: Design | None = None
        self.plots: list[Plot] = []
        self.titles, self.chart = QtGui.QComboBox(), Chart()
        self.titles.setObjectName("Plots")
        self.titles.currentIndexChanged.connect(lambda _: self._draw())
        layout = column(self)
        layout.addWidget(self.titles)
        layout.addWidget(self.chart)

    def show_design(self, design: Design) -> None:
        self.design = design
        if self.isVisible():
            self._list()

    def showEvent(self, event: Any) -> None:
        self._list()

    def _list(self) -> None:
        chosen = self.titles.currentText()
        self.titles.clear()
        self.plots = [plot for plots in self.design.views.plots for plot in plots()] if self.design else []
        self.titles.addItems([plot.title for plot in self.plots])
        self.titles.setCurrentIndex(max(self.titles.findText(chosen), 0))

    def _draw(self) -> None:
        index = self.titles.currentIndex()
        self.chart.plot = self.plots[index] if index >= 0 else None
        self.chart.units = self.design.spec.unit_system if self.design else Units()
        self.chart.update()


class Chart(QtGui.QWidget):
    """The lines, under their range and their names. Limits are dashed."""

    def __init__(self) -> None:
        super().__init__()
        self.plot: Plot | None = None
        self.units = Units()
        self.setObjectName("Chart")
        self.setFixedHeight(14 * self.fontMetrics().height())

    def paintEvent(self, event: Any) -> None:
        painter = QtGui.QPainter(self)
        try:
            painter.setRenderHint(QtGui.QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), self.palette().base())
            if self.plot:
                self._paint(painter, self.plot)
        finally:
            painter.end()

    def _paint(self, painter: Any, plot: Plot) -> None:
        metrics, x = self.fontMetrics(), plot.x.values
        values = np.concatenate([series.values for series in plot.lines] + [dots.y for dots in plot.dots])
        values = values[np.isfinite(values)]
        if not len(values):
            return
        levels, line = np.r_[values, plot.limits], metrics.height()

        def across(place: Any) -> Any:
            return (place - x.min()) * (self.width() - 1) / (np.ptp(x) or 1)

        def down(level: Any) -> Any:
            return 2.5 * line + (levels.max() - level) * (self.height() - 4 * line) / (np.ptp(levels) or 1)

        def span(series: Any, quantity: Any) -> str:
            return " to ".join(
                self.units.show(round(end, 6), quantity) for end in (series.min(), series.max())
            )

        painter.setPen(self.palette().text().color())
        painter.drawText(QtCore.QPointF(4, line), span(values, plot.lines[0].quantity))
        painter.drawText(
            QtCore.QPointF(4, self.height() - 4), f"{words(plot.x.name)}: {span(x, plot.x.quantity)}"
        )
        for limit in plot.limits:
            painter.setPen(QtGui.QPen(QtGui.QColor(LIMIT), 1, QtCore.Qt.PenStyle.DashLine))
            painter.drawLine(QtCore.QLineF(0, down(limit), self.width(), down(limit)))
        place = 4
        for index, series in enumerate(plot.lines):
            painter.setPen(QtGui.QPen(QtGui.QColor(COLORS[index % len(COLORS)]), 1.8))
            painter.drawText(QtCore.QPointF(place, 2 * line), words(series.name))
            place += metrics.horizontalAdvance(words(series.name)) + line
            (known,) = np.nonzero(np.isfinite(series.values))
            for run in np.split(known, np.nonzero(np.diff(known) > 1)[0] + 1):
                points = zip(across(x[run]).tolist(), down(series.values[run]).tolist(), strict=True)
                painter.drawPolyline(QtGui.QPolygonF([QtCore.QPointF(*point) for point in points]))
        for dots in (each.thinned() for each in plot.dots):
            painter.setPen(QtGui.QPen(QtGui.QColor(LIMIT if dots.flagged else COLORS[1]), 1.4))
            painter.drawText(QtCore.QPointF(place, 2 * line), words(dots.name))
            place += metrics.horizontalAdvance(words(dots.name)) + line
            radius = 4 if dots.flagged else 0.8
            for point in zip(across(dots.x).tolist(), down(dots.y).tolist(), strict=True):
                painter.drawEllipse(QtCore.QPointF(*point), radius, radius)
