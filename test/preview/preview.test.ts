import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, realpathSync, renameSync, rmSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { readImage } from '../../src/formats/image/read-image.js';
import { decodeUpdates } from '../../src/preview/protocol.js';
import { hasBrowser, withPage } from '../support/browser.js';
import { ROOT } from '../support/command.js';
import { useFolder } from '../support/folder.js';
import { findProgram } from '../support/programs.js';

const BALL = readFileSync(join(ROOT, 'test/render/fixtures/ball.xml'), 'utf8');
const POLLING = { timeout: 40_000, interval: 50 };
const { path, read, write, shiso } = useFolder();

async function start(...args) {
  const child = spawn(process.execPath, [join(ROOT, 'dist/cli/main.js'), 'render', '-t', '1', ...args], {
    cwd: path(),
  });
  const exit = once(child, 'close');
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await exit;
  });
  const log = { text: '' };
  child.stderr.on('data', (text) => (log.text += text));
  const [url] = /http:\S+/.exec(String(await once(child.stderr, 'data')));
  return { child, exit, url, log };
}

/** Saves as vim and other editors do. */
const saveByRenaming = (name, text) => renameSync(write(`${name}~`, text), path(name));

test('the server serves only its page, and only to a loopback Host header', async () => {
  write('scene.xml', '<scene');
  const { url } = await start('--watch', 'scene.xml');
  const { hostname, port } = new URL(url);
  const statusOf = async (path, host = `localhost:${port}`) => {
    const [response] = await once(get({ hostname, port, path, headers: { host } }), 'response');
    return response.destroy().statusCode;
  };
  expect(hostname).toBe('127.0.0.1');
  expect(await statusOf('/')).toBe(200);
  for (const other of ['/scene.xml', '/cli/main.js', '/preview/server.js', '/../package.json', '//']) {
    expect(await statusOf(other), other).toBe(404);
  }
  for (const host of ['example.test', `localhost.example.test:${port}`]) {
    expect([await statusOf('/', host), await statusOf('/feed', host)]).toEqual([403, 403]);
  }
  expect((await fetch(url, { method: 'POST' })).status).toBe(405);
  const second = shiso('render', 'scene.xml', '--port', port);
  expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining('it is in use') });
});

test('without --watch, the command ends with the render, and even a hidden page gets the final image', async () => {
  write('scene.xml', BALL);
  const { url, exit } = await start('--preview', 'scene.xml', '--spp', '1000000000', '--time', '1.5s', '-o', 'out.pfm');
  const updates = [];
  for await (const update of decodeUpdates((await fetch(`${url}feed?hidden`)).body)) updates.push(update);
  expect(await exit).toEqual([0, null]);
  expect(updates.map(({ status }) => status.phase)).toEqual(['done']);
  expect(updates[0].image.data).toEqual((await readImage(read('out.pfm'), 'out.pfm')).data);
});

test('without a terminal, the command waits for no page, and says that the preview has ended', () => {
  write('scene.xml', BALL);
  const { status, stderr } = shiso('render', '--preview', 'scene.xml', '-t', '1');
  expect(status).toBe(0);
  expect(stderr).toMatch(/^Preview: \S+\nThe preview has ended\. .*--watch/);
});

test.each([
  ['with a checkpoint, which it cannot be combined with', ['scene.xml', '--checkpoint', 'a.ckpt'], 0],
  ['after an error', ['missing.xml'], 2],
])('--watch is not suggested %s', (_, args, expected) => {
  write('scene.xml', BALL);
  const { status, stderr } = shiso('render', '--preview', '-t', '1', ...args);
  expect(status).toBe(expected);
  expect(stderr).toContain('The preview has ended.\n');
});

test('with --quiet, a preview prints only its URL', () => {
  write('scene.xml', BALL);
  expect(shiso('render', '--preview', 'scene.xml', '-t', '1', '-q').stderr).toMatch(/^Preview: \S+\n$/);
});

