<View type="WallProfileChartView"/>
<Representation view="XYChartView" type="WallProfileRepresentation"/>
<PipelineIcon name="XYChartView"/>
