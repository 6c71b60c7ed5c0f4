import { Matrix } from 'ml-matrix';
import type { TransferFunction } from '../model/transfer-function';
import { type Pid, SAMPLE_S } from './pid';
import { withoutHold } from './sampled-loop';

export interface StepResponse {
  /** One value a sample, from the step on. */
  output: number[];
  command: number[];
}

function exponential(matrix: Matrix): Matrix {
  const squarings = Math.max(0, Math.min(60, Math.ceil(Math.log2(matrix.norm('frobenius'))) + 2));
  const small = Matrix.div(matrix, 2 ** squarings);
  let term = Matrix.eye(matrix.rows);
  let total = term.clone();
  for (let k = 1; k <= 12; k++) {
    term = term.mmul(small).div(k);
    total.add(term);
  }
  for (let k = 0; k < squarings; k++) total = total.mmul(total);
  return total;
}

/** A plant that is advanced exactly, one sample at a time, with its input held between samples. */
function sampledPlant({ numerator, denominator, delayS }: TransferFunction): {
  read(): number;
  advance(commands: number[]): void;
} {
  const order = denominator.length - 1;
  // With time counted in samples, the coefficients are of like size.
  const inSamples = (row: number[]): number[] =>
    Array.from(
      { length: order + 1 },
      (_, i) => ((row[row.length - 1 - order + i] ?? 0) * SAMPLE_S ** i) / denominator[0],
    );
  const [b, a] = [inSamples(numerator), inSamples(denominator)];
  // The controllable canonical form, with the held input as one more state.
  const system = Matrix.zeros(order + 1, order + 1).set(0, order, 1);
  for (let i = 0; i < order; i++) {
    system.set(0, i, -a[i + 1]);
    if (i > 0) system.set(i, i - 1, 1);
  }
  const delaySamples = delayS / SAMPLE_S + 1e-9;
  const whole = Math.floor(delaySamples);
  const [early, late] = [delaySamples - whole, 1 + whole - delaySamples].map((share) =>
    exponential(Matrix.mul(system, share)).to2DArray(),
  );
  let [state, next] = [new Float64Array(order + 1), new Float64Array(order + 1)];
  const run = (transition: number[][]): void => {
    for (let row = 0; row <= order; row++) {
      next[row] = 0;
      for (let i = 0; i <= order; i++) next[row] += transition[row][i] * state[i];
    }
    [state, next] = [next, state];
  };
  return {
    read: () =>
      state.reduce((total, value, i) => total + value * (i < order ? b[i + 1] - b[0] * a[i + 1] : b[0]), 0),
    advance: (commands) => {
      run(early);
      state[order] = commands[commands.length - 1 - whole] ?? 0;
      run(late);
    },
  };
}

/** The loop as the firmware runs it, with no anti-windup, after a step in the wanted output. */
export function stepResponse(
  plant: TransferFunction,
  { kp, ki, kd }: Pid,
  size: number,
  limit: number,
  samples: number,
): StepResponse {
  const sampled = sampledPlant(withoutHold(plant));
  const response: StepResponse = { output: [], command: [] };
  let [integral, lastError] = [0, 0];
  for (let k = 0; k < samples; k++) {
    const output = sampled.read();
    if (!(Math.abs(output) < 1e6 * Math.abs(size))) break;
    const error = size - output;
    integral += error * SAMPLE_S;
    const command = kp * error + ki * integral + (kd * (error - lastError)) / SAMPLE_S;
    lastError = error;
    response.output.push(output);
    response.command.push(Math.max(-limit, Math.min(limit, command)));
    sampled.advance(response.command);
  }
  return response;
}
