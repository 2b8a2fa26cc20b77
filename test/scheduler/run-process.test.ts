import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { runProcess } from '../../src/scheduler/run-process.js';

const workerModule = new URL('./fixtures/worker.js', import.meta.url);

async function run(units, { resources = { factor: 3 }, signal, ...changes } = {}) {
  const results = [];
  const commit = (unit, result) => results.push({ ...unit, ...result });
  await runProcess({ workerModule, resources, units: units.values(), commit, ...changes }, 3, signal);
  return results;
}

test('commits each result once and in order, while other threads run ahead of a slow unit', async () => {
  const units = Array.from({ length: 500 }, (_, value) => ({ value, wait: value === 1 ? 400 : 0 }));
  const results = await run(units);
  expect(results.map(({ value, product }) => [value, product])).toEqual(units.map(({ value }) => [value, 3 * value]));
  expect(new Set(results.map(({ threadId }) => threadId)).size).toBe(3);
});

test('a process without units ends', async () => {
  expect(await run([])).toEqual([]);
});

test("a worker's exception ends the process with that error, though another worker never stops", async () => {
  const failure = await run([{ value: 0, fault: 'throw' }, { fault: 'spin' }]).catch((error) => error);
  expect(failure).toMatchObject({ message: 'unit 0 broke', stack: expect.stringContaining('worker.js') });
});

test("of two errors, the earlier unit's is thrown", async () => {
  await expect(
    run([
      { value: 0, fault: 'throw', wait: 300 },
      { value: 1, fault: 'throw' },
    ]),
  ).rejects.toThrow('unit 0');
});

test('bad input found by a worker is still an InputError, with its position', async () => {
  const failure = await run([{ fault: 'input' }]).catch((error) => error);
  expect(failure).toBeInstanceOf(InputError);
  expect(failure.message).toBe('a.obj:7:2: Bad number.');
});

test('a worker that dies, cannot load or cannot set up ends the process', async () => {
  await expect(run([{ fault: 'exit' }])).rejects.toThrow('code 3');
  await expect(run([{}], { workerModule: new URL('./absent.js', import.meta.url) })).rejects.toThrow('absent.js');
  await expect(run([{}], { resources: { failsToStart: true } })).rejects.toThrow('no start');
});

test('so does an exception in commit, or a signal', async () => {
  const commit = () => {
    throw new Error('no room');
  };
  await expect(run([{ value: 1 }], { commit })).rejects.toThrow('no room');
  await expect(run([{ fault: 'spin' }], { signal: AbortSignal.timeout(200) })).rejects.toMatchObject({
    name: 'TimeoutError',
  });
});
