// What lowered code shares with runtime/portable/compiler/unwind.c: two variables, and tables of clauses.
import * as ir from '../../llvm/ir.ts';
import { PENDING_EXCEPTION } from '../../model/symbol-names.ts';

const CATCH_ALL = 1;

export class Unwinder {
  /** The exception that is on its way up the stack, or null. */
  readonly pending: ir.Value;
  /** The innermost frame that has a handler. */
  readonly handlers: ir.Value;
  readonly #module: ir.Module;
  readonly #selectors = new Map<ir.Value, number>([[ir.zero(ir.pointerType()), CATCH_ALL]]);
  readonly #tables = new Map<ir.Value, ir.Value>();

  constructor(module: ir.Module) {
    this.#module = module;
    this.pending = ir.declareThreadLocal(module, PENDING_EXCEPTION);
    this.handlers = ir.declareThreadLocal(module, '__ne_handlers');
  }

  /** The number by which this module's handlers know a type. */
  selectorOf(type: ir.Value): ir.Value {
    if (!this.#selectors.has(type)) this.#selectors.set(type, this.#selectors.size + 1);
    return ir.integer(32, this.#selectors.get(type) as number);
  }

  /** Null for a landing pad that only cleans up. */
  clausesOf(pad: ir.Value): ir.Value {
    const nothing = ir.zero(ir.pointerType());
    const isCxx = ir.personalityName(ir.functionOf(pad)).startsWith('__gxx');
    const type = ir.structType([ir.integerType(32), ir.pointerType(), ir.pointerType()]);
    const rows = ir.clauses(pad).map((clause) => {
      if (ir.isPointer(ir.typeOf(clause))) {
        return [this.selectorOf(clause), clause === nothing ? nothing : this.#test('__ne_cxx_catches'), clause];
      }
      const allowed = ir.constantArray(ir.pointerType(), [...ir.operands(clause), nothing]);
      return [ir.integer(32, -1), isCxx ? this.#test('__ne_cxx_forbids') : nothing, this.#table(allowed)];
    });
    if (rows.length === 0) return nothing;
    return this.#table(ir.constantArray(type, [...rows.map((row) => ir.constantStruct(type, row)), ir.zero(type)]));
  }

  /** Which of the pad's clauses takes the exception, or 0. */
  select(builder: ir.Builder, pad: ir.Value, exception: ir.Value): ir.Value {
    const [first] = ir.clauses(pad);
    if (!first) return ir.integer(32, 0);
    if (first === ir.zero(ir.pointerType())) return ir.integer(32, CATCH_ALL);
    const type = ir.functionType(ir.integerType(32), [ir.pointerType(), ir.pointerType()]);
    const select = ir.declareFunction(this.#module, '__ne_select_clause', type);
    return builder.call(type, select, [exception, this.clausesOf(pad)]);
  }

  #test(name: string): ir.Value {
    const type = ir.functionType(ir.integerType(1), [ir.pointerType(), ir.pointerType()]);
    return ir.declareFunction(this.#module, name, type);
  }

  /** Equal constants are one value, so pads that are alike share a table. */
  #table(items: ir.Value): ir.Value {
    const table = this.#tables.get(items) ?? ir.defineVariable(this.#module, '', items, ir.Linkage.private);
    ir.setConstantVariable(table, true);
    this.#tables.set(items, table);
    return table;
  }
}
