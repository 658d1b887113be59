// The one module that is made for each program: what the runtime needs to know of it, and what lowered modules refer to.
import { randomBytes } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { permissionBits } from '#shared/packages/permissions';
import type { Target } from '#shared/targets';
import { withContext } from '../llvm/context.ts';
import * as ir from '../llvm/ir.ts';
import { targetLayoutText } from '../llvm/machines.ts';
import {
  ABSENT,
  CONSTRUCTORS,
  CREATE_THREAD,
  DESTRUCTORS,
  objectName,
  THREAD_LOCALS,
  THREAD_OFFSET,
  VARIADIC_ARGUMENTS,
} from '../model/symbol-names.ts';
import { adaptCall } from '../passes/calls/adapt-call.ts';
import { typeOfSignature } from '../passes/calls/signature-of.ts';
import { compileForTarget } from '../passes/compile-for-target.ts';
import type { Entry } from './plan/plan-link.ts';

export interface Glue {
  uploadHash: string;
  permissions: string[];
  entry: Entry;
  evenFunctions: string[];
  refusesThreads?: boolean;
}

/** Keeps libc's out of the link, with its locks and its rules for the sandbox, though dead code may name it. */
const NO_THREADS = `
  define weak hidden i32 @${CREATE_THREAD}(ptr, ptr, ptr, ptr) nounwind {
    ret i32 11 ; EAGAIN
  }`;

function glueText({ uploadHash, permissions, refusesThreads }: Glue): string {
  return String.raw`
    target datalayout = "${targetLayoutText}"
    @__ne_app = hidden constant {[65 x i8], i8} {[65 x i8] c"${uploadHash}\00", i8 ${permissionBits(permissions)}}

    ; A function such as fcntl reads an argument that its caller may not have passed.
    @no_arguments = internal global [256 x i8] zeroinitializer, align 64
    @${VARIADIC_ARGUMENTS} = hidden global ptr @no_arguments, section "${THREAD_LOCALS}"
    @${THREAD_OFFSET} = hidden global i64 0, section "${THREAD_LOCALS}"

    ; A section must exist for its bounds to.
    @no_constructor = internal global [2 x i64] zeroinitializer, section "${CONSTRUCTORS}", align 8
    @no_destructor = internal global [2 x i64] zeroinitializer, section "${DESTRUCTORS}", align 8

    ; It has the signature of the runtime's callbacks, whose calls are not guarded.
    define hidden void @${ABSENT}(ptr, ptr) nounwind {
      ret void
    }

    ${refusesThreads ? NO_THREADS : ''}

    define hidden i32 @__ne_entry(i32 %argc, ptr %argv, ptr %envp) nounwind {
      %code = call i32 null(i32 %argc, ptr %argv, ptr %envp)
      ret i32 %code
    }`;
}

/** Each function and then a filler, which wasm-ld puts in the table in that order, from an even base. */
function listAtEvenPlaces(module: ir.Module, names: string[]): ir.Value {
  const type = ir.functionType(ir.plainType('void'), []);
  const places = names.flatMap((name) => {
    const filler = ir.addLocalFunction(module, type);
    ir.defineBody(filler, (builder) => builder.return());
    return [ir.declareFunction(module, objectName(name), type), filler];
  });
  return ir.defineVariable(module, '', ir.constantArray(ir.pointerType(), places), ir.Linkage.internal);
}

function compileGlue(glue: Glue, target: Target): Uint8Array {
  const { entry, evenFunctions } = glue;
  const parsed = ir.parseModule(Buffer.from(glueText(glue)));
  if ('complaint' in parsed) throw new Error(parsed.complaint);
  const { module } = parsed;
  const signature = { ...entry.signature, variadic: false };
  const main = ir.addFunction(module, objectName(entry.name), typeOfSignature(signature));
  ir.setVisibility(main, ir.Visibility.hidden);
  for (const call of ir.allCalls(module)) adaptCall(call, main, signature);
  const kept = ir.variables(module).filter((variable) => [CONSTRUCTORS, DESTRUCTORS].includes(ir.section(variable)));
  if (target === 'wasm' && evenFunctions.length > 0) kept.push(listAtEvenPlaces(module, evenFunctions));
  ir.retain(module, kept);
  return compileForTarget(module, target);
}

/** Most programs' glue differs only in the hash, so an object is compiled once with a stand-in, which no upload can know. */
const STAND_IN = randomBytes(32).toString('hex');
const templates = new LRUCache<string, Uint8Array>({ max: 32 });

export function generateGlue(glue: Glue, target: Target): Uint8Array {
  if (!/^[0-9a-f]{64}$/.test(glue.uploadHash)) throw new Error('An upload hash is 64 hex digits');
  const blank = { ...glue, uploadHash: STAND_IN };
  const key = JSON.stringify([blank, target]);
  const template = templates.get(key) ?? withContext(() => compileGlue(blank, target));
  templates.set(key, template);
  const object = Buffer.from(template);
  object.write(glue.uploadHash, object.indexOf(STAND_IN));
  return object;
}
