"""Excel's embedded charts. LibreOffice draws them when the workbook is saved."""

from com.sun.star.awt import Rectangle
from common import Collection, ExcelObject, refuse_if, rgb
from ranges import POINT

DIAGRAMS = {51: "BarDiagram", 65: "LineDiagram"}


class Members(ExcelObject):
    """An object that only holds what it is given."""

    def __init__(self, **members):
        vars(self).update(members)


class Paint(ExcelObject):
    Visible = False

    def __init__(self):
        self.ForeColor = Members(RGB=None)

    def Solid(self):
        pass


class SeriesCollection(Collection):
    def NewSeries(self):
        marker = dict.fromkeys(["MarkerStyle", "MarkerForegroundColor", "MarkerBackgroundColor"])
        paints = Members(Fill=Paint(), Line=Paint())
        self.items.append(Members(Name="", Values=None, XValues=None, Format=paints, **marker))
        return self.items[-1]


class Chart(ExcelObject):
    ChartType, HasTitle, HasLegend = 51, False, True
    ChartStyle = property(None, lambda _, style: refuse_if(not 1 <= style <= 48, "No such style"))

    def __init__(self):
        self.series, self.title, self.Legend = [], Members(Text=""), Members(Position=None)
        self.axes = {
            kind: Members(
                HasTitle=False, AxisTitle=Members(Text=""), MinimumScale=None, MaximumScale=None
            )
            for kind in (1, 2)
        }

    @property
    def ChartTitle(self):
        refuse_if(not self.HasTitle, "This object has no title")
        return self.title

    def SeriesCollection(self):
        return SeriesCollection(self.series)

    def HasAxis(self, kind, group, *value):
        refuse_if(not self.series, "An empty chart has no axes")
        return True

    def Axes(self, kind, group):
        return self.axes[kind]

    def draw(self, sheet, name, frame):
        sources = (self.series[0].XValues.box, *(series.Values.box for series in self.series))
        sheet.Charts.addNewByName(name, frame, sources, False, True)
        plot = sheet.Charts.getByName(name).EmbeddedObject
        plot.Diagram = plot.createInstance(f"com.sun.star.chart.{DIAGRAMS[self.ChartType]}")
        plot.HasMainTitle, plot.HasLegend = self.HasTitle, self.HasLegend
        plot.Title.String = self.title.Text
        for letter, axis in zip("XY", self.axes.values(), strict=True):
            if axis.HasTitle:
                setattr(plot.Diagram, f"Has{letter}AxisTitle", True)
                getattr(plot.Diagram, f"{letter}AxisTitle").String = axis.AxisTitle.Text
        if self.axes[2].MinimumScale is not None:
            plot.Diagram.YAxis.Min = self.axes[2].MinimumScale
        if self.axes[2].MaximumScale is not None:
            plot.Diagram.YAxis.Max = self.axes[2].MaximumScale
        drawn = plot.FirstDiagram.CoordinateSystems[0].ChartTypes[0].DataSeries
        for shown, series in zip(drawn, self.series, strict=True):
            paint = series.Format.Fill if self.ChartType == 51 else series.Format.Line
            shown.Color = rgb(paint.ForeColor.RGB)
            label = plot.DataProvider.createDataSequenceByRangeRepresentation(f'"{series.Name}"')
            shown.DataSequences[0].Label = label


class ChartObjects(Collection):
    def Add(self, *frame):
        frame = Rectangle(*(round(points * POINT) for points in frame))
        self.items.append(Members(Chart=Chart(), frame=frame))
        return self.items[-1]
