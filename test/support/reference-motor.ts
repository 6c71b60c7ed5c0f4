import { execFileSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { scratch } from './scratch';

/** Writes one log of the independent generator. It makes them all at once, so its `log` is put off until one is chosen. */
export function referenceLog(folder, name, seed = 1) {
  const out = scratch();
  const code = `import reference_motor as m
write, m.log = m.log, lambda *a, **k: lambda: write(*a, **k)
lines, motors, _ = m.cases(${seed})['${name}']
m.Path('${name}').write_bytes(m.encode(lines()))
print(m.json.dumps([motor.truth() for motor in motors]))`;
  const env = { ...process.env, PYTHONPATH: resolve(folder, 'tools'), PYTHONDONTWRITEBYTECODE: '1' };
  const motors = JSON.parse(execFileSync('python3', ['-c', code], { cwd: out, env, encoding: 'utf8' }));
  return { path: join(out, name), motors };
}
