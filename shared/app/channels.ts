/** The IPC channels. They stand apart from the contract so that the preload script stays tiny. */
export const CHANNELS = { request: 'request', event: 'event', dropped: 'dropped' } as const;
