import { dateParts } from '../common/text';
import { LOG_HEADER_RULE } from '../reading/text/markers';

const LOG_FORMAT_VERSION = 1;

/** A log's first line. It is shaped like PuTTY's, so that tools which skip that one skip this too. */
export function logHeader(date: Date, simulated: boolean): string {
  const parts = dateParts(date);
  const when = `${parts.slice(0, 3).join('.')} ${parts.slice(3).join(':')}`;
  const label = `bodeterm log v${LOG_FORMAT_VERSION} ${when}${simulated ? ' simulated' : ''}`;
  return `${LOG_HEADER_RULE} ${label} ${LOG_HEADER_RULE}\r\n`;
}
