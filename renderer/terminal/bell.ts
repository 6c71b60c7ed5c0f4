import type { Session } from '../../shared/link/session';
import { bellLimiter } from '../../shared/terminal/bell';

const mayRing = bellLimiter();
const BEEP = { hertz: 880, seconds: 0.08, gain: 0.1 };

function beep(): void {
  const audio = new AudioContext();
  const tone = new OscillatorNode(audio, { frequency: BEEP.hertz });
  tone.connect(new GainNode(audio, { gain: BEEP.gain })).connect(audio.destination);
  tone.onended = () => void audio.close();
  tone.start();
  tone.stop(BEEP.seconds);
}

export function ring(style: Session['bell'], element: HTMLElement): void {
  if (style === 'off' || !mayRing(performance.now())) return;
  if (style === 'sound') beep();
  else element.animate({ opacity: [0.5, 1] }, 200);
}
