import { messageOf } from '../../shared/common/errors';

const FAULTS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EBUSY: 'another program has it open',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'your disk quota is used up',
  EFBIG: 'the file has reached the largest size allowed',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  EEXIST: 'something of that name is already there',
  ENAMETOOLONG: 'the name is too long',
  EIO: 'the device failed',
};

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | null)?.code;
}

/** A file system error in plain words. */
export function describeFault(error: unknown): string {
  return FAULTS[codeOf(error) ?? ''] ?? messageOf(error);
}
