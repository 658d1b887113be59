// Defines what `loosenCalls` left as imports. Each puts its arguments in two rows, as a CPU's two kinds of register hold
// them. One dispatcher, which knows the type of every function in the table, calls with as many as the callee takes.
import binaryen from 'binaryen';
import { LOOSE_CALL } from '../model/symbol-names.ts';

type Expression = binaryen.ExpressionRef;

interface FunctionType {
  params: binaryen.Type;
  results: binaryen.Type;
}

const { i32, i64, f32, f64, none } = binaryen;
const isFloat = (type: binaryen.Type): boolean => type === f32 || type === f64;

function toBits(m: binaryen.Module, value: Expression, type: binaryen.Type): Expression {
  if (type === none) return m.block(null, [value, m.i64.const(0n)], i64);
  if (type === f64) return m.i64.reinterpret(value);
  return type === i64 ? value : m.i64.extend_u(type === f32 ? m.i32.reinterpret(value) : value);
}

function fromBits(m: binaryen.Module, bits: Expression, type: binaryen.Type): Expression {
  if (type === none) return m.drop(bits);
  if (type === f64) return m.f64.reinterpret(bits);
  if (type === i64) return bits;
  return type === i32 ? m.i32.wrap(bits) : m.f32.reinterpret(m.i32.wrap(bits));
}

/** The dispatcher's parameter for each of these: the pointer has 0, and then integers and floats take turns. */
function placesOf(types: readonly binaryen.Type[]): number[] {
  let [integers, floats] = [0, 0];
  return types.map((type) => (isFloat(type) ? 2 + 2 * floats++ : 1 + 2 * integers++));
}

/** wasm-ld fills the table with one segment, if any function's address is taken. */
function readTable(m: binaryen.Module): { table: string; offset: Expression; entries: FunctionType[] } | undefined {
  if (m.getNumElementSegments() === 0) return undefined;
  const { table, offset, data } = binaryen.getElementSegmentInfo(m.getElementSegmentByIndex(0));
  return { table, offset, entries: data.map((name) => binaryen.getFunctionInfo(m.getFunction(name))) };
}

function dispatch(m: binaryen.Module, placeCount: number): Expression {
  const found = readTable(m);
  if (!found) return m.unreachable();
  const { table, offset, entries } = found;
  const bitsAt = (place: number): Expression => (place < placeCount ? m.local.get(place, i64) : m.i64.const(0n));
  const labelOf = ({ params, results }: FunctionType): string => `${params} ${results}`;
  const callee = (): Expression => m.i32.wrap(bitsAt(0));
  const index = m.i32.sub(callee(), m.copyExpression(offset));
  let body = m.block('none', [m.switch(entries.map(labelOf), 'none', index)]);
  let previous = m.unreachable();
  for (const [label, { params, results }] of new Map(entries.map((entry) => [labelOf(entry), entry]))) {
    const types = binaryen.expandType(params);
    const values = placesOf(types).map((place, at) => fromBits(m, bitsAt(place), types[at] as binaryen.Type));
    body = m.block(label, [body, previous]);
    previous = m.return(toBits(m, m.call_indirect(table, callee(), values, params, results), results));
  }
  return m.block(null, [body, previous]);
}

export function supplyLooseCalls(m: binaryen.Module): void {
  const helpers: (FunctionType & { name: string; types: binaryen.Type[] })[] = [];
  // Imports come first.
  for (let index = 0; index < m.getNumFunctions(); index++) {
    const { module, name, params, results } = binaryen.getFunctionInfo(m.getFunctionByIndex(index));
    if (!module) break;
    if (module === LOOSE_CALL) helpers.push({ name, params, results, types: binaryen.expandType(params).slice(0, -1) });
  }
  if (helpers.length === 0) return;
  const placeCount = 1 + Math.max(0, ...helpers.flatMap(({ types }) => placesOf(types)));
  m.addFunction(LOOSE_CALL, binaryen.createType(Array(placeCount).fill(i64)), i64, [], dispatch(m, placeCount));
  for (const { name, params, results, types } of helpers) {
    const places = [...placesOf(types), 0];
    const values = Array.from({ length: placeCount }, (_, place) => {
      const at = places.indexOf(place);
      const type = types[at] ?? i64;
      return at < 0 ? m.i64.const(0n) : toBits(m, m.local.get(at, type), type);
    });
    m.removeFunction(name);
    m.addFunction(name, params, results, [], fromBits(m, m.call(LOOSE_CALL, values, i64), results));
  }
}
