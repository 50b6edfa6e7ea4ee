<ShowInMenu category="WallFlow"/>
<Representation view="RenderView" type="WallFlowGridRepresentation"/>
