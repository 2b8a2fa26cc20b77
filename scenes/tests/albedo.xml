<!-- With no version, this is a Nori file. A diffuse surface reflects its albedo at every angle, and a mirror all. -->
<test type="ttest">
  <string name="angles" value="0, 45, 80"/>
  <string name="references" value="0.5, 0.5, 0.5,  1, 1, 1"/>
  <integer name="sampleCount" value="10000"/>

  <bsdf type="diffuse">
    <color name="albedo" value="0.5, 0.5, 0.5"/>
  </bsdf>
  <bsdf type="mirror"/>
</test>
