<!-- Inside a closed surface that emits 1 and reflects a, the radiance is 1 + a + a² + … = 1 / (1 - a). -->
<test type="ttest" version="3.0.0">
  <default name="albedo" value="0.8"/>
  <string name="references" value="5"/>

  <scene>
    <integrator type="path"/>
    <sensor type="perspective"/>
    <shape type="sphere">
      <boolean name="flip_normals" value="true"/>
      <bsdf type="diffuse">
        <rgb name="reflectance" value="$albedo"/>
      </bsdf>
      <emitter type="area"/>
    </shape>
  </scene>
</test>
