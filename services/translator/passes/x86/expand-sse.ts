// Spells out the intrinsics that every x86-64 CPU has, as generic operations that give the same bits on every target.
//
//   call i32 @llvm.x86.sse2.pmovmskb.128(<16 x i8> %a)    =>    zext (bitcast (icmp slt %a, 0) to i16)
import * as ir from '../../llvm/ir.ts';
import { FLOAT_RULES } from './float-rules.ts';
import { INTEGER_RULES, type Rule } from './integer-rules.ts';
import { Lanes } from './lanes.ts';

const BASELINE = /^llvm\.x86\.(?:(?:sse2?|mmx)\.|(?=addcarry|subborrow))(.+)/;

const RULES: Rule[] = [
  ...INTEGER_RULES,
  ...FLOAT_RULES,
  [/^[lms]fence$/, ({ builder }) => void builder.fence()],
  // The loop that it is in waits for memory to change.
  [/^pause$/, ({ builder }) => void builder.fence(true)],
  [/^(clflush|emms)$/, () => undefined],
];

export function expandSse(module: ir.Module): void {
  for (const intrinsic of ir.intrinsics(module)) {
    const name = BASELINE.exec(ir.nameOf(intrinsic))?.[1];
    const [pattern, expand] = (name && RULES.find(([each]) => each.test(name))) || [];
    if (!name || !pattern || !expand) continue;
    const groups = pattern.exec(name)?.slice(1) ?? [];
    for (const call of ir.callsTo(intrinsic)) {
      const result = ir.before(call, (builder) => {
        const values = ir.callArguments(call) as [ir.Value, ir.Value, ir.Value];
        const value = expand(new Lanes(module, builder), values, ...groups);
        return value && builder.cast(ir.Opcode.bitcast, value, ir.typeOf(call));
      });
      ir.replaceInstruction(call, result);
    }
  }
}
