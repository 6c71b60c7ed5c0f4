import { expose } from 'comlink';
import { designLoop } from '../../shared/control/design';
import { fitRuns } from '../../shared/model/fit-runs';
import { reportHtml } from '../../shared/report/report';

const modeller = { fit: fitRuns, design: designLoop, report: reportHtml };
export type Modeller = typeof modeller;

expose(modeller);
