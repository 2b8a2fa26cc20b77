// The preview page's script, which runs in the browser.
import type { RgbImage } from '../../formats/image/image.js';
import { type ToneOptions, toneMap } from '../../render/tone-map.js';
import { decodeUpdates, type Message, type Status, type Update } from '../protocol.js';
import { Viewport } from './viewport.js';

const PHASES = {
  loading: 'Loading',
  rendering: 'Rendering',
  done: 'Done',
  stopped: 'Stopped',
  failed: 'Error',
  disconnected: 'Disconnected',
};
const HINTS = {
  connected: 'Scroll to zoom, drag to pan, hover for linear values',
  ended: 'Shiso has ended. This page reconnects when it runs again',
};
const RECONNECT_MS = 500;

const element = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const canvas = element<HTMLCanvasElement>('image');
const slider = element<HTMLInputElement>('exposure');
const denoiseSwitch = element<HTMLInputElement>('denoise');
const viewport = new Viewport(element('stage'), canvas, showReadouts);

let status: Status | undefined;
let raw: RgbImage | undefined;
let denoised: RgbImage | undefined;
/** In stops. Undefined until the user moves the slider. */
let chosenExposure: number | undefined;
let pendingFrame = 0;

function showStatus(next: Status, isConnected: boolean): void {
  const { scene, progress, summary, timeLeft, messages, outputs, isSaved, isWatching } = next;
  const isRunning = next.phase === 'loading' || next.phase === 'rendering';
  const phase = isRunning && !isConnected ? 'disconnected' : next.phase;
  // Unchanged messages keep their elements, so that a text selection in them survives.
  if (JSON.stringify(messages) !== JSON.stringify(status?.messages)) {
    element('messages').replaceChildren(...messages.map(toListItem));
  }
  status = next;
  const isWaiting = isConnected && isWatching && (phase === 'done' || phase === 'failed');
  document.title = `${phase === 'rendering' ? `${Math.floor(100 * progress)}%` : PHASES[phase]} · ${scene} · Shiso`;
  document.body.dataset.phase = phase;
  setText('scene', scene);
  setText('phase', PHASES[phase] + (isWaiting ? ', watching for changes' : ''));
  setText('summary', isConnected && timeLeft ? `${summary} · ${timeLeft}` : summary);
  // After an error or a lost connection, some of the outputs may have been written, and some not.
  const isKnown = phase !== 'failed' && phase !== 'disconnected';
  setText('saved', isKnown ? (isSaved ? 'Saved to' : isRunning ? 'Will be saved to' : 'Not saved to') : 'Output:');
  setText('outputs', outputs.join(', '));
  setText('hint', isConnected ? HINTS.connected : HINTS.ended);
  element('denoising').hidden = !next.isDenoising;
  element<HTMLProgressElement>('progress').value = progress;
}

/** Text that is cut off can be read in its tooltip. Unchanged text is left alone, so that a selection survives. */
function setText(id: string, text: string): void {
  const target = element(id);
  if (target.textContent !== text) target.textContent = target.title = text;
}

function toListItem({ severity, location, reason }: Message): HTMLElement {
  const heading = document.createElement('b');
  heading.textContent = location ? `${location}: ${severity}: ` : `${severity}: `;
  const item = document.createElement('li');
  item.className = severity;
  item.append(heading, reason);
  return item;
}

/** Coalesces redraws to one per animation frame. */
function requestRedraw(): void {
  cancelAnimationFrame(pendingFrame);
  pendingFrame = requestAnimationFrame(showImage);
}

/** The raw image stands in until the first denoised one arrives. */
function chosenImage(): RgbImage | undefined {
  return (denoiseSwitch.checked && denoised) || raw;
}

function showImage(): void {
  const image = chosenImage();
  const exposure = chosenExposure ?? status?.tone.exposure ?? image?.display?.exposure ?? 0;
  slider.valueAsNumber = exposure;
  element('stops').textContent = `${exposure > 0 ? '+' : ''}${exposure.toFixed(1)}`;
  if (!image) return;
  if (canvas.width !== image.width || canvas.height !== image.height) {
    canvas.width = image.width;
    canvas.height = image.height;
    viewport.fit();
  }
  draw(canvas, image, { ...status?.tone, exposure });
  showReadouts();
}

