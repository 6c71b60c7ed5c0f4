import { abs, add, type Complex, divide, multiply, subtract } from '../../maths/complex';
import { lowestTerm, nonzeroRoots } from '../../maths/polynomial';
import type { TransferFunction } from '../transfer-function';
import type { Stretch } from './stretch';

/** A term residue / (s - pole) of a transfer function. One of a complex pair stands for both. */
interface Mode {
  pole: Complex;
  residue: Complex;
}

export interface Modes {
  modes: Mode[];
  /** What passes straight through, where there are as many zeros as poles. */
  direct: number;
  delayS: number;
}

type Drive = Pick<Stretch, 'timeS' | 'edgesS' | 'levels' | 'before' | 'strength'>;

/** Partial fractions need distinct poles, so equal ones are moved apart by this share. */
const APART = 1e-4;

export function modesOf({ numerator, denominator, delayS }: TransferFunction): Modes {
  const poles = nonzeroRoots(denominator);
  poles.forEach((pole, k) => {
    if (poles.slice(0, k).some((other) => abs(subtract(pole, other)) < APART * abs(pole) * 0.1))
      poles[k] = { re: pole.re * (1 + k * APART), im: Math.abs(pole.im) < APART * abs(pole) ? 0 : pole.im };
  });
  if (lowestTerm(denominator).power > 0) poles.push({ re: 0, im: 0 });
  const modes = poles.flatMap((pole) => {
    if (pole.im < 0) return [];
    const top = numerator.reduce((sum, re) => add(multiply(sum, pole), { re, im: 0 }), { re: 0, im: 0 });
    const bottom = poles
      .filter((other) => other !== pole)
      .reduce((all, other) => multiply(all, subtract(pole, other)), {
        re: denominator[0] / (pole.im ? 2 : 1),
        im: 0,
      });
    return { pole, residue: divide(top, bottom) };
  });
  return {
    modes,
    direct: numerator.length === denominator.length ? numerator[0] / denominator[0] : 0,
    delayS,
  };
}

/** Adds the real part of `weight` times z to `output`, where dz/dt = pole z + the input's change, and z starts at `start`. */
function addMode(
  output: Float64Array,
  { re, im }: Complex,
  weight: Complex,
  start: number,
  drive: Drive,
  delayS: number,
): void {
  const { timeS, edgesS, levels, before, strength } = drive;
  const size = re * re + im * im;
  let zRe = start;
  let zIm = 0;
  let edge = 0;
  let input = 0;
  // A step at the first row has its edge before it.
  let nowS = Math.min(0, (edgesS[0] ?? 0) + delayS);
  for (let row = 0; row < output.length; ) {
    const edgeS = edge < edgesS.length ? edgesS[edge] + delayS : Number.POSITIVE_INFINITY;
    const isEdge = edgeS < timeS[row];
    const h = (isEdge ? edgeS : timeS[row]) - nowS;
    if (h > 0) {
      // g is (exp(pole h) - 1) / pole, by its series where that is exact enough.
      let gRe = 1;
      let gIm = 0;
      if (size * h * h < 0.01) {
        for (let term = 6; term > 1; term--) {
          const share = h / term;
          const next = 1 + share * (re * gRe - im * gIm);
          gIm = share * (re * gIm + im * gRe);
          gRe = next;
        }
        gRe *= h;
        gIm *= h;
      } else {
        const decay = Math.exp(re * h);
        const eRe = (im ? decay * Math.cos(im * h) : decay) - 1;
        const eIm = im ? decay * Math.sin(im * h) : 0;
        gRe = (eRe * re + eIm * im) / size;
        gIm = (eIm * re - eRe * im) / size;
      }
      const slopeRe = re * zRe - im * zIm + input;
      const slopeIm = re * zIm + im * zRe;
      zRe += gRe * slopeRe - gIm * slopeIm;
      zIm += gRe * slopeIm + gIm * slopeRe;
      nowS += h;
    }
    if (isEdge) input = strength * (levels[edge++] - before);
    else output[row++] += weight.re * zRe - weight.im * zIm;
    // Numbers that have all but vanished are slow to work with.
    if (input === 0 && Math.abs(zRe) + Math.abs(zIm) < 1e-100) zRe = zIm = 0;
  }
}

/** The exact response, from rest, to the input's changes from its earlier value. */
export function forcedResponse({ modes, direct, delayS }: Modes, drive: Drive): Float64Array {
  const { timeS, edgesS, levels, before, strength } = drive;
  const output = new Float64Array(timeS.length);
  for (let row = 0, edge = 0; direct !== 0 && row < output.length; row++) {
    while (edge < edgesS.length && edgesS[edge] + delayS < timeS[row]) edge++;
    output[row] = edge ? direct * strength * (levels[edge - 1] - before) : 0;
  }
  for (const { pole, residue } of modes) addMode(output, pole, residue, 0, drive, delayS);
  return output;
}

/** The motions that an unknown starting state can add, but for an integrator's constant. */
export function freeResponses({ modes }: Modes, drive: Drive): Float64Array[] {
  const undriven = { ...drive, edgesS: new Float64Array(0) };
  return modes.flatMap(({ pole }) => {
    const weights = pole.im
      ? [
          { re: 1, im: 0 },
          { re: 0, im: 1 },
        ]
      : pole.re
        ? [{ re: 1, im: 0 }]
        : [];
    return weights.map((weight) => {
      const output = new Float64Array(drive.timeS.length);
      addMode(output, pole, weight, 1, undriven, 0);
      return output;
    });
  });
}
