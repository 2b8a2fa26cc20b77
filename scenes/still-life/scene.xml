<!-- Pottery, glass and gold by a window. -->
<scene version="3.0.0">
  <integrator type="path">
    <integer name="max_depth" value="8"/>
  </integrator>

  <sensor type="perspective">
    <float name="fov" value="34"/>
    <transform name="to_world">
      <lookat origin="0.6, 2.5, 8.6" target="0.05, 0.95, 0" up="0, 1, 0"/>
    </transform>
    <sampler type="sobol">
      <integer name="sample_count" value="32"/>
    </sampler>
    <film type="hdrfilm">
      <integer name="width" value="640"/>
      <integer name="height" value="400"/>
    </film>
  </sensor>

  <shape type="rectangle" id="window">
    <transform name="to_world">
      <scale x="3" y="3"/>
      <lookat origin="-5.5, 5, 3" target="0, 0.5, 0" up="0, 1, 0"/>
    </transform>
    <emitter type="area">
      <rgb name="radiance" value="6.2, 5.7, 5"/>
    </emitter>
  </shape>
  <emitter type="constant">
    <rgb name="radiance" value="0.2, 0.23, 0.29"/>
  </emitter>

  <shape type="rectangle" id="table">
    <transform name="to_world">
      <rotate x="1" angle="-90"/>
      <rotate y="1" angle="45"/>
      <scale value="9"/>
    </transform>
    <bsdf type="diffuse">
      <texture name="reflectance" type="checkerboard">
        <rgb name="color0" value="0.62, 0.58, 0.5"/>
        <rgb name="color1" value="0.34, 0.31, 0.27"/>
        <transform name="to_uv">
          <scale value="13"/>
        </transform>
      </texture>
    </bsdf>
  </shape>

  <shape type="rectangle" id="wall">
    <transform name="to_world">
      <scale x="9" y="2.5"/>
      <translate y="2.5" z="-2"/>
    </transform>
    <bsdf type="diffuse">
      <rgb name="reflectance" value="0.2, 0.24, 0.27"/>
    </bsdf>
  </shape>

  <shape type="obj">
    <string name="filename" value="vase.obj"/>
    <transform name="to_world">
      <translate x="-0.75" z="-0.6"/>
    </transform>
    <bsdf type="roughplastic" id="green-glaze">
      <string name="distribution" value="ggx"/>
      <float name="alpha" value="0.04"/>
      <rgb name="diffuse_reflectance" value="0.06, 0.3, 0.17"/>
    </bsdf>
  </shape>

  <shape type="obj">
    <string name="filename" value="bowl.obj"/>
    <transform name="to_world">
      <translate x="1.15" z="-0.1"/>
    </transform>
    <bsdf type="roughplastic" id="purple-glaze">
      <string name="distribution" value="ggx"/>
      <float name="alpha" value="0.06"/>
      <rgb name="diffuse_reflectance" value="0.22, 0.025, 0.1"/>
    </bsdf>
  </shape>

  <shape type="sphere" id="egg">
    <point name="center" x="1.15" y="0.53" z="-0.1"/>
    <float name="radius" value="0.38"/>
    <bsdf type="diffuse">
      <rgb name="reflectance" value="0.85, 0.8, 0.72"/>
    </bsdf>
  </shape>

  <shape type="sphere">
    <point name="center" x="0.05" y="0.44" z="1.3"/>
    <float name="radius" value="0.44"/>
    <bsdf type="dielectric"/>
  </shape>

  <shape type="sphere">
    <point name="center" x="-1.5" y="0.38" z="0.8"/>
    <float name="radius" value="0.38"/>
    <bsdf type="roughconductor">
      <string name="material" value="Au"/>
      <string name="distribution" value="ggx"/>
      <float name="alpha" value="0.14"/>
    </bsdf>
  </shape>

  <shape type="cube">
    <transform name="to_world">
      <scale value="0.19"/>
      <rotate y="1" angle="33"/>
      <translate x="1.5" y="0.19" z="1.45"/>
    </transform>
    <bsdf type="roughconductor">
      <string name="material" value="Cu"/>
      <float name="alpha" value="0.2"/>
    </bsdf>
  </shape>
</scene>
