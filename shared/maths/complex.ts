export interface Complex {
  re: number;
  im: number;
}

export const DEG_PER_RAD = 180 / Math.PI;

export function abs(z: Complex): number {
  return Math.hypot(z.re, z.im);
}

export function divide(a: Complex, b: Complex): Complex {
  const norm = b.re * b.re + b.im * b.im;
  return { re: (a.re * b.re + a.im * b.im) / norm, im: (a.im * b.re - a.re * b.im) / norm };
}

/** How far a response is behind, from -180 to 180 degrees. */
export function lagDegOf(response: Complex): number {
  return -Math.atan2(response.im, response.re) * DEG_PER_RAD;
}

/** `angleDeg` moved by whole turns to within half a turn of `nearDeg`. */
export function nearestTurn(angleDeg: number, nearDeg: number): number {
  return angleDeg - 360 * Math.floor((angleDeg - nearDeg + 180) / 360);
}

export function add(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

export function subtract(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}

export function multiply(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

/** The response with this magnitude and lag. */
export function fromLag(magnitude: number, lagDeg: number): Complex {
  return { re: magnitude * Math.cos(lagDeg / DEG_PER_RAD), im: -magnitude * Math.sin(lagDeg / DEG_PER_RAD) };
}

export function real(re: number): Complex {
  return { re, im: 0 };
}
