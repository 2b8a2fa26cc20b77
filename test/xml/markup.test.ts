import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { parseSceneText } from '../../src/xml/parse-scene.js';
import { asTree, OLD, parse, scene } from './helpers.js';

test.each([
  ['', /1:1: The file is empty/],
  ['v 0 0 0', /1:1: Stray text "v 0 0 0"/],
  [scene('<bsdf type="a">'), /3:1: Found <\/scene>, but <bsdf> from line 2/],
  ['<scene version="3.0.0">\n<shape type="a">\n <bsdf type="a">', /3:2: <bsdf> is never closed/],
  ['<scene version="3.0.0">\n<shape type="a"', /2:1: The file ends inside this tag/],
  ['<scene version="3.0.0"/>\n<scene/>', /2:1: <scene> stands after the end/],
  ['</scene>', /1:1: .* not open/],
  [scene('<bsdf type="a/>\n<bsdf type="b"/>'), /2:7: Malformed tag at "type="a\/>"/],
  [scene('<bsdf type=a/>'), /2:7: Malformed tag/],
  [scene('<bsdf type="a<b"/>'), /2:7: Malformed tag/],
  [scene('<bsdf type="a"'), /2:1: This tag is never ended/],
  [scene('<bsdf type="a" type="b"/>'), /2:1: .*"type" twice/],
  [scene('<bsdf type="&foo;"/>'), /2:1: Unknown entity "&foo;"/],
  [scene('<!-- note'), /2:1: This comment is never closed/],
  [`<!DOCTYPE scene [<!ENTITY a "b">]>${scene('')}`, /1:1: .*entity declarations/],
  [scene('<bsdf type="a">'.repeat(10_000)), /2:946: Tags nest deeper than the limit of 64/],
  [scene('  <bdsf type="a"/>'), /2:3: Unknown tag <bdsf>.* bsdf/],
  [scene('<shap type="a"/>'), /Did you mean "shape"/],
  [scene('<constructor/><__proto__/>'), /2:1: Unknown tag <constructor>/],
  [scene('<scale value="2"/>'), /inside a <transform>/],
  [scene('', 'three'), /"three" is not a version/],
  ['<scene><sensor type="perspective"/></scene>', /has no version/],
  ['<scene><camera type="perspective"/></scene>', /Nori files are not supported/],
  ['<bsdf version="3.0.0" type="diffuse"/>', /root tag must be <scene>/],
])('places and explains fault %#', (text, message) => {
  expect(() => parseSceneText(text, 'scene.xml')).toThrow(message);
});

test('skips comments and declarations, whatever the line ends', () => {
  const text = `\uFEFF\r\n<?xml version='1.0'?>\r<!DOCTYPE scene><!-- it's <a> -- b -->\r\n<scene version="3.0.0">
    <!-- c --><bsdf\ttype = 'diffuse' ></bsdf ></scene>`;
  const [bsdf] = asTree(parseSceneText(text, 'a/b.xml')).children;
  expect(bsdf).toMatchObject({ type: 'diffuse', position: { file: 'a/b.xml', line: 5, column: 15 } });
});

test.each([
  ['<bsdf type="a" nme="b"/>', 'no attribute "nme". Did you mean "name"?'],
  ['<bsdf type="a" __proto__="b"/>', 'no attribute "__proto__"'],
  ['<bsdf type="a"/>>', 'Stray text ">"'],
  ['<float name="a" value="1"/><float name="a" value="2"/>', '"a" is already given at scene.xml:2:1'],
  ['<float name="a" value="1"/><texture name="a" type="b"/>', '"a" is already given'],
])('%s is an error in Mitsuba 3 and a warning in 0.x', (xml, message) => {
  expect(() => parse(xml)).toThrow(message);
  expect(parse(xml, OLD).warnings).toMatchObject([{ reason: expect.stringContaining(message), position: { line: 2 } }]);
});

const BODY = `<!-- a comment --><default name="size" value="2"/><alias id="wood" as="oak"/>
<sensor type="perspective">
  <transform name="toWorld"><lookat origin="0, 1, 5" target="0, 0, 0" up="0, 1, 0"/></transform>
  <film type="hdrfilm"><integer name="width" value="64"/><boolean name="banner" value="false"/></film>
</sensor>
<shape type="sphere"><point name="center" x="1" y="2" z="3"/><ref id="oak"/>
  <transform name="toWorld"><scale value="$size"/><rotate y="1" angle="30"/></transform>
  <emitter type="area"><spectrum name="radiance" value="3"/></emitter>
</shape>
<bsdf type="conductor" id="wood"><rgb name="eta" value="0.1, 0.2, 0.3"/>
  <texture type="bitmap" name="k"><string name="filename" value="a&amp;b.png"/><float name="uscale" value="2"/></texture>
</bsdf>`;

test.each(['3.0.0', OLD])('a cut or mutated %s file gives a description or a placed InputError', (version) => {
  const valid = scene(BODY, version);
  const pieces = [
    ...'<>/"\'=&;$#,:-!?[ \n\0\u00a0e9',
    '',
    '<!--',
    '-->',
    '&#0;',
    '<ref id="wood"/>',
    '1e308',
    '__proto__',
  ];
  const edit = fc.tuple(
    fc.noBias(fc.nat(valid.length)),
    fc.oneof(fc.nat(1), fc.nat(valid.length)),
    fc.constantFrom(...pieces),
  );
  const outcomes = new Set();
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const text = edits.reduce((old, [at, cut, piece]) => old.slice(0, at) + piece + old.slice(at + cut), valid);
      let nodes = [];
      try {
        nodes = parseSceneText(text, 'scene.xml').nodes;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toMatch(/^scene\.xml:[1-9]\d*:[1-9]\d*: /);
      }
      outcomes.add(nodes.length > 0 ? 'read' : 'refused');
      for (const [index, { children, properties }] of nodes.entries()) {
        expect(children.filter(({ node }) => node >= index)).toEqual([]);
        expect(properties.flatMap(({ value }) => value)).not.toContain(Number.NaN);
      }
    }),
    { seed: 1, numRuns: 3000 },
  );
  expect(outcomes).toEqual(new Set(['read', 'refused']));
});
