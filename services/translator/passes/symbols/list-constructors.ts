// Each linker has its own idea of constructors, and Wasm's has no destructors. The runtime walks two sections instead,
// so the order is the same everywhere.
//
//   @llvm.global_ctors = [{i32 101, ptr @f, ptr null}]    =>    {i64 101, ptr @calls_f}, section "ne_constructors"

import * as ir from '../../llvm/ir.ts';
import { CONSTRUCTORS, DESTRUCTORS } from '../../model/symbol-names.ts';
import { wrapFunction } from '../calls/adapt-call.ts';
import { isProgramSection, STARTUP_SECTION } from '../portable/finalize.ts';

const DEFAULT_PRIORITY = 65_535;

interface Entry {
  section: string;
  priority: number;
  fn: ir.Value;
  /** The variable that it initialises, where several modules may define that. */
  belongsTo?: ir.Value;
}

function takeListedEntries(module: ir.Module, list: string, section: string): Entry[] {
  return ir.takeList(module, list).map((item) => ({
    section,
    priority: ir.integerValue(ir.aggregateElement(item, 0)) >>> 0,
    fn: ir.aggregateElement(item, 1),
    belongsTo: ir.aggregateElement(item, 2),
  }));
}

/** Pointers that the author put into `.init_array` and its kin by hand, as Rust programs do. */
function takeSectionEntries(variable: ir.Value): Entry[] {
  const [, name, priority] = ir.section(variable).match(STARTUP_SECTION) ?? [];
  if (!name) return [];
  ir.setSection(variable, '');
  const pointersIn = (value: ir.Value): ir.Value[] => {
    if (ir.isPointer(ir.typeOf(value))) return [value];
    return ir.isCompoundConstant(value) ? ir.operands(value).flatMap(pointersIn) : [];
  };
  const value = ir.initializer(variable);
  return (value ? pointersIn(value) : []).map((fn) => ({
    section: /fini|dtors|term/.test(name) ? DESTRUCTORS : CONSTRUCTORS,
    priority: name === '.preinit_array' ? 0 : Number(priority ?? DEFAULT_PRIORITY),
    fn,
  }));
}

/** What the runtime calls by: argc, argv and envp. */
export function callbackType(): ir.Type {
  return ir.functionType(ir.plainType('void'), [ir.integerType(32), ir.pointerType(), ir.pointerType()]);
}

/** Every module that has a template's static member lists its constructor. They share a pointer that the first clears. */
function onlyOnce(module: ir.Module, callback: ir.Value, name: string): ir.Value {
  const next = ir.defineVariable(module, `__ne_once.${name}`, callback, ir.Linkage.weak);
  const nothing = ir.addLocalFunction(module, callbackType());
  ir.defineBody(nothing, (builder) => builder.return());
  const once = ir.addLocalFunction(module, callbackType());
  ir.defineBody(once, (builder) => {
    const current = builder.load(ir.pointerType(), next);
    builder.store(nothing, next);
    builder.call(callbackType(), current, ir.parameters(once));
    builder.return();
  });
  return once;
}

function fieldsOf(module: ir.Module, { section, priority, fn, belongsTo }: Entry): ir.Value[] {
  const callback = wrapFunction(module, fn, callbackType());
  const shared = belongsTo && ir.valueKind(belongsTo) === ir.ValueKind.variable && !ir.isLocal(belongsTo);
  return [
    ir.integer(64, priority),
    shared ? onlyOnce(module, callback, `${section}.${ir.nameOf(belongsTo)}`) : callback,
  ];
}

export function addRecord(module: ir.Module, section: string, fields: ir.Value[]): ir.Value {
  const record = ir.defineVariable(
    module,
    '',
    ir.constantStruct(ir.structType(fields.map(ir.typeOf)), fields),
    ir.Linkage.internal,
  );
  ir.setSection(record, section);
  ir.setAlignment(record, 8);
  return record;
}

/** The module's constructors and destructors, which it then no longer lists. */
export function takeEntries(module: ir.Module): Entry[] {
  return [
    ...takeListedEntries(module, 'llvm.global_ctors', CONSTRUCTORS),
    ...takeListedEntries(module, 'llvm.global_dtors', DESTRUCTORS),
    ...ir.variables(module).flatMap(takeSectionEntries),
  ].filter(({ fn }) => !ir.isZero(fn));
}

export function listConstructors(module: ir.Module): void {
  for (const entry of takeEntries(module)) addRecord(module, entry.section, fieldsOf(module, entry));
  const sectioned = ir
    .variables(module)
    .filter((variable) => ir.initializer(variable) && isProgramSection(ir.section(variable)));
  // One section cannot be both writable and not.
  for (const variable of sectioned) ir.setConstantVariable(variable, false);
  ir.retain(module, sectioned);
}