test.skipIf(process.platform === 'win32')('a stopped --watch that cannot write its image exits with 2', async () => {
  write('scene.xml', BALL);
  mkdirSync(path('out'));
  const { child, exit, url, log } = await start('--watch', 'scene.xml', '--spp', '1000000000', '-o', 'out/a.png');
  for await (const { status } of decodeUpdates((await fetch(`${url}feed`)).body)) {
    if (child.killed || !/ [1-9]\d+ of \d+ spp/.test(status.summary)) continue;
    rmSync(path('out'), { recursive: true });
    child.kill('SIGTERM');
  }
  expect(await exit).toEqual([2, null]);
  expect(log.text).toContain('a.png: error: Cannot write this file');
});

const script = process.platform === 'linux' && findProgram('a terminal', 'script');
test.skipIf(!script)('in a terminal, a finished render waits until a page has its image', async () => {
  write('scene.xml', BALL);
  const env = { ...process.env, NODE: process.execPath, MAIN: join(ROOT, 'dist/cli/main.js'), SHELL: '/bin/sh' };
  const command = '"$NODE" "$MAIN" render --preview scene.xml -t 1 -o out.pfm';
  const terminal = spawn(script, ['-qec', command, '/dev/null'], { cwd: path(), env });
  onTestFinished(() => void terminal.kill());
  const exit = once(terminal, 'close');
  let output = '';
  terminal.stdout.on('data', (text) => (output += text));
  const [, url] = await vi.waitUntil(() => /Waiting .* open (\S+) /.exec(output), POLLING);
  const written = await readImage(read('out.pfm'), 'out.pfm');
  const images = [];
  for await (const { image } of decodeUpdates((await fetch(`${url}feed`)).body)) if (image) images.push(image.data);
  expect(images).toEqual([written.data]);
  expect(await exit).toEqual([0, null]);
  expect(output).toContain('The preview has ended.');
});

