import { abs, type Complex, subtract } from '../maths/complex';
import { leastSquares, residualOf } from '../maths/least-squares';
import { dot } from '../maths/statistics';

/** The ratio of two spectra at one frequency. */
export interface LocalRatio {
  ratio: Complex;
  /** The standard error of either part. */
  sigma: number;
  /** What the standard error is for noise of unit variance in either part of each bin. */
  noiseGain: number;
  coherence: number;
}

/** Interleaved bins of unwindowed transforms. */
export interface Spectra {
  input: Float64Array;
  output: Float64Array;
  /** The places of the input's lines, in bins. Null if its spectrum is continuous. */
  lines: number[] | null;
}

interface BandFit extends LocalRatio {
  misfit: number;
  freedom: number;
}

/** In bins, and as shares of the centre's frequency. */
export const HALF_WIDTH = { fewest: 8, most: 400, usual: 1 / 8, widest: 1 / 3 };
const [DEGREE, CHECK_DEGREE] = [2, 4];
/** The higher degree's terms explain this many times what chance would, when the lower is too stiff. */
const TOO_STIFF = 2.5;
/** A band that is chosen by its own residual looks better than it is, by about this much. */
const CHOSEN_BAND = 1.06;

function timesI(bins: Float64Array): Float64Array {
  return bins.map((_, i) => (i % 2 ? bins[i - 1] : -bins[i + 1]));
}

/** Fits output = H input + T over a band, where H and the transient T are polynomials in frequency. */
function fitBand(
  { input, output, lines }: Spectra,
  centre: number,
  halfWidth: number,
  degree: number,
): BandFit {
  const first = Math.max(1, Math.min(Math.round(centre) - halfWidth, input.length / 2 - 2 * halfWidth - 1));
  const [u, y] = [input, output].map((bins) => bins.subarray(2 * first, 2 * (first + 2 * halfWidth + 1)));
  const tilted = (column: Float64Array): Float64Array =>
    column.map((value, i) => (value * (first + (i >> 1) - centre)) / halfWidth);
  const drivenBins =
    lines?.filter((k) => k > first - 1 && k < first + 2 * halfWidth + 1).length ?? y.length / 2;
  const others: Float64Array[] = [u.map((_, i) => 1 - (i % 2))];
  for (let power = 1, [transient, driven] = [others[0], u]; power <= degree; power++) {
    [transient, driven] = [tilted(transient), tilted(driven)];
    others.push(transient);
    // H can have no more terms than there are lines to show it.
    if (power < drivenBins) others.push(driven);
  }
  // What the other terms leave of the two spectra holds all that is known of H at the centre.
  const columns = others.flatMap((column) => [column, timesI(column)]);
  const [ownU, ownY] = leastSquares(columns, [u, y]).map((found, k) => residualOf([u, y][k], columns, found));
  const power = dot(ownU, ownU);
  const ratio = { re: dot(ownU, ownY) / power, im: dot(timesI(ownU), ownY) / power };
  const residual = residualOf(ownY, [ownU, timesI(ownU)], [ratio.re, ratio.im]);
  const misfit = dot(residual, residual);
  const freedom = y.length - columns.length - 2;
  const variance = misfit / freedom;
  const explained = Math.max(0, abs(ratio) ** 2 * dot(u, u) - 2 * variance);
  return {
    ratio,
    // The second factor widens 1.96 sigma to Student's t.
    sigma: CHOSEN_BAND * (1 + 1.4 / freedom) * Math.sqrt(variance / power),
    noiseGain: power ** -0.5,
    coherence: explained / (explained + 2 * variance * drivenBins) || 0,
    misfit,
    freedom,
  };
}

/** Where the response bends more than a quadratic can, the quartic is taken, and their distance is its doubt. */
function checkedBand(spectra: Spectra, centre: number, halfWidth: number): LocalRatio & { bends: boolean } {
  const [plain, supple] = [DEGREE, CHECK_DEGREE].map((degree) => fitBand(spectra, centre, halfWidth, degree));
  const gained = (plain.misfit - supple.misfit) / (plain.freedom - supple.freedom);
  if (!(gained > (TOO_STIFF * supple.misfit) / supple.freedom)) return { ...plain, bends: false };
  const distance = abs(subtract(plain.ratio, supple.ratio));
  return { ...supple, sigma: Math.hypot(supple.sigma, distance / 2), bends: true };
}

/**
 * The local polynomial method. The band narrows where
 * the response bends, and widens where noise keeps the relative standard error above `wanted`.
 */
export function localRatio(spectra: Spectra, centre: number, wanted: number): LocalRatio {
  const widthAt = (share: number): number =>
    Math.min(HALF_WIDTH.most, Math.max(HALF_WIDTH.fewest, Math.round(share * centre)));
  let halfWidth = widthAt(HALF_WIDTH.usual);
  let band = checkedBand(spectra, centre, halfWidth);
  if (!band.bends && band.sigma > wanted * abs(band.ratio)) {
    const wide = checkedBand(spectra, centre, widthAt(HALF_WIDTH.widest));
    return wide.sigma < band.sigma ? wide : band;
  }
  while (band.bends && band.sigma > (wanted / 4) * abs(band.ratio) && halfWidth > HALF_WIDTH.fewest) {
    halfWidth = Math.max(HALF_WIDTH.fewest, halfWidth >> 1);
    const narrow = checkedBand(spectra, centre, halfWidth);
    if (narrow.sigma > 1.5 * band.sigma) break;
    band = narrow;
  }
  return band;
}
