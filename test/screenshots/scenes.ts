import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '../../shared/maths/random';
import { bodeterm } from '../support/cli';
import { STREAMS } from '../support/streams';

const simulate = (home, name, ...words) => void bodeterm(['simulate', '--out', name, ...words], home);

/** A real recording, with the answer that the columns dialog would get for a table with that header. */
function recording(path, header, columns) {
  const folder = process.env.BODETERM_REFERENCE;
  const settings = { analysis: { remembered: { [header]: columns } } };
  return folder ? { words: [join(folder, 'data', path)], settings } : null;
}

/**
 * What each scene opens, in a home folder of its own. Null if its recording is not at hand. A scene that
 * `prints` has a board that does so, and `clicks` names buttons of the Scope.
 */
export const SCENES = {
  clean: (home) => {
    simulate(home, 'run1.log');
    return { words: ['run1.log'] };
  },
  tired: (home) => {
    simulate(home, 'run1.log');
    simulate(home, 'run2.log', '--battery', 'tired', '--seed', '2');
    // With a board connected too, the terminal is open and the plots have the least room.
    return { words: ['-serial', 'simulated', 'run1.log', 'run2.log'] };
  },
  tried: (home) => {
    bodeterm(['record', '-serial', 'simulated', '--measure', 'margins', '-sessionlog', 'run1.log'], home);
    simulate(home, 'run2.log', '--seed', '2');
    return { words: ['-serial', 'simulated', 'run1.log', 'run2.log'] };
  },
  long: (home) => {
    simulate(home, 'run141.log', '--plan', 'count 141 pace linear');
    return { words: ['run141.log'] };
  },
  step: (home) => {
    const random = seededRandom(1);
    const rows = Array.from({ length: 600 }, (_, s) => {
      const rise = 31 * (1 - Math.exp(-Math.max(0, s - 34) / 140));
      return [s, s < 20 ? 0 : 50, (22 + rise + 0.4 * (random() - 0.5)).toFixed(2)].join();
    });
    writeFileSync(join(home, 'made-up.csv'), `time (s),heater (%),temperature (°C)\n${rows.join('\n')}\n`);
    return { words: ['made-up.csv'] };
  },
  motor: () =>
    recording('arduino-motor-sweep', 'time_s|pwm|position_counts|speed', {
      time: '1',
      input: '2',
      outputs: ['3'],
    }),
  chirp: () =>
    recording('odrive-chirp/chirp1.csv', 'timestep(8Hz)|voltage|position|velocity', {
      time: '1',
      input: '2',
      outputs: ['4'],
      timeUnit: '8000Hz',
    }),
  balance: () => {
    const opening = recording('course-robot/run527.log', '', {});
    return opening && { words: opening.words };
  },
  bare: () => ({ prints: STREAMS.bare, rowsASecond: 100, clicks: ['Cursors'] }),
  labels: () => ({ prints: STREAMS.labels, rowsASecond: 50, settings: { scope: { layout: 'overlaid' } } }),
  teleplot: () => ({ prints: STREAMS.teleplot, rowsASecond: 200, clicks: ['Spectrum', 'Analyse…'] }),
  eight: () => ({ prints: STREAMS.eight, rowsASecond: 2500 }),
};
