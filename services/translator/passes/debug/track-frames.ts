// Only for `--debug`. Wasm's call stack cannot be read, so each function keeps a frame of its own in a list, and notes in
// it where it is. runtime/portable/program/trace.c prints that list, on any target and with no tool beside it.
//
//   call void @f(), !dbg !12    =>    store ptr @place_of_12, ptr %frame.site; call void @f()
import { demangle } from '../../llvm/demangle.ts';
import * as ir from '../../llvm/ir.ts';
import { readableName } from '../../model/readable-name.ts';
import { RAISE, RUST_PERSONALITY } from '../../model/symbol-names.ts';
import { accessedAddresses, DIVISIONS, isTrap } from './risks.ts';

const FRAMES = '__ne_frames';
const FRAME = { site: 8, size: 16 };

/** The constants that frames point to. Equal ones are made once. */
class Sites {
  readonly #module: ir.Module;
  readonly #variables = new Map<ir.Value, ir.Value>();
  readonly #names = new Map<string, string>();

  constructor(module: ir.Module) {
    this.#module = module;
  }

  of({ function: symbol, file, line, column, caller }: ir.SourcePlace): ir.Value {
    const name = this.#names.get(symbol) ?? readableName(demangle(symbol));
    this.#names.set(symbol, name);
    const fields = [
      ...[name, file.replace(/^(\.\/)+/, '')].map((text) => this.#hold(ir.constantText(text))),
      caller ? this.of(caller) : ir.zero(ir.pointerType()),
      ...[line, column].map((number) => ir.integer(32, number)),
    ];
    return this.#hold(ir.constantStruct(ir.structType(fields.map(ir.typeOf)), fields));
  }

  #hold(value: ir.Value): ir.Value {
    const variable = this.#variables.get(value) ?? ir.defineVariable(this.#module, '', value, ir.Linkage.private);
    ir.setConstantVariable(variable, true);
    this.#variables.set(value, variable);
    return variable;
  }
}

const store = (builder: ir.Builder, value: ir.Value, to: ir.Value): void =>
  ir.setVolatile(builder.store(value, to, 8), true);

const leavesFunction = (instruction: ir.Value): boolean =>
  ir.isCall(instruction) && !(ir.isFunction(ir.callee(instruction)) && ir.intrinsicId(ir.callee(instruction)) !== 0);
const isTailCall = (instruction: ir.Value): boolean =>
  ir.isCall(instruction) && ir.tailCallKind(instruction) === ir.TailCall.must;
const mayCrash = (instruction: ir.Value): boolean =>
  leavesFunction(instruction) ||
  isTrap(instruction) ||
  DIVISIONS.includes(ir.opcode(instruction)) ||
  accessedAddresses(instruction).length > 0;

function trackFunction(fn: ir.Value, frames: ir.Value, sites: Sites): void {
  const instructions = ir.instructions(fn);
  const start = sites.of(ir.sourcePlace(fn) ?? { function: ir.nameOf(fn), file: '', line: 0, column: 0 });
  const [frame, site, outer] = ir.atEntry(fn, (builder) => {
    builder.forgetLocation();
    const own = builder.alloca(ir.bytesType(FRAME.size), 8);
    const values = [own, builder.offset(own, FRAME.site), builder.load(ir.pointerType(), frames, 8)] as const;
    store(builder, values[2], own);
    store(builder, start, values[1]);
    store(builder, own, frames);
    return values;
  });

  let noted: { block?: ir.Block; site?: ir.Value; isLeft?: boolean } = {};
  for (const instruction of instructions) {
    if (ir.blockOf(instruction) !== noted.block) noted = { block: ir.blockOf(instruction) };
    if (noted.isLeft) continue;
    if (isTailCall(instruction) || ir.opcode(instruction) === ir.Opcode.ret) {
      ir.before(instruction, (builder) => store(builder, outer, frames));
      noted.isLeft = true;
      continue;
    }
    if (!mayCrash(instruction)) continue;
    const place = ir.sourcePlace(instruction);
    const here = place && sites.of(place);
    if (here && here !== noted.site) ir.before(instruction, (builder) => store(builder, here, site));
    noted.site = here ?? noted.site;
    if (!leavesFunction(instruction)) continue;
    ir.setTailCallKind(instruction, ir.TailCall.none);
    // A longjmp leaves frames in the list.
    if (ir.nameOf(ir.callee(instruction)) === 'setjmp')
      ir.after(instruction, (builder) => store(builder, frame, frames));
  }
}

/** Rust's own `main` catches a panic, so the trace is printed when it starts, as RUST_BACKTRACE would have it. */
function tracePanics(module: ir.Module): void {
  const raise = ir.findGlobal(module, RAISE);
  if (!raise || !ir.functions(module).some((fn) => ir.nameOf(fn).includes(RUST_PERSONALITY))) return;
  const type = ir.functionType(ir.plainType('void'), []);
  const print = ir.declareFunction(module, '__ne_print_frames', type);
  for (const call of ir.callsTo(raise)) ir.before(call, (builder) => builder.call(type, print, []));
}

export function trackFrames(module: ir.Module): void {
  const frames = ir.addVariable(module, ir.pointerType(), FRAMES);
  ir.setThreadLocal(frames, true);
  const sites = new Sites(module);
  // A function with no name is one that a pass made.
  for (const fn of ir.definedFunctions(module)) if (ir.nameOf(fn) !== '') trackFunction(fn, frames, sites);
  tracePanics(module);
}
