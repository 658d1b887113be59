// From code with 64-bit pointers to code for a 32-bit memory. A `ptr` then has 32 bits but takes eight bytes (see the
// target's `layout`), so every struct, array and frame stays as it was, and only what moves pointers about must change.
import * as ir from '../../llvm/ir.ts';
import { loosenCalls } from '../calls/loosen-calls.ts';
import { expandIntrinsics } from './expand-intrinsics.ts';
import { widenPointers } from './widen-pointers.ts';
import { widenSignatures } from './widen-signatures.ts';

export function narrowAddresses(module: ir.Module): void {
  // These two make calls, so they come before signatures change.
  loosenCalls(module);
  expandIntrinsics(module);
  // The back end would put a function that takes 32 bits in its place.
  const longjmp = ir.findGlobal(module, 'longjmp');
  if (longjmp) ir.setName(longjmp, '__ne_longjmp');
  widenSignatures(module);
  widenPointers(module);
}
