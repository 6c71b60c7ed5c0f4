import { spawn } from 'node:child_process';
import { once } from 'node:events';

async function startServer() {
  const server = spawn(
    'Xvfb',
    ['-displayfd', '1', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp', '-noreset'],
    {
      stdio: ['ignore', 'pipe', 'ignore'],
    },
  );
  const [number] = await once(server.stdout, 'data');
  return { server, name: `:${String(number).trim()}` };
}

/** Starts virtual X displays for this process's children. Returns a function that ends them. */
export async function startDisplay(count = 1) {
  if (process.platform !== 'linux') return () => {};
  const displays = [];
  while (displays.length < count) displays.push(await startServer());
  process.env.DISPLAY = displays[0].name;
  process.env.BODETERM_TEST_DISPLAYS = displays.map(({ name }) => name).join();
  delete process.env.WAYLAND_DISPLAY;
  return () => {
    for (const { server } of displays) server.kill();
  };
}

/** Each of vitest's workers has its own, as a window that opens takes the menus' keys from the others on its display. */
export function ownDisplay() {
  const name = process.env.BODETERM_TEST_DISPLAYS?.split(',')[Number(process.env.VITEST_POOL_ID) - 1];
  return name ? { DISPLAY: name } : {};
}
