export const ROWS = 600;

/** 100 rows a second of a 2 Hz sinusoid, and of half of it 40 degrees later. */
export function table(head, spell) {
  const rows = Array.from({ length: ROWS }, (_, i) => {
    const wave = (size, lagDeg) =>
      Number((size * Math.sin((Math.PI * i) / 25 - (Math.PI * lagDeg) / 180)).toFixed(2));
    return spell({ i, s: i / 100, ms: 10 * i, u: wave(100, 0), y: wave(50, 40) });
  });
  return `${[...head, ...rows].join('\r\n')}\r\n`;
}

export function clock(ms) {
  return new Date(ms).toISOString().slice(11, 23);
}

export function german(number) {
  return number.toLocaleString('de');
}
