// Writes docs/plugins.md from the plugins' own declarations. With --check, fails if that would change it.
import { readFileSync, writeFileSync } from 'node:fs';
import type { Plugin } from '../src/core/registry.js';
import { builtInPlugins } from '../src/plugins/index.js';

const FILE = 'docs/plugins.md';

function describePlugin([type, { summary, parameters }]: [string, Plugin]): string {
  const rows = Object.entries(parameters).map(
    ([name, each]) => `| \`${name}\` | ${each.type} | ${each.default ?? ''} | ${each.range ?? ''} | ${each.text} |`,
  );
  const table =
    rows.length > 0 ? ['', '| Parameter | Type | Default | Range | Meaning |', '|---|---|---|---|---|', ...rows] : [];
  return [`### \`${type}\``, '', summary, ...table].join('\n');
}

const sections = Object.entries(builtInPlugins).flatMap(([kind, table]) => [
  `## ${kind[0].toUpperCase()}${kind.slice(1)}`,
  ...Object.entries(table).map(describePlugin),
]);
const introduction =
  "`npm run docs` writes this page from the plugins' declarations. Names and defaults are Mitsuba 3's.";
const page = `${['# Plugin reference', introduction, ...sections].join('\n\n')}\n`;

if (!process.argv.includes('--check')) writeFileSync(FILE, page);
else if (readFileSync(FILE, 'utf8') !== page) {
  console.error(`${FILE} is out of date. Run "npm run docs".`);
  process.exitCode = 1;
}