function showReadouts(): void {
  const { pixel, zoom } = viewport;
  const image = chosenImage();
  element('zoom').textContent = `${Math.round(100 * zoom)}%`;
  element('pixel').textContent = image && pixel ? describePixel(image, pixel.x, pixel.y) : '';
}

function setExposure(stops: number | undefined): void {
  chosenExposure = stops;
  requestRedraw();
}

function showUpdate(update: Update): void {
  // Another scene may be rendered on the same port.
  if (update.status.scene !== status?.scene) {
    raw = undefined;
    canvas.width = canvas.height = 0;
  }
  if (!raw || !update.status.isDenoising) denoised = undefined;
  showStatus(update.status, true);
  if (!update.image && update.denoised === undefined) return;
  raw = update.image ?? raw ?? update.denoised ?? undefined;
  if (update.denoised !== undefined) denoised = update.denoised ?? undefined;
  requestRedraw();
}

/**
 * Reads updates, and polls for the next command whenever one ends. Also reconnects when the tab is hidden or shown, so
 * that the server develops no images for a hidden tab.
 */
async function followFeed(): Promise<never> {
  for (;;) {
    const connection = new AbortController();
    const { signal } = connection;
    document.addEventListener('visibilitychange', () => connection.abort(), { signal });
    try {
      const { ok, body } = await fetch(document.hidden ? '/feed?hidden' : '/feed', { signal });
      if (ok && body) for await (const update of decodeUpdates(body)) showUpdate(update);
    } catch {
      // The tab was hidden or shown, or the command is gone.
    }
    if (signal.aborted) continue;
    connection.abort();
    if (status) showStatus(status, false);
    await new Promise((resolve) => setTimeout(resolve, RECONNECT_MS));
  }
}

/** Draws the same bytes that a PNG output would get. */
function draw(canvas: HTMLCanvasElement, image: RgbImage, tone: ToneOptions): void {
  const { width, height, alpha } = image;
  const samples = toneMap(image, tone);
  const channels = samples.length / (width * height);
  const colorStep = image.pixelFormat === 'luminance' ? 0 : 1;
  const rgba = new Uint8ClampedArray(4 * width * height);
  for (let from = 0, to = 0; from < samples.length; from += channels, to += 4) {
    for (let channel = 0; channel < 3; channel++) rgba[to + channel] = samples[from + channel * colorStep];
    rgba[to + 3] = alpha ? samples[from + channels - 1] : 255;
  }
  canvas.getContext('2d')?.putImageData(new ImageData(rgba, width, height), 0, 0);
}

/** The pixel's linear values, before exposure and tone mapping. */
function describePixel({ width, data, alpha }: RgbImage, x: number, y: number): string {
  const pixel = y * width + x;
  const values = [...data.subarray(3 * pixel, 3 * pixel + 3), ...(alpha ? [alpha[pixel]] : [])];
  const channels = values.map((value, index) => `${'RGBA'[index]} ${value.toPrecision(5).padEnd(9)}`);
  return `${`(${x}, ${y})`.padEnd(13)}${channels.join(' ')}`;
}

const KEYS: Readonly<Record<string, () => void>> = {
  f: () => viewport.fit(),
  d: () => denoiseSwitch.click(),
  1: () => viewport.zoomBy(1 / viewport.zoom),
  '+': () => viewport.zoomBy(2),
  '=': () => viewport.zoomBy(2),
  '-': () => viewport.zoomBy(0.5),
};

slider.addEventListener('input', () => setExposure(slider.valueAsNumber));
denoiseSwitch.addEventListener('change', requestRedraw);
element('stops').addEventListener('click', () => setExposure(undefined));
element('fit').addEventListener('click', KEYS.f);
element('actual').addEventListener('click', KEYS[1]);
document.addEventListener('keydown', ({ key, ctrlKey, metaKey, altKey }) => {
  if (!(ctrlKey || metaKey || altKey)) KEYS[key.toLowerCase()]?.();
});

await followFeed();
