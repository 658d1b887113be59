// Makes a plug-in's module one that can be linked into the program. Its symbols get names of their own, its constructors
// wait for `dlopen`, and it gets a function that gives its variables their first values again, for when it is reopened.
//
//   define i32 @init()                    =>    define i32 @init.dl.<id>()
//   @llvm.global_ctors = [{101, @f}]      =>    {construct, 101, @calls_f}, section "ne_library_<id>"
import * as ir from '../../llvm/ir.ts';
import { type Isolation, isolatedSection, recordSection, STEPS } from '../../model/isolation.ts';
import { CONSTRUCTORS } from '../../model/symbol-names.ts';
import { wrapFunction } from '../calls/adapt-call.ts';
import { matchCallbacks } from '../calls/match-calls.ts';
import { isProgramSection } from '../portable/finalize.ts';
import { addRecord, callbackType, takeEntries } from './list-constructors.ts';

function defineReset(module: ir.Module, shared: Set<string>): ir.Value {
  const changing = ir
    .variables(module)
    .filter((variable) => ir.initializer(variable) && !ir.isConstantVariable(variable))
    .filter(
      (variable) => ![ir.Linkage.appending, ir.Linkage.availableExternally].some((l) => l === ir.linkage(variable)),
    )
    .filter((variable) => !shared.has(ir.nameOf(variable)));
  const reset = ir.addLocalFunction(module, callbackType());
  ir.defineBody(reset, (builder) => {
    for (const variable of changing) {
      const [value, size] = [ir.initializer(variable) as ir.Value, ir.variableSize(variable)];
      if (ir.isZero(value) || ir.valueKind(value) === ir.ValueKind.undef) builder.clear(variable, size);
      else {
        const original = ir.defineVariable(module, '', value, ir.Linkage.private);
        ir.setConstantVariable(original, true);
        builder.copy(variable, original, size);
      }
    }
    builder.return();
  });
  return reset;
}

export function renameSymbols(module: ir.Module, { id, names }: Isolation): void {
  for (const [name, linkedAs] of names) {
    const global = ir.findGlobal(module, name);
    if (global) ir.setName(global, linkedAs);
  }
  for (const variable of ir.variables(module)) {
    const section = ir.section(variable);
    if (isProgramSection(section)) ir.setSection(variable, isolatedSection(section, id));
  }
}

export function isolatePlugIn(module: ir.Module, isolation: Isolation): void {
  // While the functions that it knows still have their names.
  matchCallbacks(module);
  const records = [
    ...takeEntries(module).map(({ section, priority, fn }) => ({
      numbers: [section === CONSTRUCTORS ? STEPS.construct : STEPS.destroy, priority],
      fn: wrapFunction(module, fn, callbackType()),
    })),
    { numbers: [STEPS.reset, 0], fn: defineReset(module, new Set(isolation.shared)) },
  ];
  renameSymbols(module, isolation);
  for (const { numbers, fn } of records)
    addRecord(module, recordSection(isolation.id), [...numbers.map((number) => ir.integer(32, number)), fn]);
}
