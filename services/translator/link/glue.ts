// The one module that is made for each program: what the runtime needs to know of it, and what lowered modules refer to.
import type { Target } from '../../../shared/targets.ts';
import * as ir from '../llvm/ir.ts';
import { generateObject, targetLayoutText } from '../llvm/machines.ts';
import { adaptCall } from '../passes/adapt-call.ts';
import { typeOfSignature } from '../passes/signature-of.ts';
import type { Entry } from './plan-link.ts';
import { ABSENT, CONSTRUCTORS, DESTRUCTORS, objectName, VARIADIC_ARGUMENTS } from './symbol-names.ts';

export interface Identity {
  uploadHash: string;
  filesystem: boolean;
}

function glueText({ uploadHash, filesystem }: Identity): string {
  if (!/^[0-9a-f]{64}$/.test(uploadHash)) throw new Error('An upload hash is 64 hex digits');
  return String.raw`
    target datalayout = "${targetLayoutText}"
    @__ne_app = hidden constant {[65 x i8], i8} {[65 x i8] c"${uploadHash}\00", i8 ${Number(filesystem)}}

    ; A function such as fcntl reads an argument that its caller may not have passed.
    @no_arguments = internal global [256 x i8] zeroinitializer, align 64
    @${VARIADIC_ARGUMENTS} = hidden global ptr @no_arguments

    ; A section must exist for its bounds to.
    @no_constructor = internal global [2 x i64] zeroinitializer, section "${CONSTRUCTORS}", align 8
    @no_destructor = internal global [2 x i64] zeroinitializer, section "${DESTRUCTORS}", align 8
    @llvm.used = appending global [2 x ptr] [ptr @no_constructor, ptr @no_destructor], section "llvm.metadata"

    ; It has the signature of the runtime's callbacks, whose calls are not guarded.
    define hidden void @${ABSENT}(ptr, ptr) nounwind {
      ret void
    }

    define hidden i32 @__ne_entry(i32 %argc, ptr %argv, ptr %envp) nounwind {
      %code = call i32 null(i32 %argc, ptr %argv, ptr %envp)
      ret i32 %code
    }`;
}

export function generateGlue(identity: Identity, entry: Entry, target: Target): Uint8Array {
  const parsed = ir.parseModule(Buffer.from(glueText(identity)));
  if ('complaint' in parsed) throw new Error(parsed.complaint);
  const { module } = parsed;
  const signature = { ...entry.signature, variadic: false };
  const main = ir.addFunction(module, objectName(entry.name), typeOfSignature(signature));
  ir.setVisibility(main, ir.Visibility.hidden);
  for (const call of ir.allCalls(module)) adaptCall(call, main, signature);
  return generateObject(module, target, false);
}
