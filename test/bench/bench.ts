import { cpus } from 'node:os';
import { APP_PACKAGES, ensurePackages } from '../../electron/launch/system-packages';
import setUp from '../support/global-setup';
import { benchAnalyze } from './analyze';
import { benchFullLine, benchHour, benchThroughput } from './capture';
import { benchExperiment } from './experiment';
import { benchFit } from './fit';
import { benchScope, benchScopeHour } from './scope';
import { benchStartUp } from './start-up';

const BENCHMARKS = {
  analyze: benchAnalyze,
  fit: benchFit,
  experiment: benchExperiment,
  start: benchStartUp,
  throughput: benchThroughput,
  line: benchFullLine,
  hour: benchHour,
  scope: benchScope,
  'scope-hour': benchScopeHour,
};

async function main(names) {
  const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
  if (unknown)
    throw new Error(`There is no benchmark ${unknown}. Choose from: ${Object.keys(BENCHMARKS).join(' ')}`);
  ensurePackages([...APP_PACKAGES, 'xvfb', 'socat', 'octave', 'python3-numpy', 'putty', 'time']);
  const tearDown = await setUp();
  console.log(`${cpus().length} cores of ${cpus()[0].model}; Node ${process.version}`);
  console.log(JSON.parse(process.env.BODETERM_TEST_ELECTRON).notice ?? 'The current Electron is used.');
  try {
    for (const name of names.length ? names : Object.keys(BENCHMARKS)) await BENCHMARKS[name]();
  } finally {
    tearDown();
  }
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exit(1);
});
