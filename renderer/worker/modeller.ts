import { expose } from 'comlink';
import { designLoop } from '../../shared/control/design';
import { suggestGains } from '../../shared/control/suggest';
import { fitRuns } from '../../shared/model/fit-runs';
import { withMathml } from '../../shared/model/typeset';
import { reportHtml } from '../../shared/report/report';
import { simulateSweep } from '../../shared/simulation/robot';
import { logHeader } from '../../shared/writing/log-header';

function exampleLog(): Blob {
  return new Blob([logHeader(new Date(), true), ...simulateSweep({ seed: 1 })]);
}

const fit: typeof fitRuns = (runs, options) => withMathml(fitRuns(runs, options));
const modeller = { fit, suggest: suggestGains, design: designLoop, report: reportHtml, exampleLog };
export type Modeller = typeof modeller;

expose(modeller);
