import type { NetworkInstance } from '../../../network/instance/instance.js';
import type { Path, PathIssue, Sound } from '../../../network/instance/issues.js';
import { checkFacilities } from './check-facilities.js';
import { checkIds } from './check-ids.js';
import { checkNumbers } from './check-numbers.js';
import { checkPositions } from './check-positions.js';

/** The faults that join several values, in an instance whose values have the right shape. */
export function meaningIssues(sound: Sound<NetworkInstance>): PathIssue[] {
  const issues: PathIssue[] = [];
  const report = (path: Path, message: string): void => void issues.push({ path, message });
  for (const check of [checkIds, checkFacilities, checkNumbers, checkPositions])
    check(sound, report);
  return issues;
}
