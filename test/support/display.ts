import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Starts a virtual X display for this process's children. Returns a function that ends it. */
export async function startDisplay() {
  if (process.platform !== 'linux') return () => {};
  const server = spawn(
    'Xvfb',
    ['-displayfd', '1', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp', '-noreset'],
    {
      stdio: ['ignore', 'pipe', 'ignore'],
    },
  );
  const [number] = await once(server.stdout, 'data');
  process.env.DISPLAY = `:${String(number).trim()}`;
  delete process.env.WAYLAND_DISPLAY;
  return () => void server.kill();
}
