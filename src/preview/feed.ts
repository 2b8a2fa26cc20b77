import type { Writable } from 'node:stream';
import type { RgbImage } from '../formats/image/image.js';
import { encodeUpdate, type Status, type Update } from './protocol.js';

interface Viewer {
  readonly stream: Writable;
  /** False for a page in a hidden tab, which gets only the final image. */
  readonly isVisible: boolean;
  /** The status and the image version that this viewer was last sent. */
  status?: Status;
  imageVersion?: number;
  denoised?: RgbImage | null;
}

const TICK_MS = 100;
/** The wait between images is at least this many times as long as developing and sending one takes. */
const THROTTLE_FACTOR = 40;
/** The image changes ever more slowly as it converges, so the wait also grows with the render's age, up to this. */
const MAX_AGE_WAIT_MS = 3000;

/** Streams the status and the image to the open pages, throttled so that it does not slow the render. */
export class Feed {
  private readonly viewers = new Set<Viewer>();
  private readonly timer = setInterval(() => this.tick(), TICK_MS).unref();
  private develop: (() => RgbImage) | undefined = undefined;
  /** Incremented whenever the image changes. */
  private imageVersion = 0;
  private denoised: RgbImage | null = null;
  private renderStart = 0;
  private lastSent = Number.NEGATIVE_INFINITY;
  /**
   * The milliseconds that the last two images took. The lower counts, since the first and an occasional later one are
   * outliers.
   */
  private recentCostsMs = [0, 0];

  constructor(private status: Status) {}

  update(change: Partial<Status>): void {
    this.status = { ...this.status, ...change };
  }

  /**
   * `develop` is called later, if at all. It is the same function throughout a render, so a new one marks a new render.
   */
  imageChanged(develop: () => RgbImage): void {
    if (develop !== this.develop) [this.renderStart, this.denoised] = [performance.now(), null];
    this.develop = develop;
    this.imageVersion++;
  }

  showDenoised(image: RgbImage): void {
    this.denoised = { ...image, layers: undefined };
  }

  /** Whether a page is in view. */
  get isWatched(): boolean {
    return [...this.viewers].some(({ isVisible }) => isVisible);
  }

  get hasViewers(): boolean {
    return this.viewers.size > 0;
  }

  addViewer(stream: Writable, isVisible: boolean): void {
    const viewer = { stream, isVisible };
    this.viewers.add(viewer);
    stream.once('close', () => this.viewers.delete(viewer));
  }

  /** Sends every page the final image, and ends its stream. */
  end(): void {
    clearInterval(this.timer);
    this.sendImage([...this.viewers]);
    this.sendDenoised([...this.viewers]);
    this.sendStatus([...this.viewers]);
    for (const { stream } of this.viewers) stream.end();
  }

  private tick(): void {
    // Backpressure: a page that reads slowly skips updates, so that none queue up.
    const ready = [...this.viewers].filter(({ stream }) => !stream.writableNeedDrain);
    const visible = ready.filter(({ isVisible }) => isVisible);
    if (this.isImageDue()) this.sendImage(visible);
    this.sendDenoised(visible);
    this.sendStatus(visible);
  }

  private isImageDue(): boolean {
    if (this.status.phase !== 'rendering') return true;
    const now = performance.now();
    const ageWait = Math.min((now - this.renderStart) / 8, MAX_AGE_WAIT_MS);
    return now - this.lastSent >= Math.max(THROTTLE_FACTOR * Math.min(...this.recentCostsMs), ageWait);
  }

  private sendImage(viewers: readonly Viewer[]): void {
    const stale = viewers.filter(({ imageVersion }) => imageVersion !== this.imageVersion);
    if (!this.develop || stale.length === 0) return;
    const start = performance.now();
    send({ status: this.status, image: { ...this.develop(), layers: undefined } }, stale);
    for (const viewer of stale) viewer.imageVersion = this.imageVersion;
    this.lastSent = performance.now();
    this.recentCostsMs = [this.recentCostsMs[1], this.lastSent - start];
  }

  private sendDenoised(viewers: readonly Viewer[]): void {
    const { status, denoised } = this;
    const stale = viewers.filter((viewer) => viewer.denoised !== denoised);
    if (status.isDenoising && stale.length > 0) send({ status, denoised }, stale);
    for (const viewer of stale) viewer.denoised = denoised;
  }

  private sendStatus(viewers: readonly Viewer[]): void {
    const stale = viewers.filter(({ status }) => status !== this.status);
    if (stale.length > 0) send({ status: this.status }, stale);
  }
}

function send(update: Update, viewers: readonly Viewer[]): void {
  const parts = encodeUpdate(update);
  for (const viewer of viewers) {
    for (const part of parts) viewer.stream.write(part);
    viewer.status = update.status;
  }
}
