/** The markup holds no user-supplied text. The script inserts that as text nodes, so nothing needs escaping. */
export const markup = (script: string): string => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Shiso</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/style.css">
<script type="module" src="${script}"></script>
<header>
  <h1 class="path"><bdi id="scene">Shiso</bdi></h1>
  <div class="line" id="state">
    <span id="phase" role="status">Connecting</span>
    <span id="summary"></span>
  </div>
  <div class="line" id="controls">
    <label id="denoising" title="Switch between the raw and the denoised image (D)" hidden>
      <input id="denoise" type="checkbox" checked autocomplete="off"> Denoised
    </label>
    <label for="exposure">Exposure</label>
    <input id="exposure" type="range" min="-10" max="10" step="0.1" value="0" autocomplete="off">
    <button id="stops" title="Reset to the exposure of the output">0.0</button>
    <button id="fit" title="Show the whole image (F)">Fit</button>
    <button id="actual" title="One image pixel per screen pixel (1)">1:1</button>
    <span id="zoom"></span>
  </div>
</header>
<progress id="progress" value="0" aria-label="Progress"></progress>
<main id="stage"><canvas id="image" width="0" height="0" role="img" aria-label="The render"></canvas></main>
<ul id="messages" aria-live="polite"></ul>
<footer>
  <div class="line">
    <span id="saved"></span>
    <span class="path"><bdi id="outputs"></bdi></span>
  </div>
  <div class="line" id="readout">
    <span id="pixel"></span>
    <span id="hint"></span>
  </div>
</footer>
</html>
`;

/** Only the window's width decides the layout of the header and the footer, so no change of text moves the image. */
export const STYLE = `
:root { color-scheme: dark; --accent: #7cc98a; --dim: #a0a0a0; --red: #ff8a80; --yellow: #e8c468; }
body {
  margin: 0; height: 100vh; display: flex; flex-direction: column;
  background: #242424; color: #e8e8e8; font: 14px/1.5 system-ui, sans-serif; font-variant-numeric: tabular-nums;
}
body[data-phase="failed"] { --accent: var(--red); }
body[data-phase="stopped"], body[data-phase="disconnected"] { --accent: var(--yellow); }
header, footer { display: grid; align-items: center; gap: 4px 16px; padding: 8px 16px; white-space: nowrap; }
header { grid-template-columns: fit-content(25%) minmax(0, 1fr) auto; }
footer { grid-template-columns: minmax(0, 1fr) 480px; }
.line { display: flex; align-items: center; gap: 8px; min-width: 0; min-height: 1.5em; }
.path, #summary, #hint { overflow: hidden; text-overflow: ellipsis; }
/* A long path loses its start, not its file name. */
.path { direction: rtl; text-align: left; }
h1 { margin: 0; font-size: inherit; }
#state { gap: 16px; }
#phase { color: var(--accent); }
#summary, #saved, #hint, #zoom, label { color: var(--dim); }
#readout { justify-content: end; height: 1.5em; }
#pixel:empty, #pixel:not(:empty) + #hint { display: none; }
#pixel { flex: auto; overflow: hidden; }
#zoom, #stops { flex: none; width: 3.8em; }
#zoom { text-align: right; }
#pixel, #messages { font-family: ui-monospace, monospace; font-size: 13px; white-space: pre-wrap; }
#pixel { white-space: pre; }
input { accent-color: #bbb; }
#exposure { width: 160px; min-width: 0; }
#denoise { margin: 0; vertical-align: middle; }
#denoising { margin-right: 8px; cursor: pointer; }
button { padding: 2px 10px; border: 0; border-radius: 4px; background: #3a3a3a; color: inherit; font: inherit; }
button:hover { background: #4a4a4a; cursor: pointer; }
progress { flex: none; width: 100%; height: 3px; border: 0; appearance: none; background: #3a3a3a; }
progress::-webkit-progress-bar { background: none; }
progress::-webkit-progress-value { background: var(--accent); }
progress::-moz-progress-bar { background: var(--accent); }
main { flex: 1; position: relative; overflow: hidden; background: #161616; cursor: crosshair; touch-action: none; user-select: none; }
canvas { position: absolute; background: repeating-conic-gradient(#555 0 25%, #777 0 50%) 0 0 / 16px 16px; }
body[data-phase="failed"] canvas { opacity: 0.35; }
#messages { margin: 0; padding: 0; max-height: 40vh; overflow: auto; list-style: none; overflow-wrap: anywhere; }
#messages li { padding: 8px 13px; border-left: 3px solid var(--tint); border-bottom: 1px solid #161616; }
#messages b { color: var(--tint); }
.error { --tint: var(--red); background: #382424; }
.warning { --tint: var(--yellow); background: #332f22; }
@media (max-width: 1200px) {
  header { grid-template-columns: minmax(0, 1fr) auto; }
  #state { grid-area: 2 / 1 / 3 / 3; }
  footer { grid-template-columns: minmax(0, 1fr); }
  #readout { justify-content: start; }
}
@media (max-width: 640px) {
  header { grid-template-columns: minmax(0, 1fr); }
  #state { grid-area: auto; }
  #exposure { flex: auto; width: 40px; }
  #controls { flex-wrap: wrap; }
  #pixel { font-size: min(13px, 2.5vw); }
}
`;
