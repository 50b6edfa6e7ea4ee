<IntVectorProperty name="Half" command="SetHalf" number_of_elements="1" default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Folded"/>
    <Entry value="1" text="Lower"/>
    <Entry value="2" text="Upper"/>
    <Entry value="3" text="Whole Gap"/>
  </EnumerationDomain>
  <Documentation>Folded averages the two halves of the gap, each in its own wall's frame. Lower and
  Upper use that wall's own friction velocity. Whole Gap runs from the lower wall to the upper.
  </Documentation>
</IntVectorProperty>
