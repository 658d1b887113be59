// Functions and calls carry attributes alike, so each function here takes either.
import { context } from './context.ts';
import { type Attribute, bind, collect, countedString, type Type, type Value } from './ffi.ts';
import { isFunction } from './values.ts';

/** Where an attribute sits: on the function, on its result, or on parameter `place - 1`. */
export const ON_FUNCTION = -1;
export const ON_RESULT = 0;
export const onParameter = (index: number): number => index + 1;

export const attributeType = bind('LLVMGetTypeAttributeValue', 'Type', 'Attribute');
export const attributeNumber = bind('LLVMGetEnumAttributeValue', 'size', 'Attribute');

const kindForName = bind('LLVMGetEnumAttributeKindForName', 'int', 'string', 'size');
const isStringAttribute = bind('LLVMIsStringAttribute', 'bool', 'Attribute');
const stringKind = bind('LLVMGetStringAttributeKind', 'Opaque', 'Attribute', 'memory');
const stringValue = bind('LLVMGetStringAttributeValue', 'Opaque', 'Attribute', 'memory');
const enumKind = bind('LLVMGetEnumAttributeKind', 'int', 'Attribute');
const makeEnum = bind('LLVMCreateEnumAttribute', 'Attribute', 'Context', 'int', 'size');
const makeTyped = bind('LLVMCreateTypeAttribute', 'Attribute', 'Context', 'int', 'Type');
const makeString = bind('LLVMCreateStringAttribute', 'Attribute', 'Context', 'string', 'int', 'string', 'int');

function accessors(
  names: [count: string, all: string, one: string, add: string, removeEnum: string, removeText: string],
) {
  return {
    count: bind(names[0], 'int', 'Value', 'int'),
    all: bind(names[1], 'void', 'Value', 'int', 'memory'),
    one: bind(names[2], 'Attribute?', 'Value', 'int', 'int'),
    add: bind(names[3], 'void', 'Value', 'int', 'Attribute'),
    removeEnum: bind(names[4], 'void', 'Value', 'int', 'int'),
    removeText: bind(names[5], 'void', 'Value', 'int', 'string', 'int'),
  };
}

const OF_FUNCTION = accessors([
  'LLVMGetAttributeCountAtIndex',
  'LLVMGetAttributesAtIndex',
  'LLVMGetEnumAttributeAtIndex',
  'LLVMAddAttributeAtIndex',
  'LLVMRemoveEnumAttributeAtIndex',
  'LLVMRemoveStringAttributeAtIndex',
]);
const OF_CALL = accessors([
  'LLVMGetCallSiteAttributeCount',
  'LLVMGetCallSiteAttributes',
  'LLVMGetCallSiteEnumAttribute',
  'LLVMAddCallSiteAttribute',
  'LLVMRemoveCallSiteEnumAttribute',
  'LLVMRemoveCallSiteStringAttribute',
]);
const of = (holder: Value): typeof OF_CALL => (isFunction(holder) ? OF_FUNCTION : OF_CALL);

const kinds = new Map<string, number>();

function kindOf(name: string): number {
  const known = kinds.get(name);
  if (known) return known;
  const kind = kindForName(name, name.length);
  if (kind === 0) throw new Error(`LLVM has no attribute ${name}`);
  kinds.set(name, kind);
  return kind;
}

export const flagAttribute = (name: string, value = 0): Attribute => makeEnum(context(), kindOf(name), value);
export const typedAttribute = (name: string, type: Type): Attribute => makeTyped(context(), kindOf(name), type);
export const textAttribute = (name: string, value = ''): Attribute =>
  makeString(context(), name, name.length, value, value.length);

export function attributes(holder: Value, place: number): Attribute[] {
  const { count, all } = of(holder);
  return collect(count(holder, place), (into) => all(holder, place, into));
}

export function findAttribute(holder: Value, place: number, name: string): Attribute | undefined {
  return of(holder).one(holder, place, kindOf(name)) || undefined;
}

export function addAttributes(holder: Value, place: number, added: Attribute[]): void {
  for (const attribute of added) of(holder).add(holder, place, attribute);
}

export function removeAttributes(holder: Value, place: number, names: readonly string[]): void {
  for (const attribute of attributes(holder, place)) {
    const kind = isStringAttribute(attribute) ? 0 : enumKind(attribute);
    if (names.some((name) => kindOf(name) === kind)) of(holder).removeEnum(holder, place, kind);
  }
}

const textName = (attribute: Attribute): string => countedString((length) => stringKind(attribute, length));

/** The value of a function's quoted attribute, such as `"target-cpu"="x86-64"`. */
export function findTextAttribute(fn: Value, name: string): string | undefined {
  const found = attributes(fn, ON_FUNCTION).find(
    (attribute) => isStringAttribute(attribute) && textName(attribute) === name,
  );
  return found && countedString((length) => stringValue(found, length));
}

export function removeTextAttributes(holder: Value): void {
  for (const name of attributes(holder, ON_FUNCTION)
    .filter((attribute) => isStringAttribute(attribute))
    .map(textName)) {
    of(holder).removeText(holder, ON_FUNCTION, name, Buffer.byteLength(name));
  }
}

/** Copies the attributes of the function, the result and the first parameters. */
export function copyAttributes(from: Value, to: Value, parameterCount: number): void {
  for (let place = ON_FUNCTION; place <= parameterCount; place++) addAttributes(to, place, attributes(from, place));
}
