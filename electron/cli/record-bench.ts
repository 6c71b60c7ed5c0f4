import type { Bench } from '../../shared/board/refine';
import type { OpenedRun } from '../../shared/reading/pipeline/run-builder';

export interface RecordBench extends Bench {
  /** The run so far, with the way back to its trials' samples. */
  opened(): OpenedRun | undefined;
}
