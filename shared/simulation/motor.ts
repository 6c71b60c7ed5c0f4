import { COURSE } from '../common/course';

export interface MotorParameters {
  /** Steady speed in rad/s for each unit of command, at 8 V. */
  gain: number;
  timeConstantS: number;
  /** Dry friction, as the command that just overcomes it at 8 V. */
  friction: number;
  /** The command that its driver loses, in either direction. None unless given. */
  deadBand?: number;
  /** How much stronger it runs forwards than backwards, which makes the wheel drift. */
  asymmetry: number;
}

const NOMINAL_VOLTS = 8;

/** A geared DC motor with its wheel in the air. */
export class Motor {
  private angleRad = 0;
  private speedRadPerS = 0;

  constructor(private readonly parameters: MotorParameters) {}

  get counts(): number {
    return Math.floor((this.angleRad * COURSE.countsPerTurn) / (2 * Math.PI));
  }

  /** `roughness` scales the friction for this step, as gear teeth do. */
  step(command: number, volts: number, stepS: number, roughness: number): void {
    const { gain, timeConstantS, friction, deadBand = 0, asymmetry } = this.parameters;
    const passed = Math.sign(command) * Math.max(0, Math.abs(command) - deadBand);
    const drive = ((passed * volts) / NOMINAL_VOLTS) * (1 + asymmetry * Math.sign(command));
    const before = this.speedRadPerS;
    const drag = friction * roughness;
    if (before === 0 && Math.abs(drive) <= drag) return;
    const target = gain * (drive - drag * Math.sign(before || drive));
    const after = target + (before - target) * Math.exp(-stepS / timeConstantS);
    const sticks = after * before < 0 && Math.abs(drive) <= drag;
    this.speedRadPerS = sticks ? 0 : after;
    this.angleRad += ((before + this.speedRadPerS) / 2) * stepS;
  }
}
