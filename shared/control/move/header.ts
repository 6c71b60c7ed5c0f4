import { decimalText } from '../../common/experiment';
import { significant } from '../../common/text';
import type { OutputModel } from '../../model/output-model';
import { mirrored, restCounts } from '../law';
import type { MoveDesign } from './outcome';

/** Only these can neither end a comment nor join it to the next line. */
function commentText(text: string): string {
  return text.replace(/[^\w .,:;%()'+-]/g, ' ').trim();
}

function wrapped(text: string): string[] {
  return (commentText(text).match(/\S.{0,100}(?=\s|$)|\S+/g) ?? []).map((line) => ` * ${line.trim()}`);
}

function floatText(value: number): string {
  const text = decimalText(value);
  return `(${text}${text.includes('.') ? '' : '.0'}f)`;
}

/** The controller in C that is C++ too, and needs no other header. It takes the steps of `startController`, in their order. */
export function headerText(design: MoveDesign, model: OutputModel, simulated: boolean): string {
  const { task, prediction, margins, supply, verdict } = design;
  const law = model.turnedRound ? mirrored(design.law) : design.law;
  const notes = [
    `A controller for ${model.name}, designed by bodeterm${simulated ? ' from simulated data' : ''}.`,
    `It moves ${task.move} counts, to within ${task.within}. ${prediction.settleS === null ? 'It is not predicted to settle' : `It is predicted to settle in ${significant(prediction.settleS, 3)} s`}${supply ? ` at ${supply.usualVolts} V` : ''}${margins.phase ? `, with ${margins.phase.marginDeg.toFixed(0)} degrees of phase margin` : ''}.`,
    ...(verdict.advice ? [`Warning: ${verdict.advice}`] : []),
    `Set a Controller to all zeros. Then call controller_step every ${significant(1000 * task.tickS, 6)} ms, and write out the command that it returns. It does not stop a motor that runs away: your code must.`,
  ];
  return `/*
${notes.flatMap(wrapped).join('\n')}
 */
#ifndef BODETERM_CONTROLLER_H
#define BODETERM_CONTROLLER_H

#define CONTROLLER_TICK_US ${Math.round(1e6 * task.tickS)}L
#define CONTROLLER_LOW (${task.range.low})
#define CONTROLLER_HIGH (${task.range.high})
/* The gains act on counts, once a tick. */
#define CONTROLLER_KP ${floatText(law.kp)}
#define CONTROLLER_KI ${floatText(law.ki)}
#define CONTROLLER_KD ${floatText(law.kd)}
/* The share of each change of position that enters the speed. */
#define CONTROLLER_FILTER ${floatText(law.filter)}
/* A push toward the target. It and the integral rest within CONTROLLER_REST counts of it. */
#define CONTROLLER_FRICTION ${floatText(law.friction)}
#define CONTROLLER_REST ${floatText(restCounts(task.within))}

typedef struct {
  long last;
  float speed;
  float sum;
  char begun;
} Controller;

static inline int controller_step(Controller *c, long target, long position) {
  const float error = (float)(target - position);
  const float change = c->begun ? (float)(position - c->last) : 0.0f;
  float command;
  c->begun = 1;
  c->last = position;
  c->speed += CONTROLLER_FILTER * (change - c->speed);
  command = CONTROLLER_KP * error + c->sum - CONTROLLER_KD * c->speed;
  if (error > CONTROLLER_REST || error < -CONTROLLER_REST) {
    const float growth = CONTROLLER_KI * error;
    command += error > 0.0f ? CONTROLLER_FRICTION : -CONTROLLER_FRICTION;
    /* The integral stands still while it would drive the command further past its limit. */
    if (growth > 0.0f ? command < CONTROLLER_HIGH : command > CONTROLLER_LOW) c->sum += growth;
  }
  if (command >= CONTROLLER_HIGH) return CONTROLLER_HIGH;
  if (command <= CONTROLLER_LOW) return CONTROLLER_LOW;
  return (int)(command + (command < 0.0f ? -0.5f : 0.5f));
}

#endif
`;
}
