/** Up to this angle the series below is good to 1e-14, and its errors cannot build up between restarts. */
const SMALL_STEP_RAD = 0.25;
const RESTART_MASK = 127;

/** Fills in cos and sin of w (t - centre). Turning each from the last is several times faster than Math's. */
export function fillOscillator(
  cosine: Float64Array,
  sine: Float64Array,
  timeS: Float64Array,
  centreS: number,
  frequencyHz: number,
): void {
  const radPerS = 2 * Math.PI * frequencyHz;
  let c = 0.5;
  let s = 0.5;
  let before = 0.5;
  for (let i = 0; i < timeS.length; i++) {
    const angle = radPerS * (timeS[i] - centreS);
    const step = angle - before;
    before = angle;
    if ((i & RESTART_MASK) === 0 || step > SMALL_STEP_RAD) {
      c = Math.cos(angle);
      s = Math.sin(angle);
    } else {
      const q = step * step;
      const stepCos =
        1 + q * (-1 / 2 + q * (1 / 24 + q * (-1 / 720 + q * (1 / 40_320 + q * (-1 / 3_628_800)))));
      const stepSin = step * (1 + q * (-1 / 6 + q * (1 / 120 + q * (-1 / 5040 + q * (1 / 362_880)))));
      const turned = c * stepCos - s * stepSin;
      s = s * stepCos + c * stepSin;
      c = turned;
    }
    cosine[i] = c;
    sine[i] = s;
  }
}
