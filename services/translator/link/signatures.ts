import type { Signature, Slot } from './summary.ts';

function slotKey({ shape, memory }: Slot): unknown {
  return memory ? [memory.role, memory.size] : shape;
}

/** Equal for signatures that pass the same things in the same way, `...` aside. */
export function fixedKey({ result, parameters }: Signature): string {
  return JSON.stringify([result, ...parameters].map(slotKey));
}

export function signatureKey(signature: Signature): string {
  return fixedKey(signature) + (signature.variadic ? '...' : '');
}

export function distinctSignatures(signatures: Signature[]): Signature[] {
  return [...new Map(signatures.map((signature) => [signatureKey(signature), signature])).values()];
}

/** Whether it shows a struct, which each convention passes in its own way. */
export function passesAggregates({ result, parameters }: Signature): boolean {
  return [result, ...parameters].some(({ shape, memory }) => typeof shape !== 'string' || memory?.role === 'byval');
}
