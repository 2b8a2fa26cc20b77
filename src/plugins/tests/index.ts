import type { PluginTable } from '../../core/registry.js';
import type { Test } from '../../core/test.js';
import { ChiSquareTest } from './chi2test.js';
import { StudentTTest } from './ttest.js';

export const tests: PluginTable<Test> = {
  chi2test: ChiSquareTest,
  ttest: StudentTTest,
};
