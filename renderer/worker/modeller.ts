import { expose, wrap } from 'comlink';
import { designLoop } from '../../shared/control/design';
import { designMove } from '../../shared/control/move/design';
import { proofsOf } from '../../shared/control/move/proof';
import { suggestGains } from '../../shared/control/suggest';
import { type FitOptions, type FitResult, fitRuns } from '../../shared/model/fit-runs';
import { simulationOf } from '../../shared/model/simulation';
import { withMathml } from '../../shared/model/typeset';
import { reportHtml } from '../../shared/report/report';
import { simulateSweep } from '../../shared/simulation/robot';
import { logHeader } from '../../shared/writing/log-header';
import type { RunToFit, SampleReader } from './workbench';

function exampleLog(): Blob {
  return new Blob([logHeader(new Date(), true), ...simulateSweep({ seed: 1 })]);
}

let readSamples: SampleReader;

function attach(workbench: MessagePort): void {
  readSamples = wrap<SampleReader>(workbench);
}

async function fit(runs: RunToFit[], options: FitOptions): Promise<FitResult> {
  const samples = await readSamples(runs, options.model);
  return withMathml(
    fitRuns(
      runs.map(({ run }) => run),
      options,
      samples,
    ),
  );
}

const modeller = {
  attach,
  fit,
  simulate: simulationOf,
  suggest: suggestGains,
  design: designLoop,
  designMove,
  prove: proofsOf,
  report: reportHtml,
  exampleLog,
};
export type Modeller = typeof modeller;

expose(modeller);
