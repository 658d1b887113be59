import type { PutCondition } from './store.ts';

export function conditionHolds(condition: PutCondition | undefined, currentVersion: string | undefined): boolean {
  if (!condition) return true;
  return currentVersion === ('ifVersion' in condition ? condition.ifVersion : undefined);
}
