#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../errors.js';
import { hidePasswords } from '../farm/address.js';
import { PACKAGE } from '../platform/node/package-info.js';
import { blamePlugin } from '../scene/user-plugins/blame.js';
import { addAnalyze } from './commands/analyze.js';
import { addCheck } from './commands/check.js';
import { addConverge } from './commands/converge.js';
import { addDenoise } from './commands/denoise.js';
import { addDiff } from './commands/diff.js';
import { addDiffusion } from './commands/diffusion.js';
import { addMerge } from './commands/merge.js';
import { addPlugins } from './commands/plugins.js';
import { addPoints } from './commands/points.js';
import { addRender } from './commands/render.js';
import { addTest } from './commands/test.js';
import { addWorker } from './commands/worker.js';
import { ExitStatus, Interruption } from './exit-status.js';
import { printError } from './messages.js';
import { guardStandardStreams } from './standard-streams.js';

/** In the order of the help text. Each command imports what it needs only when it runs, so that `--help` is quick. */
const COMMANDS: readonly ((program: Command) => void)[] = [
  addRender,
  addCheck,
  addMerge,
  addDenoise,
  addWorker,
  addPlugins,
  addTest,
  addDiff,
  addConverge,
  addPoints,
  addAnalyze,
  addDiffusion,
];

const program = new Command('shiso')
  .description(PACKAGE.description)
  .version(PACKAGE.version)
  .configureOutput({ outputError: (text, write) => write(hidePasswords(text)) })
  .exitOverride();
for (const addCommand of COMMANDS) addCommand(program);

guardStandardStreams();
try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = reportError(blamePlugin(error));
}

function reportError(error: unknown): ExitStatus {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? ExitStatus.Done : ExitStatus.BadInput;
  // The status of an interruption says that the work so far was written, so an earlier failure takes precedence.
  if (error instanceof Interruption)
    return process.exitCode === ExitStatus.BadInput ? ExitStatus.BadInput : error.status;
  if (error instanceof InputError) {
    printError(error);
    return ExitStatus.BadInput;
  }
  console.error('shiso: internal error:', error);
  return ExitStatus.InternalError;
}
