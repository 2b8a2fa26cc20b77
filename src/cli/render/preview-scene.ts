import { once } from 'node:events';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, type Warning } from '../../errors.js';
import { Feed } from '../../preview/feed.js';
import { FileWatcher } from '../../preview/file-watcher.js';
import { loadedPaths, namedPaths, pathsIn, pluginPaths } from '../../preview/scene-paths.js';
import { PreviewServer } from '../../preview/server.js';
import type { LoadedScene } from '../../scene/loaded-scene.js';
import { blamePlugin } from '../../scene/user-plugins/blame.js';
import { interruptibly } from '../exit-status.js';
import { printError } from '../messages.js';
import { PreviewReporter } from './preview-reporter.js';
import { planRenders, type RenderFlags, type RenderJob, renderScene, writeStats } from './render-scenes.js';

export interface PreviewFlags extends RenderFlags {
  readonly preview?: boolean;
  readonly watch?: boolean;
  readonly port?: number;
}

interface Session {
  readonly job: RenderJob;
  readonly flags: PreviewFlags;
  readonly feed: Feed;
  readonly stopSignal: AbortSignal;
}

const PAGE_WAIT_SECONDS = 60;
const PAGE_POLL_MS = 100;
const WATCH_ADVICE = ' To keep it running after the render, use --watch.';

/** Like `renderScenes`, but also serves a page that shows the render. */
export async function previewScene(scenes: readonly string[], flags: PreviewFlags): Promise<void> {
  const [job] = await planRenders(scenes, flags);
  if (scenes.length > 1) throw new InputError(`A preview shows one scene, but ${scenes.length} are given.`);
  const { exposure, tonemap, watch: isWatching = false } = flags;
  const tone = { exposure, tonemap };
  const feed = new Feed({
    scene: job.scene,
    phase: 'loading',
    progress: 0,
    summary: '',
    timeLeft: '',
    outputs: job.outputs.map((file) => resolve(file)),
    isSaved: false,
    messages: [],
    tone,
    isWatching,
    isDenoising: flags.denoise,
  });
  const server = new PreviewServer(feed);
  const url = await (flags.port === undefined ? server.listenFor(job.scene) : server.listen(flags.port));
  let advice = '';
  try {
    await interruptibly(async (stopSignal) => {
      console.error(`Preview: ${url}`);
      const session = { job, flags, feed, stopSignal };
      if (!isWatching) await renderWithPreview(session);
      while (isWatching && !stopSignal.aborted) await renderUntilChange(session);
      stopSignal.throwIfAborted();
      // Without a terminal, nobody is there to open the link.
      if (process.stderr.isTTY) await waitForPage(session, url);
      // --watch cannot be combined with --checkpoint.
      if (!feed.hasViewers && flags.checkpoint === undefined) advice = WATCH_ADVICE;
    });
  } finally {
    await server.close();
    if (!flags.quiet) console.error(`The preview has ended.${advice}`);
  }
}

/** A short render ends before its link can be opened. The outputs are written, so Ctrl-C here interrupts nothing. */
async function waitForPage({ feed, stopSignal }: Session, url: string): Promise<void> {
  if (feed.hasViewers) return;
  console.error(`Waiting up to ${PAGE_WAIT_SECONDS} s for you to open ${url} (Ctrl-C ends the wait).`);
  const deadline = performance.now() + 1000 * PAGE_WAIT_SECONDS;
  while (!feed.hasViewers && !stopSignal.aborted && performance.now() < deadline) await sleep(PAGE_POLL_MS);
}

async function renderUntilChange(session: Session): Promise<void> {
  const watcher = new FileWatcher();
  // A scene may read its own output, and writing that must not restart the render.
  const outputs = session.job.outputs.map((file) => resolve(file));
  const inputs = (paths: Iterable<string>): string[] => [...paths].filter((path) => !outputs.includes(path));
  const named = inputs([...namedPaths(session.job.scene), ...(await pluginPaths(session.flags.plugin))]);
  watcher.addRead(named);
  try {
    await renderWithPreview(session, watcher.signal, (files) => watcher.addRead(inputs(files))).catch((error) => {
      if (watcher.signal.aborted && error === watcher.signal.reason) return;
      // After a stop no render follows that could mend the failure, so it decides the exit status.
      if (!(error instanceof InputError) || session.stopSignal.aborted) throw error;
      printError(error);
      // The fix may be a new file whose name only the parser can resolve, so watch the folders too.
      watcher.add([...named, ...pathsIn(error.problems)].map(dirname));
    });
    const changedOrStopped = AbortSignal.any([watcher.signal, session.stopSignal]);
    if (!changedOrStopped.aborted) await once(changedOrStopped, 'abort');
  } finally {
    watcher.close();
  }
}

async function renderWithPreview(
  { job, flags, feed, stopSignal }: Session,
  signal?: AbortSignal,
  onRead?: (files: readonly string[]) => void,
): Promise<void> {
  const reporter = new PreviewReporter(feed, flags.time);
  const onWarning = (warning: Warning): void => {
    reporter.warn(warning);
    onRead?.(pathsIn([warning]));
  };
  const onLoad = (scene: LoadedScene): void => {
    reporter.begin(scene);
    onRead?.(loadedPaths(scene));
  };
  try {
    const options = { signal, stopSignal, onWarning, onLoad, onProgress: reporter.advance.bind(reporter) };
    const stats = await renderScene(job, flags, {
      ...options,
      preview: feed,
      async saveStats(latest) {
        // Under --watch, the previous render's statistics stay for as long as its image does.
        if (latest.spp > 0 || !flags.watch) await writeStats(flags, latest);
      },
    });
    reporter.finish(stats.spp, stopSignal.aborted);
  } catch (thrown) {
    const error = blamePlugin(thrown);
    if (error instanceof InputError) {
      reporter.fail(error);
      onRead?.(pathsIn(error.problems));
    }
    throw error;
  }
}
