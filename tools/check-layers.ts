// Runs dependency-cruiser, which on its own also passes when it could not read a single module.
import { readdirSync } from 'node:fs';
import { cruise } from 'dependency-cruiser';
import extractOptions from 'dependency-cruiser/config-utl/extract-depcruise-options';

const { output } = await cruise(['src'], await extractOptions('./.dependency-cruiser.js'));
if (typeof output === 'string') throw new Error(output);

const seen = output.modules.filter(({ source }) => source.startsWith('src/')).length;
const present = readdirSync('src', { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.ts')).length;
for (const { rule, from, to } of output.summary.violations) console.error(`${rule.name}: ${from} -> ${to}`);
console.log(`layers: ${output.summary.violations.length} violations in ${seen} of ${present} modules`);
if (output.summary.violations.length > 0 || seen === 0 || seen < present) process.exitCode = 1;