describe.skipIf(!hasBrowser || process.platform === 'win32')('in a browser', () => {
  const sky = `<scene version="3.0.0">
    <include filename="parts/defaults.xml"/>
    <emitter type="constant"><rgb name="radiance" value="$sky"/></emitter>
    <shape type="obj"><string name="filename" value="parts/$mesh"/></shape>
    <sensor type="perspective">
      <film type="hdrfilm"><integer name="width" value="8"/><integer name="height" value="6"/></film>
    </sensor>
  </scene>`;
  const defaults = (color) =>
    `<scene version="3.0.0">\n<default name="sky" value="${color}"/><default name="mesh" value="a.obj"/></scene>`;
  const triangleAt = (z) => `v -99 -99 ${z}\nv 99 -99 ${z}\nv 0 99 ${z}\nf 1 2 3\n`;

  test('the page follows edits and errors, responds to its controls, and outlives the command', async () => {
    mkdirSync(path('parts'));
    write('sky.xml', sky);
    write('parts/defaults.xml', defaults('0.125, 0.25, 3'));
    write('parts/a.obj', triangleAt(-1));
    const { url, child, exit } = await start('--watch', 'sky.xml', '--spp', '1');
    await withPage(url, async (page, seen) => {
      const shows = (id, pattern) => expect.poll(() => page.textContent(id), POLLING).toMatch(pattern);
      const firstPixel = () =>
        page.$eval('canvas', (canvas) => [...canvas.getContext('2d').getImageData(0, 0, 1, 1).data]);
      await shows('#phase', 'Done');
      await page.mouse.move(700, 500);
      await shows('#pixel', /^\(4, 3\) +R 0.12500 +G 0.25000 +B 3.0000/);
      expect(await firstPixel()).toEqual([99, 137, 255, 255]);
      expect(existsSync(path('sky.png'))).toBe(true);

      await page.fill('#exposure', '1');
      await expect.poll(firstPixel, POLLING).toEqual([137, 188, 255, 255]);
      const fitted = await page.locator('canvas').boundingBox();
      await page.mouse.wheel(0, 300);
      await expect
        .poll(async () => (await page.locator('canvas').boundingBox()).width, POLLING)
        .toBeCloseTo(fitted.width / 2, 0);
      const zoomed = await page.locator('canvas').boundingBox();
      await page.mouse.down();
      await page.mouse.move(650, 500);
      await page.mouse.up();
      expect((await page.locator('canvas').boundingBox()).x).toBeCloseTo(zoomed.x - 50, 0);
      await shows('#pixel', /^\(4, 3\) +R 0.12500/);

      saveByRenaming('parts/defaults.xml', defaults('0.5'));
      await shows('#pixel', 'R 0.50000');
      saveByRenaming('sky.xml', sky.replace('constant', '&lt;img src=x&gt;'));
      await shows('#messages', /^sky.xml:3:5: error: .*<img src=x>/);
      expect(await page.locator('img').count()).toBe(0);
      write('sky.xml', sky);
      await shows('#messages', /^$/);
      write('parts/a.obj', 'v 1 2 3\nf 1 2 3\n');
      await shows('#messages', /a.obj:2:\d+: error/);
      // The triangle now hides the sky, and shows its black back face.
      write('parts/a.obj', triangleAt(1));
      await shows('#pixel', 'R 0.0000');
      write('parts/a.obj', triangleAt(-1));
      await shows('#pixel', 'R 0.50000');

      child.kill('SIGINT');
      expect(await exit).toEqual([130, null]);
      await shows('#hint', 'Shiso has ended');
      await page.click('#stops');
      await expect.poll(firstPixel, POLLING).toEqual([188, 188, 188, 255]);
      expect(seen.errors).toEqual([]);
      expect(seen.requests.filter((request) => !request.startsWith(url))).toEqual([]);
    });
  });

  test('with --denoise, a switch shows the raw or the denoised image', async () => {
    write('scene.xml', BALL);
    const flags = ['--denoise', '--spp', '4', '--sampler', 'independent', '-o', 'out.pfm'];
    const { url } = await start('--watch', 'scene.xml', ...flags);
    await withPage(url, async (page, seen) => {
      const readings = async () => {
        await page.keyboard.press('d');
        await page.evaluate(() => new Promise(requestAnimationFrame));
        const raw = await page.innerText('#pixel');
        await page.keyboard.press('d');
        await page.evaluate(() => new Promise(requestAnimationFrame));
        return { raw, denoised: await page.innerText('#pixel') };
      };
      await expect.poll(() => page.isVisible('#denoise'), POLLING).toBe(true);
      await expect.poll(() => page.innerText('#phase'), POLLING).toMatch(/^Done/);
      await expect.poll(() => page.$eval('canvas', ({ width }) => width), POLLING).toBe(12);
      await page.mouse.move(601, 400);
      await expect.poll(readings, POLLING).toSatisfy(({ raw, denoised }) => raw !== denoised);
      const { denoised } = await readings();
      const [x, y, red] = /\((\d+), (\d+)\) +R (\S+)/.exec(denoised).slice(1).map(Number);
      expect(red).toBeCloseTo((await readImage(read('out.pfm'), 'out.pfm')).data[3 * (12 * y + x)], 4);
      expect(seen.errors).toEqual([]);
    });
  });

  test('the page reconnects to the next command, says where the image is, and keeps its layout', async () => {
    write('scene.xml', BALL);
    const first = await start('--preview', 'scene.xml', '--spp', '1000000000');
    await withPage(first.url, async (page, seen) => {
      const shows = (id, pattern) => expect.poll(() => page.innerText(id), POLLING).toMatch(pattern);
      /** The boxes of the stage and the controls at each width, which must not depend on the pointer. */
      const layouts = async () => {
        const boxes = () =>
          page.$$eval('main, input, button', (all) => all.map((each) => each.getBoundingClientRect().toJSON()));
        const found = [];
        for (const width of [480, 740, 1440]) {
          await page.setViewportSize({ width, height: 600 });
          await page.mouse.move(1, 1);
          found.push(await boxes());
          await page.mouse.move(width / 2, 300);
          await shows('#pixel', 'R ');
          expect(await boxes()).toEqual(found.at(-1));
          expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
        }
        return found;
      };
      await shows('#summary', 'of 1000000000 spp');
      const whileRendering = await layouts();
      first.child.kill('SIGKILL');
      await shows('#phase', 'Disconnected');
      expect(await page.innerText('footer')).not.toMatch(/saved/i);

      const second = await start('--watch', 'scene.xml', '-o', '<i>.png');
      await shows('#phase', 'Done, watching');
      expect(await page.innerText('#saved')).toBe('Saved to');
      expect(await page.innerText('#outputs')).toBe(realpathSync(path('<i>.png')));
      expect(await layouts()).toEqual(whileRendering);
      second.child.kill('SIGTERM');
      expect(await second.exit).toEqual([143, null]);
      expect(second.log.text).toContain('The preview has ended.');
      await shows('#phase', /^Done$/);
      expect(seen.errors).toEqual([]);
    });
  });
});

