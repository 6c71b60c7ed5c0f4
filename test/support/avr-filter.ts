import { AvrBoard, isHigh } from './avr-board';
import { compileExample } from './avr-build';

/** An emulated board with a resistor from pin 5 to A0, and a capacitor from there to ground. Every pulse is followed. */
class AvrFilter extends AvrBoard {
  constructor(program, timeConstantS) {
    super(program);
    let [volts, pinVolts, atS] = [0, 0, 0];
    const charge = () => {
      volts = pinVolts + (volts - pinVolts) * Math.exp((atS - this.nowS) / timeConstantS);
      atS = this.nowS;
    };
    this.ports.d.addListener(() => {
      charge();
      pinVolts = isHigh([this.ports.d, 5]) ? 5 : 0;
    });
    const convert = this.adc.onADCRead;
    this.adc.onADCRead = (input) => {
      charge();
      this.adc.channelValues[0] = volts;
      convert(input);
    };
  }
}

/** The ResistorCapacitor example at its prompt. */
export async function bootFilter(timeConstantS) {
  return new AvrFilter(await compileExample('ResistorCapacitor'), timeConstantS).boot();
}
