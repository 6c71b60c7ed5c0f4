import type { Configuration } from 'electron-builder';

export const CONFIGURATION = {
  appId: 'org.bodeterm.app',
  productName: 'bodeterm',
  directories: { app: 'release/app', output: 'release', buildResources: 'build' },
  // The serial binding comes prebuilt for every system, and works with every Electron.
  npmRebuild: false,
  files: [
    '**/*',
    '!package-lock.json',
    '!node_modules/**/{test,examples}/**',
    '!node_modules/@serialport/bindings-cpp/src/**',
    '!node_modules/**/*.{ts,map,md,gyp}',
    '!node_modules/{node-addon-api,@serialport/bindings-cpp/prebuilds/android-*}/**',
  ],
  // Neither a native module nor ssh2's helper for Pageant can run from inside the archive.
  asarUnpack: ['**/*.node', '**/ssh2/util/pagent.exe'],
  electronLanguages: ['en-US', 'en'],
  electronFuses: {
    runAsNode: false,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    enableEmbeddedAsarIntegrityValidation: true,
    onlyLoadAppFromAsar: true,
    grantFileProtocolExtraPrivileges: false,
    resetAdHocDarwinSignature: true,
  },
  // Logs belong to other programs too, so bodeterm only offers itself under "Open with".
  mac: {
    target: 'dmg',
    category: 'public.app-category.developer-tools',
    fileAssociations: [{ ext: 'log', name: 'Log', role: 'Viewer', rank: 'Alternate' }],
  },
  win: { target: 'nsis' },
  nsis: { include: 'build/open-with.nsh' },
  linux: {
    target: ['AppImage', 'deb'],
    category: 'Science',
    maintainer: 'The bodeterm contributors',
    mimeTypes: ['text/x-log'],
  },
  deb: { recommends: ['udev'] },
} satisfies Configuration;
