import { InputError, type WarningHandler } from '../errors.js';
import type { FileLock } from '../platform/host.js';
import { host } from '../platform/index.js';
import type { LoadedScene } from '../scene/loaded-scene.js';
import { reloadScene, uncorrectedDescriptions } from '../scene/uncorrected.js';
import { type Checkpoint, encodeCheckpoint, readCheckpoint } from './checkpoint-file.js';
import { fingerprinterOf } from './fingerprint.js';
import type { RenderData, RenderState } from './render-state.js';

const MIN_INTERVAL_MS = 3000;
/** The interval between saves is at least this many times the duration of a save. */
const MIN_INTERVAL_IN_SAVES = 20;

const UNCORRECTED =
  'This checkpoint is from Shiso 0.1, which read a part of this scene differently. The render goes on with that reading, so that all its samples agree. For the corrected image, start a new checkpoint.';

/** Keeps one render's checkpoint file up to date. */
export class Checkpointer {
  /** Aborts, with the cause, when a save fails. */
  readonly failure = new AbortController();
  private saving: Promise<void> | undefined = undefined;
  private nextSave = 0;
  /** Samples of the image and of its features. */
  private savedPaths: number;

  private constructor(
    private readonly file: string,
    private readonly lock: FileLock,
    /** The scene that the file's samples belong to. */
    readonly scene: LoadedScene,
    readonly header: Omit<Checkpoint, 'render'>,
    private saved: RenderData | undefined,
  ) {
    this.savedPaths = (saved?.film.paths ?? 0) + (saved?.film.features?.paths ?? 0);
  }

  /** Locks the file until `close`. Refuses one that is in use, or that belongs to another render. */
  static async open(file: string, scene: LoadedScene, onWarning?: WarningHandler): Promise<Checkpointer> {
    const lock = await host.files.lock(file);
    try {
      return await Checkpointer.read(file, lock, scene, onWarning);
    } catch (error) {
      await lock.release();
      throw error;
    }
  }

  private static async read(
    file: string,
    lock: FileLock,
    scene: LoadedScene,
    onWarning?: WarningHandler,
  ): Promise<Checkpointer> {
    const saved = await readCheckpoint(file);
    const fingerprintOf = fingerprinterOf(scene);
    const { description } = scene.resources;
    const present = fingerprintOf(description);
    const fingerprint = saved?.fingerprint ?? present;
    const resumed =
      fingerprint === present
        ? description
        : uncorrectedDescriptions(description).find((each) => fingerprintOf(each) === fingerprint);
    const { seed } = scene;
    const engine = host.engine.name;
    const refuse = (what: string): InputError =>
      new InputError(`This checkpoint is from ${what}. Name another file, or remove it to start again.`, { file });
    if (!resumed) throw refuse('another scene or other settings');
    if (saved && saved.seed !== seed) throw refuse(`seed ${saved.seed}, not ${seed}`);
    if (saved && saved.engine !== engine) {
      const reason = `This checkpoint is from ${saved.engine}. With ${engine}, the image is still unbiased, but its bits can differ.`;
      onWarning?.({ reason, position: { file } });
    }
    await host.files.checkCanWrite(file);
    if (resumed !== description) onWarning?.({ reason: UNCORRECTED, position: { file } });
    const rendered = resumed === description ? scene : await reloadScene(scene, resumed);
    const plannedSamples = saved?.plannedSamples ?? scene.spp;
    return new Checkpointer(file, lock, rendered, { fingerprint, seed, plannedSamples, engine }, saved?.render);
  }

  /** Returns what the file held, once: it is as large as the film, so it is not kept. */
  takeSaved(): RenderData | undefined {
    const { saved } = this;
    this.saved = undefined;
    return saved;
  }

  /** Saves in the background: after the first pass, and then every few seconds. */
  saveIfDue(state: RenderState): void {
    if (this.saving || state.cursor.samples === 0 || performance.now() < this.nextSave) return;
    this.saving = this.save(state).then(
      () => {
        this.saving = undefined;
      },
      (error) => this.failure.abort(error),
    );
  }

  /** When this resolves, the file holds all that is done. */
  async finish(state: RenderState): Promise<void> {
    await this.saving;
    this.failure.signal.throwIfAborted();
    if (state.film.paths + state.film.featurePaths > this.savedPaths) await this.save(state);
  }

  close(): Promise<void> {
    return this.lock.release();
  }

  private async save(state: RenderState): Promise<void> {
    const start = performance.now();
    this.savedPaths = state.film.paths + state.film.featurePaths;
    const contents = encodeCheckpoint({ ...this.header, render: state.data });
    await this.lock.checkHeld();
    await host.files.writeAtomically(this.file, contents);
    const end = performance.now();
    this.nextSave = end + Math.max(MIN_INTERVAL_MS, MIN_INTERVAL_IN_SAVES * (end - start));
  }
}
