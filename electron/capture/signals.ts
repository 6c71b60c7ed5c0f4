/** The signals on which a capture ends in good order. SIGBREAK is Windows' Ctrl+Break. */
export const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGBREAK'] as const;
