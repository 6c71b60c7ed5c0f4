import { safeName } from '../../common/names';
import type { Method } from '../../common/run';
import { printable } from '../../common/text';
import type { Warning } from '../../common/warnings';
import type { Listed } from '../files/listing';
import { baseName, folderOf, type SourceFile, stemOf } from '../files/source-file';
import { isTrialFileName } from '../files/stated-in-name';
import type { FoundTrial } from '../pipeline/found-trial';
import { type OpenedRun, RunBuilder } from '../pipeline/run-builder';

/** A file that holds one frequency, and so is part of a run and not one itself. */
export interface FolderMember {
  file: SourceFile;
  found: FoundTrial[];
  simulated: boolean;
  warnings: Warning[];
}

function listingNotes(members: FolderMember[], listed: Listed[], whole: boolean): Warning[] {
  return listed.flatMap(({ name, rows }): Warning[] => {
    const member = members.find(({ file }) => baseName(file.path) === name);
    const points = member?.found.reduce((sum, { trial }) => sum + trial.points, 0);
    // The course's parser counts one row too many.
    if (points === undefined ? !whole : rows === points || rows === points + 1) return [];
    const fault = points === undefined ? 'it is missing or unreadable' : `it has ${points} usable ones`;
    return [
      {
        code: 'listing-mismatch',
        message: `files.txt lists ${printable(name)} with ${rows} rows, but ${fault}.`,
      },
    ];
  });
}

/** `listing.whole` is false when the user picked only some of the listed files. */
export function folderRun(
  all: FolderMember[],
  listing: { listed: Listed[]; whole: boolean } | undefined,
  method: Method,
): OpenedRun {
  const order = new Map(listing?.listed.map(({ name }, index) => [name, index]));
  // Files from an earlier parse of another log may still lie in the folder.
  const isStray = ({ file }: FolderMember): boolean => !!file.incidental && !order.has(baseName(file.path));
  const strays = all.every(isStray) ? [] : all.filter(isStray);
  const members = all.filter((member) => !strays.includes(member));
  const place = ({ file }: FolderMember): number => order.get(baseName(file.path)) ?? order.size;
  const frequency = ({ found }: FolderMember): number => found[0].trial.frequencyHz ?? found[0].statedHz ?? 0;
  members.sort((a, b) => place(a) - place(b) || frequency(a) - frequency(b));

  const builder = new RunBuilder(method);
  for (const { file, found } of members) {
    const stem = stemOf(file.path);
    const keepsName = isTrialFileName(file.path) || (found[0].trial.experiment && safeName(stem) === stem);
    for (const trial of found) builder.add(trial, file, keepsName ? stem : undefined);
  }
  const warnings = members.flatMap(({ file, warnings }) =>
    warnings.map((warning) => ({
      ...warning,
      message: `${printable(baseName(file.path))}: ${warning.message}`,
    })),
  );
  if (listing) warnings.push(...listingNotes(members, listing.listed, listing.whole));
  if (strays.length > 0) {
    const names = printable(strays.map(({ file }) => baseName(file.path)).join(' '));
    warnings.push({
      code: 'listing-mismatch',
      message: `Left out, as files.txt does not list them: ${names}.`,
    });
  }
  const { path } = members[0].file;
  const alone = members.length === 1 && !isTrialFileName(path);
  const name = (alone ? stemOf(path) : baseName(folderOf(path))) || 'trials';
  const simulated = members.some((member) => member.simulated);
  const files = members.map(({ file }) => file);
  return { run: builder.build(printable(name), simulated, warnings), files, sources: builder.sources };
}
