import { expose } from 'comlink';
import { designLoop } from '../../shared/control/design';
import { suggestGains } from '../../shared/control/suggest';
import { fitRuns } from '../../shared/model/fit-runs';
import { withMathml } from '../../shared/model/typeset';
import { reportHtml } from '../../shared/report/report';

const fit: typeof fitRuns = (runs, options) => withMathml(fitRuns(runs, options));
const modeller = { fit, suggest: suggestGains, design: designLoop, report: reportHtml };
export type Modeller = typeof modeller;

expose(modeller);
