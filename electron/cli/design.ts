import { existsSync } from 'node:fs';
import { InputError } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import { figuresText } from '../../shared/control/design-text';
import { usualFirmware } from '../../shared/control/firmware';
import { designMove, type GivenGains } from '../../shared/control/move/design';
import { headerText } from '../../shared/control/move/header';
import type { MoveDesign } from '../../shared/control/move/outcome';
import { supplyOf } from '../../shared/control/move/supply';
import { knownCount, moveTask } from '../../shared/control/move/task';
import { moveFigures, moveNotes, moveText } from '../../shared/control/move/text';
import type { OutputModel } from '../../shared/model/fit-runs';
import { fitTitle } from '../../shared/plots/model';
import { isNamed } from '../../shared/reading/columns/turned-round';
import { JSON_VERSION, print, say, UsageError } from '../command/output';
import { writeAtomically } from '../files/write-files';
import { fitSome, type ModelFlags } from './fit';
import { openPaths } from './input-flags';

export interface DesignFlags extends ModelFlags {
  move?: number;
  within?: number;
  crossover?: number;
  phaseMargin?: number;
  for?: string;
  tickMs?: number;
  limit?: number;
  lowest?: number;
  countSize?: number;
  out?: string;
  force?: boolean;
  json?: boolean;
}

const USUAL_MARGIN_DEG = 60;

function givenGains({ crossover, phaseMargin }: DesignFlags): GivenGains | undefined {
  if (crossover !== undefined)
    return { crossoverHz: crossover, phaseMarginDeg: phaseMargin ?? USUAL_MARGIN_DEG };
  if (phaseMargin !== undefined) throw new UsageError('--phase-margin needs --crossover too.');
  return undefined;
}

export function chosenOutput(outputs: OutputModel[], wanted: string | undefined): OutputModel {
  const chosen = outputs.find(({ name }, k) => !wanted || isNamed(name, wanted) || wanted === `${k + 1}`);
  if (chosen) return chosen;
  const names = outputs.map(({ name }) => name).join(', ');
  throw new InputError(
    `--for: no output named ${printable(wanted ?? '')} has a model. These have: ${names}.`,
  );
}

function asJson(model: OutputModel, design: MoveDesign): object {
  const { task, law, prediction, margins, supply, verdict, warnings } = design;
  const overshoots = prediction.position.map((counts) => (counts - task.move) * Math.sign(task.move));
  return {
    name: model.name,
    model: model.model,
    parameters: model.parameters,
    ...task,
    law,
    turnedRound: !!model.turnedRound,
    predicted: {
      settleS: prediction.settleS,
      volts: supply?.usualVolts ?? null,
      leastS: design.leastS,
      overshoot: overshoots.reduce((most, counts) => Math.max(most, counts), 0),
      phaseMarginDeg: margins.phase?.marginDeg ?? null,
      crossoverHz: margins.phase?.frequencyHz ?? null,
      gainMarginDb: margins.gain?.marginDb ?? null,
      settleRangeS: design.settleRangeS,
      leastPhaseMarginDeg: design.leastPhaseMarginDeg,
    },
    verdict,
    warnings,
  };
}

export async function design(paths: string[], flags: DesignFlags): Promise<void> {
  const given = givenGains(flags);
  if (flags.out && existsSync(flags.out) && !flags.force)
    throw new InputError(`${flags.out} exists. Add --force to replace it.`);
  const opened = await openPaths(paths, flags);
  const fit = await fitSome(opened, flags);
  const chosen = chosenOutput(fit.outputs, flags.for);
  const supply = supplyOf(
    fit.nominalVolts,
    opened.map(({ run }) => run),
  );
  const designs = fit.outputs.flatMap((model) => {
    const usual = usualFirmware(model);
    const firmware = {
      tickS: flags.tickMs ? flags.tickMs / 1000 : usual.tickS,
      limit: flags.limit ?? usual.limit,
    };
    const count = flags.countSize ?? knownCount(model, flags.countsPerRev) ?? undefined;
    try {
      return {
        model,
        result: designMove(model, moveTask(model, firmware, { ...flags, count }), supply, given),
      };
    } catch (error) {
      if (model === chosen || !(error instanceof InputError)) throw error;
      say(`warning: ${model.name}: ${error.message}`);
      return [];
    }
  });
  for (const { model, result } of designs) {
    for (const warning of result.warnings) say(`warning: ${model.name}: ${warning}`);
    if (flags.json) continue;
    print(
      `${fitTitle(model.name, { ...fit, nominalVolts: null })}: ${moveText(result.task)}. ${result.verdict.headline}.`,
    );
    for (const text of [...figuresText(moveFigures(result)), ...moveNotes(result)]) print(`  ${text}`);
  }
  if (flags.json) {
    const outputs = designs.map(({ model, result }) => asJson(model, result));
    print(JSON.stringify({ version: JSON_VERSION, ...fit, outputs }));
  }
  const written = designs.find(({ model }) => model === chosen);
  if (!flags.out || !written) return;
  const { verdict } = written.result;
  if (verdict.tone === 'bad' && !flags.force)
    throw new InputError(
      `${verdict.headline}, so ${flags.out} was not written. Add --force to write it anyway.`,
    );
  writeAtomically(flags.out, headerText(written.result, chosen, fit.simulated));
  say(`Wrote ${flags.out}, for ${chosen.name}`);
}
