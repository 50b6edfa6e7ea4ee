<Representation view="XYChartView" type="WallFlowChartRepresentation"/>
<Representation view="WallProfileChartView" type="WallFlowChartRepresentation"/>
<PipelineIcon name="XYChartView"/>
