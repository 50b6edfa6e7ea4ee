<ShowInMenu category="WallFlow"/>
<Representation view="RenderView" type="Surface"/>
