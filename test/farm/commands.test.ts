import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { checkServer } from '../../dist/farm/connection.js';
import { checkFarm } from '../../dist/farm/coordinator.js';
import { findProgram } from '../support/programs.js';
import {
  freePort,
  keysIn,
  listen,
  quickSettings,
  REDIS,
  until,
  useProcesses,
  withRedis,
  writeScene,
} from './support.js';

const PASSWORD = 'open/s3same';
const LOGIN = `:${encodeURIComponent(PASSWORD)}@`;

describe.skipIf(!REDIS)('the farm commands', () => {
  const { path, write, start, startRedis, startWorker, shiso } = useProcesses();
  let port = 0;
  let url = '';
  beforeAll(async () => {
    port = await freePort();
    url = `redis://${LOGIN}127.0.0.1:${port}`;
    await startRedis(port, '--requirepass', PASSWORD);
    writeScene(write);
    await shiso(['render', 'scene.xml', '-t', '1', '-o', 'local.pfm']).exited;
  }, 60_000);

  async function expectSameAsLocal(farm, env = {}) {
    const worker = shiso(['worker', '--farm', farm, '-t', '2', '--cache', 'cache'], env);
    const render = shiso(['render', 'scene.xml', '-o', 'farm.pfm', '--farm'], { ...env, SHISO_FARM: farm });
    expect(await render.exited, render.output).toBe(0);
    expect(readFileSync(path('farm.pfm')).equals(readFileSync(path('local.pfm')))).toBe(true);
    await worker.prints('Left the render');
    expect(await worker.kill('SIGTERM'), worker.output).toBe(0);
    expect(worker.output + render.output).not.toContain('s3same');
  }

  test('match a local render that is denoised and adaptive', async () => {
    const flags = ['scene.xml', '--denoise', '--noise-threshold', '0.1', '--spp', '32'];
    await shiso(['render', ...flags, '-o', 'local.exr']).exited;
    const worker = shiso(['worker', '--farm', url, '-t', '2', '--cache', 'cache']);
    const render = shiso(['render', ...flags, '-o', 'farm.exr', '--farm', url]);
    expect(await render.exited, render.output).toBe(0);
    expect(readFileSync(path('farm.exr')).equals(readFileSync(path('local.exr')))).toBe(true);
    await worker.prints('Left the render');
    await worker.kill('SIGTERM');
  });

  test('match a local render bit for bit through a Redis with a password, and leave no keys', async () => {
    await expectSameAsLocal(url);
    expect(await keysIn(port, PASSWORD)).toEqual([]);
  });

  const openssl = findProgram('rediss://', 'openssl');
  test.skipIf(!openssl)('work over TLS, but only with a trusted certificate', async () => {
    const [key, certificate] = [path('key.pem'), path('certificate.pem')];
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=farm -addext';
    spawnSync(openssl, [...request.split(' '), 'subjectAltName=IP:127.0.0.1', '-keyout', key, '-out', certificate]);
    const tlsPort = await freePort();
    const tls = ['--tls-port', String(tlsPort), '--tls-cert-file', certificate, '--tls-key-file', key];
    await startRedis(0, ...tls, '--tls-auth-clients', 'no', '--requirepass', PASSWORD);
    const secure = `rediss://${LOGIN}127.0.0.1:${tlsPort}/2`;
    await expect(checkFarm(quickSettings(secure))).rejects.toThrow('its certificate is not trusted');
    await expectSameAsLocal(secure, { NODE_EXTRA_CA_CERTS: certificate });
  });

  test.each([
    [['render', 'scene.xml', '--farm'], 'the user name or the password is wrong'],
    [['worker', '--cache', 'cache', '--farm'], 'the user name or the password is wrong'],
    [['render', 'scene.xml'], "Put --farm before the farm's URL"],
    [['worker', '--threads'], "'redis://***@127.0.0.1"],
  ])('refuse %j with a wrong password, and do not print it', async (args, message) => {
    const command = shiso([...args, `redis://:s3same@127.0.0.1:${port}`]);
    expect(await command.exited).toBe(2);
    expect(command.output).toContain(message);
    expect(command.output).not.toContain('s3same');
  });

  test('say why Redis cannot be used', async () => {
    const check = (address, changes?) => expect(checkFarm(quickSettings(address, changes))).rejects;
    await check(`redis://127.0.0.1:${port}`).toThrow('it needs a password');
    await check(`${url}/99`).toThrow('DB index is out of range');
    const closed = await freePort();
    await check(`redis://${LOGIN}127.0.0.1:${closed}`).toThrow(
      `at redis://127.0.0.1:${closed}: the connection was refused`,
    );
    const silent = createServer((socket) => socket.resume());
    await check(`redis://127.0.0.1:${await listen(silent)}`, { timeoutMs: 300 }).toThrow('it does not answer');
    silent.close();
  });

  test('warn once of an eviction policy, over several scenes and reconnects', async () => {
    const evicting = await freePort();
    await startRedis(evicting, '--maxmemory-policy', 'allkeys-lru');
    const farm = `redis://127.0.0.1:${evicting}`;
    const worker = startWorker(quickSettings(farm));
    await worker.prints('serves');
    await withRedis(evicting, (redis) => redis.client('KILL', 'TYPE', 'normal'));
    await until(() => worker.output.split('serves').length > 2);
    const render = shiso([
      'render',
      'scene.xml',
      'scene.xml',
      '-o',
      'a.pfm',
      '-o',
      'b.pfm',
      '--spp',
      '1',
      '--farm',
      farm,
    ]);
    expect(await render.exited, render.output).toBe(0);
    await worker.kill();
    for (const { output } of [worker, render]) {
      expect(output.match(/^.*eviction.*$/gim)).toEqual([
        expect.stringContaining(`shiso: warning: Redis at ${farm} has the eviction policy allkeys-lru`),
      ]);
    }
  });

  test('refuse a Redis older than 6.2', async () => {
    const check = (version) => {
      const connection = { redis: { info: async () => `# Server\r\nredis_version:${version}\r\n` }, close() {} };
      return checkServer(connection, { label: 'redis://old:6379' });
    };
    await expect(check('6.0.16')).rejects.toThrow('its version is 6.0.16, and a farm needs 6.2 or later');
    for (const version of ['6.2.0', '10.0.1']) await expect(check(version)).resolves.toBeUndefined();
  });

  test('exit with 130 at Ctrl-C while there is no worker, and leave no keys', async () => {
    const render = shiso(['render', 'scene.xml', '--farm', url]);
    await until(async () => (await keysIn(port, PASSWORD)).some((key) => key.includes(':job-')));
    expect(await render.kill('SIGINT')).toBe(130);
    expect(await keysIn(port, PASSWORD)).toEqual([]);
  });

  describe('leave no keys of a killed render', () => {
    const startRender = () => {
      const json = JSON.stringify(quickSettings(url, { leaseMs: 1000 }));
      return start(process.execPath, [join(import.meta.dirname, 'fixtures/coordinator.js'), json, 'scene.xml']);
    };
    const becomesEmpty = () => until(async () => (await keysIn(port, PASSWORD)).length === 0);

    test('that had no worker', async () => {
      const render = startRender();
      await until(() =>
        withRedis(port, async (redis) => (await redis.pttl((await redis.keys('*:job-*'))[0])) > 0, PASSWORD),
      );
      await render.kill();
      await becomesEmpty();
    });

    test('that had a worker', async () => {
      const worker = startWorker(quickSettings(url));
      const render = startRender();
      await render.prints('progress');
      await render.kill();
      await worker.prints('Left the render');
      await becomesEmpty();
    });
  });
});
