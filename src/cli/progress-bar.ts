import { SingleBar } from 'cli-progress';
import type { Progress } from '../render/render.js';

/** Shows progress on standard error, if that is a terminal. */
export class ProgressBar {
  private readonly bar = new SingleBar({
    format: '{bar} {percentage}%  {left}',
    barCompleteChar: '█',
    barIncompleteChar: '░',
    clearOnComplete: true,
    // Leaves the terminal's settings alone, so that nothing needs restoring after a kill.
    linewrap: true,
  });
  /** Two earlier reports. The speed is taken since the older, so that a slow start is soon forgotten. */
  private older = { time: performance.now(), done: 0 };
  private newer = this.older;
  private readonly start = this.older.time;

  constructor() {
    this.bar.start(1, 0, { left: '' });
  }

  update({ done, total }: Progress): void {
    const time = performance.now();
    if (time - this.start > 2 * (this.newer.time - this.start)) [this.older, this.newer] = [this.newer, { time, done }];
    const secondsLeft = ((time - this.older.time) / 1000 / (done - this.older.done)) * (total - done);
    this.bar.update(done / total, { left: `${formatDuration(secondsLeft)} left` });
  }

  stop(): void {
    this.bar.stop();
  }
}

export function formatDuration(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(1)} s`;
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
}
