/** How this process's remote program ended, if it has by itself. The command line exits with the same code. */
export const remoteExit: { code?: number } = {};
