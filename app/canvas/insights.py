"""What is drawn over a running fill: the patch that has just landed, and the method's reasons for it."""

import cv2
import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF, QTransform

from app.canvas.drawing import box_path, outline, polyline
from app.jobs.recording import Moment
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.compare.animation import SOURCE_COLOUR, TARGET_COLOUR

_GUIDE_COLOUR = "#38b6ff"
_FAINT = 0.85
_SHADES = 12
_RAMP = np.linspace(40, 255, _SHADES).astype(np.uint8)[:, None]
_PRIORITY_COLOURS = cv2.applyColorMap(_RAMP, cv2.COLORMAP_INFERNO)[:, 0, ::-1]
_MOST_DOTS = 1500
_LEAST_DOT = 4.0  # screen pixels


def paint_moment(painter: QPainter, transform: QTransform, moment: Moment) -> None:
    """`transform` takes the photo's coordinates to the painter's."""
    for guide in moment.guides:
        outline(
            painter, polyline([transform.map(QPointF(x + 0.5, y + 0.5)) for x, y in guide.tolist()]), _GUIDE_COLOUR, 2
        )
    if moment.insight:
        painter.setOpacity(_FAINT)
        for link in moment.insight.links:
            _paint_patch(painter, transform, *link, width=1.2)
        painter.setOpacity(1)
    if moment.target:
        _paint_patch(painter, transform, moment.target, moment.source, width=1.6)
    if moment.insight and moment.insight.front is not None:
        _paint_priorities(painter, transform, moment.insight.front)


def _paint_patch(painter: QPainter, transform: QTransform, target: Box, source: Box | None, width: float) -> None:
    landed = transform.mapRect(QRectF(*target))
    if source:
        taken = transform.mapRect(QRectF(*source))
        outline(painter, polyline([taken.center(), landed.center()]), SOURCE_COLOUR, width / 2)
        outline(painter, box_path(taken), SOURCE_COLOUR, width)
    outline(painter, box_path(landed), TARGET_COLOUR, width)


def _paint_priorities(painter: QPainter, transform: QTransform, front: Array) -> None:
    """The highest go on top, and larger. A few edges dwarf the rest, so shades follow the root of the priority."""
    front = front[:: 1 + len(front) // _MOST_DOTS]
    shades = np.rint(np.sqrt(front[:, 2]) * (_SHADES - 1))
    dot = max(_LEAST_DOT, transform.mapRect(QRectF(0, 0, 1, 1)).width())
    for shade, colour in enumerate(_PRIORITY_COLOURS.tolist()):
        width = dot * (1 + (shade / (_SHADES - 1)) ** 2)
        painter.setPen(QPen(QColor(*colour), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap))
        places = QPolygonF([QPointF(x + 0.5, y + 0.5) for x, y in front[shades == shade, :2].tolist()])
        painter.drawPoints(transform.map(places))