test("a plugin's exception is shown until the imported file that throws is fixed", async () => {
  write('scene.xml', BALL);
  write('shade.ts', 'export const shade = () =>\n  missing;');
  write(
    'flat.ts',
    `import { shade } from './shade';
    export default ({ Integrator, register }) => register('flat', class extends Integrator {
      static summary = ''; static parameters = {};
      addRadiance(world, sampler, ray, out) { return !!out.fill(shade()); }
    });`,
  );
  const { url } = await start('--watch', 'scene.xml', '--plugin', 'flat.ts', '--integrator', 'flat');
  const locations = [];
  for await (const { status, image } of decodeUpdates((await fetch(`${url}feed`)).body)) {
    if (status.phase === 'failed' && locations.push(status.messages[0].location) === 1) {
      write('shade.ts', 'export const shade = () => 2;');
    }
    if (image?.data[0] === 2) break;
  }
  expect(locations[0]).toBe('shade.ts:2:1');
});

test('saving the scene aborts the running render and starts a new one', async () => {
  write('scene.xml', BALL.replace('"16"', '"1000000000"'));
  const { url } = await start('--watch', 'scene.xml');
  for await (const { image } of decodeUpdates((await fetch(`${url}feed`)).body)) if (image) break;
  expect(existsSync(path('scene.png'))).toBe(false);
  write('scene.xml', BALL);
  await vi.waitUntil(() => existsSync(path('scene.png')), POLLING);
});

test('the page gets the warnings of the render, as well as those of loading', async () => {
  write('scene.xml', BALL);
  const { url } = await start('--watch', 'scene.xml', '--max-depth', '0', '-D', 'unused=1');
  for await (const { status } of decodeUpdates((await fetch(`${url}feed`)).body)) {
    if (status.phase !== 'done') continue;
    expect(status.messages.map(({ reason }) => reason).join()).toMatch(/unused.*The image is black/);
    return;
  }
  expect.unreachable();
});

test.skipIf(process.platform === 'win32')(
  'Ctrl-C in the first pass after a save keeps the finished outputs',
  async () => {
    write('scene.xml', BALL);
    const { url, child, exit, log } = await start('--watch', 'scene.xml', '--stats', 'stats.json');
    let [finished, last] = [];
    for await (const { status } of decodeUpdates((await fetch(`${url}feed`)).body)) {
      last = status;
      if (status.phase === 'done' && !finished) {
        finished = [read('scene.png'), read('stats.json')];
        write('scene.xml', BALL.replace(/"1[02]"/g, '"1500"'));
      }
      if (/ 0 of 16 spp/.test(status.summary) && finished && !child.killed) child.kill('SIGINT');
    }
    expect(await exit).toEqual([130, null]);
    expect([read('scene.png'), read('stats.json')]).toEqual(finished);
    expect(last).toMatchObject({ phase: 'stopped', isSaved: false });
    expect(log.text).toContain('no image was written');
  },
);
