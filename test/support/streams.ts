import { setTimeout as sleep } from 'node:timers/promises';

const wave = (hz, timeS, lagRad = 0) => Math.sin(2 * Math.PI * hz * timeS - lagRad);
/** The same for the same row, from -0.5 to 0.5. */
const noise = (row) => (Math.abs(Math.sin(row * 12.9898) * 43758.5453) % 1) - 0.5;

/** What made-up sketches print for a row, which is due at that time. */
export const STREAMS = {
  bare: (row, t) =>
    `${Math.round(512 + 300 * wave(1, t))},${wave(0.7, t) > 0 ? 255 : 0},${Math.round(56 + 9 * noise(row))}\r\n`,
  labels: (row, t) =>
    `setpoint:${t % 2 < 1 ? 40 : 10},speed:${(25 + 15 * wave(0.5, t, 0.6) + noise(row)).toFixed(2)}\r\n`,
  teleplot: (row, t) => {
    const ms = Math.round(1000 * t);
    const speed = (50 * wave(4, t, 0.7) + noise(row)).toFixed(2);
    return `>pwm:${ms}:${Math.round(100 * wave(4, t))}\r\n>speed:${ms}:${speed}§rpm\r\n`;
  },
  /** Forty bytes a row, so that 2500 rows a second fill a 1,000,000 baud line. */
  eight: (row, t) => {
    const value = (k) => Math.round(500 + 300 * wave(0.3 * k + 0.4, t, k) + 12 * k * noise(row + k));
    const values = [0, 1, 2, 3, 4, 5, 6, 7].map((k) => (k === 2 && row % 4001 === 4000 ? 999 : value(k)));
    return `${values.map((own, k) => (k < 7 ? `${own}${row % 10}` : own)).join(',')}\r\n`;
  },
};

export function rowsOf(print, rowsASecond, from, to) {
  return Array.from({ length: to - from }, (_, k) => print(from + k, (from + k) / rowsASecond)).join('');
}

/** Has a board print its rows as they fall due. */
export async function play(board, print, rowsASecond, seconds) {
  const began = performance.now();
  for (let sent = 0; sent < seconds * rowsASecond; await sleep(4)) {
    const due = Math.floor(rowsASecond * Math.min(seconds, (performance.now() - began) / 1000));
    void board.send(rowsOf(print, rowsASecond, sent, due));
    sent = due;
  }
}
