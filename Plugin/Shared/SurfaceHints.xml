<ShowInMenu category="WallFlow"/>
<RepresentationType view="RenderView" type="Surface"/>
